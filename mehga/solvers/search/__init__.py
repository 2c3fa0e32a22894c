"""Searches that improve an allocation or a bound over time."""
