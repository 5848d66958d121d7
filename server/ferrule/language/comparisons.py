"""The comparison operators, and how each is turned round."""

# `a < b` says the same as `b > a`.
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
# `!(a < b)` says the same as `a >= b`, unless an operand is a float that is NaN.
NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
COMPARISONS = frozenset(MIRRORED)
