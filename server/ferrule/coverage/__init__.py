"""Which values a match misses, and which of its arms can fire.

This package knows no syntax and no types. A caller describes a match with `shapes`, `patterns` and
`terms`, and asks `analysis.check_match`, `chains.dead_branches` or `reach.reaching`.

`lowering` turns simple guards into patterns, and `matrix` decides patterns. What is left over, or
too hard for the matrix, goes to `solver`, which alone loads Z3.
"""
