"""Decks: their slides, their file, what is computed for each slide, and the player that shows it."""
