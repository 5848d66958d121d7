"""Reasoning with Z3. It is slow to load, so it is imported only when nothing cheaper can decide.

`encoding` writes a match as formulas, `tiers` asks Z3 whether some of them can hold together, and
`queries` makes verdicts of the answers. A value *falls through* if it gets past every arm.
"""
