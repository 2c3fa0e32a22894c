"""One module per algorithm, the registry, and the automatic choice."""
