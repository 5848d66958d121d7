"""Adds the Ferrule way to errors that come of another language's habits, or of a missing piece.

The checker says that `String` has no method `trim`; this adds "write `text.trim(s)`". It runs only
on an item that has errors, and goes by a diagnostic's code and node. `advising.py` is the way in.
"""
