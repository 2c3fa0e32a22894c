"""The one-file report of a result."""
