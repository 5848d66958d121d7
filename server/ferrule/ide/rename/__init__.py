"""Rename. `edits` finds what to change, and `validation` checks that every name keeps its meaning."""
