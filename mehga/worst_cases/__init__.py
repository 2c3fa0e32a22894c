"""Searches over all values on a graph, for the instance that makes some quantity largest."""
