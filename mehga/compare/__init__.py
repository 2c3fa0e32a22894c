"""Comparisons: of algorithms on one instance, of ways to allocate, and of growth with size."""
