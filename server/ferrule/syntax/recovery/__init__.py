"""Mends an item that does not parse, so that every later stage sees a whole tree."""
