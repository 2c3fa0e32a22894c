"""Reading and writing files. One layer serves upload, paste, the command line and the API."""
