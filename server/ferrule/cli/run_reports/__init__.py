"""How `run` and `test` tell what happened: as text, as JSON, or as JUnit's XML."""
