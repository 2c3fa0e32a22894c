"""Where instances come from besides files: the bundled examples and the generator."""
