"""What is computed for each kind of slide. A module of the same name in ../player/kinds/ shows it."""
