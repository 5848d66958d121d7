"""Shows a value in a bounded number of steps, however large it is, and lists its parts."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.printing import Piece, pieces_of, variant_of
from ferrule.runtime.values import Value, field_order
from ferrule.runtime.views import SEQUENCES, Box, Lens
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import (
    element_type,
    is_record,
    refined_fields_of,
    result_parts,
    variants_of,
)
from ferrule.semantic.model.refinements import base_of, erased
from ferrule.semantic.model.types import STRING, Type

MOVED = "<moved>"
"""Stands for a value that the program has let go of: see `retention.py`."""
PREVIEW_LENGTH = 1000
_KEY_LENGTH = 80


class Part(NamedTuple):
    name: str
    type: Type
    value: Value
    path: str | None
    """The code that leads from the whole to this part, if any does."""


def preview(value: Value, type: Type, limit: int = PREVIEW_LENGTH) -> str:
    """The value as Ferrule writes it, or its first `limit` characters and an ellipsis."""
    texts, length = [], 0
    for text in _texts(value, erased(type), limit):
        texts.append(text)
        length += len(text)
        if length > limit:
            return "".join(texts)[:limit] + "…"
    return "".join(texts)


def shows_moved(value: Value, type: Type) -> bool:
    """Whether the value, as far as its preview goes, has a part that was let go of."""
    texts = _texts(value, erased(type), PREVIEW_LENGTH)
    return any(text is MOVED for text in islice(texts, PREVIEW_LENGTH))


def count_elements(value: Value, type: Type) -> int:
    """How many elements or entries a collection has. Any other value has none."""
    type = base_of(type)
    is_sequence = element_type(type) and isinstance(value, SEQUENCES)
    if not (is_sequence or isinstance(value, dict)) or _is_moved(value, type):
        return 0
    return 0 if isinstance(value, Lens) and value.is_dangling() else len(value)


def elements(value: Value, type: Type, start: int, stop: int) -> list[Part]:
    type = base_of(type)
    if isinstance(value, dict):
        keys, values = type.parts
        entries = islice(value.values(), start, stop)
        return [Part(preview(key, keys, _KEY_LENGTH), values, at, None) for key, at in entries]
    element = element_type(type)
    assert element is not None
    path = ".at({})" if isinstance(type, NamedType) else "[{}]"
    return [Part(f"[{at}]", element, value[at], path.format(at)) for at in range(start, stop)]


def fields(value: Value, type: Type) -> list[Part]:
    """Those of a record or a variant, in their declared order."""
    type = base_of(type)
    if _is_moved(value, type):
        return []
    if parts := result_parts(type):
        name, path = ("error", None) if value[0] else ("value", ".value")
        return [Part(name, parts[value[0]], value[1], path)]
    variant = variant_of(value, type) if variants_of(type) else None
    if variant is None and not is_record(type):
        return []
    held = dict(zip(field_order(type, variant), value[1:] if variant else value, strict=True))
    return [
        Part(name, field, held[name], None if variant else f".{name}")
        for name, field in refined_fields_of(type, variant).items()
    ]


def _texts(value: Value, type: Type, limit: int) -> Iterator[str]:
    pending: list[Piece] = [(value, type)]
    while pending:
        piece = pending.pop()
        if isinstance(piece, str):
            yield piece
        elif _is_moved(*piece):
            yield MOVED
        else:
            pending += reversed(pieces_of(_beginning(*piece, limit), piece[1]))


def _beginning(value: Value, type: Type, limit: int) -> Value:
    """Enough of a string or a collection to fill `limit` characters."""
    if type is STRING:
        return (
            value[: 4 * limit + 4]
            .encode("latin-1")
            .decode(errors="ignore")
            .encode()
            .decode("latin-1")
        )
    most = limit // 3 + 1
    if isinstance(value, dict):
        return dict(islice(value.items(), most))
    return [value[at] for at in range(most)] if count_elements(value, type) > most else value


def _is_moved(value: Value, type: Type) -> bool:
    if isinstance(value, Box | Lens):
        return (value.box if isinstance(value, Lens) else value).value is None
    if value is None or isinstance(value, range):
        return is_bulky(type)
    return is_record(type) and isinstance(value, list) and len(value) < len(field_order(type))
