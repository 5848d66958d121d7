"""Copy on write: values copy on assignment, yet nothing is copied until it is changed.

A list, a dict or a tuple is *shared* if more than one thing refers to it, which Python's own
reference count tells. To change a part of a variable, code first *unshares* each container on the
way to that part. Where `cells` is field 2, `grid.cells[0] = 1` is

    if references(grid) > SOLE: grid = duplicate(grid)
    if references(grid[2]) > SOLE: grid[2] = duplicate(grid[2])
    grid[2][0] = 1

So whatever still holds the old value keeps it, and no analysis has to prove that. The analyses only
save copies, by letting go of what will not be used again: `lowering/liveness.py` *releases*
variables, and `lowering/dead_parts.py` finds the fields and elements to *vacate*.
"""

import opcode
import sys
from collections.abc import Callable
from functools import cache
from types import CodeType
from typing import Any

from ferrule.semantic.model.aliasing import types_within
from ferrule.semantic.model.members import builtin_fields, variants_of
from ferrule.semantic.model.types import FunctionType, Type

Counter = Callable[[object], int]

SOLE = 2
"""What `references` gives for a value that isn't shared: its holder, and the call's argument."""

_OWNING_LOADS = bytes(
    opcode.opmap.get(name.replace("FAST_BORROW", "FAST"), code) if "FAST_BORROW" in name else code
    for code, name in enumerate(opcode.opname[:256])
)


def duplicate(container: Any) -> Any:
    """A copy of one level. Its parts are shared from now on."""
    return (*container,) if isinstance(container, tuple) else container.copy()


def replaced(variant: tuple[Any, ...], position: int, part: Any) -> tuple[Any, ...]:
    return (*variant[:position], part, *variant[position + 1 :])


@cache
def is_bulky(type: Type) -> bool:
    """Whether a value of this type may hold something whose copy takes more than a few steps."""
    return any(
        isinstance(part, FunctionType) or (not variants_of(part) and "len" in builtin_fields(part))
        for part, _ in types_within(type)
    )


def counting_every_reference(code: CodeType) -> CodeType:
    """Since Python 3.14, an argument may borrow its caller's reference and go uncounted."""
    if "LOAD_FAST_BORROW" not in opcode.opmap:
        return code
    instructions = bytearray(code.co_code)
    instructions[::2] = instructions[::2].translate(_OWNING_LOADS)
    constants = tuple(
        counting_every_reference(each) if isinstance(each, CodeType) else each
        for each in code.co_consts
    )
    return code.replace(co_code=bytes(instructions), co_consts=constants)


def reference_counter(count: Counter | None) -> Counter:
    """`count`, if it misses no reference. Otherwise all looks shared, which is slow but right."""
    source = "def count(given): return references(given)\n"
    source += "def probe(): held = []; return references(held), count(held), count([])"
    if count is not None:
        namespace: dict[str, Any] = {"references": count}
        exec(counting_every_reference(compile(source, "<probe>", "exec")), namespace)
        alone, lent, given = namespace["probe"]()
        if alone >= SOLE and lent > SOLE and given >= SOLE:
            return count
    return lambda _: SOLE + 1


references = reference_counter(getattr(sys, "getrefcount", None))
