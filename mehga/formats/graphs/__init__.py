"""Readers of social graphs, one module per format."""
