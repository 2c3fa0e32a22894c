"""The Decomposition page. Python prepares and checks; the scripts in browser/ draw and respond."""
