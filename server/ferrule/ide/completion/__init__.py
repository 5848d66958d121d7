"""Completion. `complete` tells what kind of place the cursor is in; the others fill the list."""
