"""What the social graph looks like: its classes, covers, modulators and tree decompositions."""
