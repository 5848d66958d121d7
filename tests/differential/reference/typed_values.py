"""Holds a value against a type."""

from dataclasses import replace

from ferrule.semantic.model import types
from ferrule.semantic.model.members import is_record, refined_fields_of, variants_of
from ferrule.semantic.model.refinements import RefinementType
from tests.differential.reference.values import (
    Char,
    Data,
    Entry,
    HashMap,
    Single,
    Unsound,
    Vec,
    Window,
    items_of,
    written,
)

_PRIMITIVES = {types.BOOL: bool, types.STRING: str, types.CHAR: Char, types.UNIT: type(None)}
PREDICATES = {"Small": lambda number: 0 <= number <= 1}
"""Those of the refinements that the generator declares."""


def as_type(value, wanted):
    """`value` as a `wanted`, which takes a snapshot of each window where a `View<T>` is due."""
    name = getattr(getattr(wanted, "symbol", None), "name", "")
    match value, wanted:
        case _ if type(value) is _PRIMITIVES.get(wanted):
            return value
        case _, RefinementType():
            if PREDICATES[name](as_type(value, wanted.base)):
                return value
        case int(), types.IntegerType() if type(value) is int:
            if wanted.minimum <= value <= wanted.maximum:
                return value
        case float(), types.FloatType() if isinstance(value, Single) == (wanted.bits == 32):
            return value
        case (range(), types.RangeType()) | (Window(), types.ViewType(is_mutable=True)):
            return value
        case tuple() | Window() | Vec(), types.ViewType(is_mutable=False):
            return _each_as(items_of(value), wanted.element)
        case tuple(), types.ArrayType() if len(value) == wanted.length:
            return _each_as(value, wanted.element)
        case Vec(), _ if name == "Vec":
            return Vec(_each_as(value.items, *wanted.parts))
        case HashMap(), _ if name == "HashMap":
            entries = (
                Entry(*map(as_type, at, wanted.parts), at.first_seen) for at in value.entries
            )
            return HashMap(tuple(entries))
        case Data(), _ if is_record(wanted):
            if value.tag == name and value.fields.keys() == refined_fields_of(wanted).keys():
                return _fields_as(value, refined_fields_of(wanted))
        case Data(), _:
            for variant in variants_of(wanted):
                if variant.name == value.tag:
                    return _fields_as(value, refined_fields_of(wanted, variant))
        case _, types.FunctionType() if callable(value):
            return value
    raise Unsound("a value stays in its type", f"`{written(value)}` is no `{wanted}`")


def _each_as(items, element):
    return tuple(as_type(item, element) for item in items)


def _fields_as(value, fields):
    return replace(
        value, fields={name: as_type(value.fields[name], fields[name]) for name in fields}
    )
