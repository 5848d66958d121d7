"""Rename. `edits` finds what to change, and `proof` checks that every name keeps its meaning."""
