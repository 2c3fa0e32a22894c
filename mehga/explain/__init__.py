"""Allocations and solver runs, put into words."""
