"""The problem itself: instances, results and the definition of envy."""
