"""The interpreter: lowers the typed program to Python's `ast`, compiles that and runs it."""
