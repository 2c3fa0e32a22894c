"""Rents and subsidies that leave no envy between friends."""
