"""Cuts a file into items (`splitting.py`), and parses each into a syntax tree (`parsing.py`)."""
