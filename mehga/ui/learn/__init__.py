"""The Learn page, and the deck player as a component."""
