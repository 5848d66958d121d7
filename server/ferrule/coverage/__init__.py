"""Which values a match misses, which of its arms can run, and whether conditions can hold.

This package knows no syntax and no types. A caller describes code with `shapes`, `patterns` and
`terms`, and asks `analysis`, `conditions`, `if_chains`, `possible_values` or `reaching_values`.

The cheapest means goes first: `guard_patterns` turns simple guards into patterns, `matrix` decides
patterns, `witnesses` finds values that fit, and `ranges` proves that none do. What is left goes to
`solver`, which alone loads Z3.
"""
