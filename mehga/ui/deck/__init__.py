"""Making decks: the Deck page, and Add to deck on the others."""
