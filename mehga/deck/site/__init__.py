"""Publishing: a deck, or the whole course, as files that need neither Python nor another host."""
