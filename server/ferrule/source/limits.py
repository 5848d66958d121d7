"""The sizes past which a file is refused with `limit-exceeded`."""

import sys

MAX_FILE_BYTES = 16 * 1024 * 1024
MAX_NESTING = 200
MAX_CHAIN = 10_000
"""The most operators, calls and field accesses in a row."""
MAX_ITEM_TOKENS = 1_000_000
"""The most tokens in one declaration. Its tree takes some hundreds of bytes for each."""


def allow_deep_recursion() -> None:
    """Makes room for the deepest tree within the limits. Python-to-Python calls use no C stack."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 20 * MAX_CHAIN))
