"""From a typed function to a Python function's syntax tree. `functions.py` is the way in."""
