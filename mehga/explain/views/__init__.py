"""One module for each kind of record, turning it into a trace."""
