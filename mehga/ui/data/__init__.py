"""The Data page: files, examples, the generator and downloads."""
