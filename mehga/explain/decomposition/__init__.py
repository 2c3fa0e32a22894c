"""A tree decomposition to explore or build by hand, for the Decomposition page and for slides."""
