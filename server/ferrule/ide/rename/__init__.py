"""Rename. `edits` finds what to change, and `validation` checks that names keep their meaning."""
