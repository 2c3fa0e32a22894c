"""How far an allocation can be trusted: four questions, each answered by many runs."""
