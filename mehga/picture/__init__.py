"""The one picture of an allocation: where agents sit, what is drawn, and the files it is saved as."""
