"""Sparse tables over (types in a bag, houses used): the ground the dynamic programs stand on."""
