"""Completion. `dispatch` works out what may stand at the cursor; the others fill the list."""
