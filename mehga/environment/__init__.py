"""The installation and the computer that it runs on."""
