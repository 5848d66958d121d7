"""Bytes to text, lines, positions and edits."""
