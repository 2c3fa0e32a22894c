"""The release. The build reads it from here, and CITATION.cff repeats it."""

VERSION = "0.3.0"
