"""Problems in which it matters who shares a house, or how many agents move."""
