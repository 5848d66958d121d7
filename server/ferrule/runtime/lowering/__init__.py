"""From a typed function to a Python function's syntax tree. `declarations.py` is the way in."""
