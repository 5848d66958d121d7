"""Spreads a command's work over the cores. The output is always that of a single process."""
