"""Reasoning about guards with Z3. Imported only for a match that the matrix can't decide."""
