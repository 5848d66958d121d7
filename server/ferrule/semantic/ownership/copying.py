"""Whether a type copies or moves, and why.

A type moves if it is declared `move` or holds such a type. Otherwise, unless it is declared `copy`,
it moves if it is a `String`, a collection, a `File` or a large record, or holds one.
"""

from weakref import WeakKeyDictionary

from ferrule.diagnostics.wording import counted
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import capability_effect, is_record
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    STRING,
    ArrayType,
    FloatType,
    FunctionType,
    IntegerType,
    Type,
    ViewType,
)
from ferrule.semantic.ownership.traits import (
    DECLARED_MOVE,
    PARAMETER,
    declared_ownership,
    is_collection,
    is_resource,
    layouts_of,
    owned_parts,
    traits_of,
)

LARGE_RECORD = 64
"""In bytes."""

_POINTER = 8
_MOST_TYPES = 500
"""A generic type that mentions itself with other arguments has parts without end."""

_moves: WeakKeyDictionary[Type, bool] = WeakKeyDictionary()


def moves(type: Type) -> bool:
    answer = _moves.get(type)
    if answer is None:
        answer = _moves[type] = _cause(type) is not None
    return answer


def verdict_on(type: Type) -> str:
    """A sentence, with the names in backticks."""
    if capability_effect(type):
        return f"`{type}` is a capability: a call borrows it, unless the parameter is `cap move`"
    cause = _cause(type)
    if cause is None:
        if declared_ownership(type):
            return f"`{type}` copies, as it is declared `copy`"
        if traits_of(type) & PARAMETER:
            return f"`{type}` copies, unless it is given a type that moves"
        if isinstance(type, ViewType):
            return f"`{type}` copies, as it owns none of what it shows"
        if is_record(type):
            size = counted(_size_of(type, {}), "byte")
            return f"`{type}` copies, as nothing in it moves and it is small ({size})"
        return f"`{type}` copies, as " + (
            "nothing in it moves" if owned_parts(type) else "it is plain data"
        )
    field, culprit = cause
    if declared_ownership(culprit):
        reason = "is declared `move`"
    elif culprit is STRING or is_collection(culprit):
        reason = "owns memory on the heap"
    elif is_resource(culprit):
        reason = "stands for a resource"
    else:
        reason = f"takes {_size_of(culprit, {})} bytes, and only records under {LARGE_RECORD} copy"
    if culprit is type:
        return f"`{type}` moves, as it {reason}"
    holder = f"its field `{field}`" if field else "it"
    article = "an" if str(culprit)[0] in "AEIO" else "a"
    return f"`{type}` moves, as {holder} holds {article} `{culprit}`, which {reason}"


def _cause(root: Type) -> tuple[str, Type] | None:
    """The nearest type within that moves by its own nature, and the field that leads to it."""
    is_declared = bool(traits_of(root) & DECLARED_MOVE)
    pending, seen, sizes = [("", root)], {root}, dict[Type, int]()
    large = None
    for field, type in pending:
        ownership = declared_ownership(type)
        if ownership == "move" or (is_resource(type) and not is_declared):
            return field, type
        if ownership == "copy" and not is_declared:
            continue
        if large is None and is_record(type) and _size_of(type, sizes) >= LARGE_RECORD:
            large = field, type
        # The fields of `T?` and `Result` would only confuse.
        is_own = not (isinstance(root, NamedType) and root.symbol.item.module.standard_name)
        for name, part in owned_parts(type):
            if part not in seen and len(seen) < _MOST_TYPES:
                seen.add(part)
                pending.append((name if type is root and is_own else field, part))
    return large


def _size_of(type: Type, known: dict[Type, int]) -> int:
    """Without padding. Where a type holds itself, that counts as a pointer."""
    type = base_of(type)
    if isinstance(type, IntegerType | FloatType):
        return type.bits // 8
    if type is BOOL or type is CHAR:
        return 1 if type is BOOL else 4
    if isinstance(type, ViewType | FunctionType) or type is STRING or is_collection(type):
        return 2 * _POINTER
    if isinstance(type, ArrayType):
        return type.length * _size_of(type.element, known)
    if type not in known and len(known) < _MOST_TYPES:
        known[type] = _POINTER
        layouts = layouts_of(type)
        sizes = [sum([_size_of(field, known) for field in each.values()]) for each in layouts]
        known[type] = max(sizes) + (len(layouts) > 1)
    return known.get(type, _POINTER)
