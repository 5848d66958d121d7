"""`std.mem`. What is read is a snapshot, so it may overlap what is written."""

from ferrule.runtime.library.builtin import Function, Instance, Table, fixed
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import Value
from ferrule.semantic.model.types import FloatType


def _copy(to: Value, source: Value) -> None:
    if len(source) > len(to):
        raise Trap("out-of-bounds", f"the length to copy is {len(source)}, but {len(to)} fit")
    to.overwrite(list(source))


def _set(to: Value, value: Value) -> None:
    to.overwrite([value] * len(to))


def _zero(instance: Instance) -> Function:
    zero = 0.0 if isinstance(instance.types[0], FloatType) else 0
    return lambda to: _set(to, zero)


def _compare(left: Value, right: Value) -> int:
    left, right = list(left), list(right)
    return int(left > right) - int(left < right)


TABLE: Table = {
    "zero": _zero,
    "secure_zero": _zero,
    **fixed({"copy": _copy, "set": _set, "compare": _compare}),
}
