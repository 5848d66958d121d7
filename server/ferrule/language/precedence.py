"""How tightly each operator binds. A higher number binds tighter, and all group to the left."""

_LEVELS = ["||", "&&", "== !=", "< <= > >=", "|", "^", "&", "<< >>", "+ - ++", "* / %"]

LOOSEST = 0
"""That of a range, an assignment, `if`, `return` and all else that is looser than `||`."""
BINARY = {operator: rank for rank, level in enumerate(_LEVELS, 1) for operator in level.split()}
PREFIX = len(_LEVELS) + 1
"""That of `-x`, `!x`, `~x` and `check x`."""
POSTFIX = PREFIX + 1
"""That of a call, a field and an index, and of what never needs parentheses, such as a name."""
