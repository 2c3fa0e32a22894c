"""Readers of valuation tables, one module per layout."""
