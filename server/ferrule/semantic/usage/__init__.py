"""The one account of what typed code does to memory. `queries.py` is the way in."""
