"""The types that programs are made of."""

from typing import NamedTuple


class Type(NamedTuple):
    kind: str
    parts: tuple = ()

    def __str__(self):
        return _SPELLINGS.get(self.kind, self.kind).format(*self.parts)

    @property
    def item(self):
        """The element, the payload or the result."""
        return self.parts[-1]

    def holds(self, *kinds):
        inner = [*self.parts, *fields_of(self).values()]
        return self.kind in kinds or any(each.holds(*kinds) for each in inner)

    def replacing(self, old, new):
        parts = tuple(each.replacing(old, new) for each in self.parts)
        return new if self == old else Type(self.kind, parts)


_SPELLINGS = {
    "array": "Array<{}, 2>",
    "view": "View<{}>",
    "window": "View<mut {}>",
    "option": "Maybe<{}>",
    "vec": "Vec<{}>",
    "table": "HashMap<{}, {}>",
    "result": "Result<{}, Fault>",
    "box": "Box<{}>",
    "record": "{{ item: {}, n: i32 }}",
    "closure": "() -> {}",
    "printer": "() -> {} effects [io]",
    "changer": "(inout {}) -> Bool",
}
FUNCTIONS = ("closure", "printer", "changer")
SEQUENCES = ("array", "view", "window")
OWNERS = ("array", "vec")
"""The kinds whose elements are places, and that can lend them to a window."""


def of(kind, *parts):
    return Type(kind, parts)


I32, U8, F64, BOOL, STRING, CHAR = map(Type, ["i32", "u8", "f64", "Bool", "String", "Char"])
SHAPE, LOW, HIGH, FAULT, T = map(Type, ["Shape", "Low", "High", "Fault", "T"])
F32 = Type("f32")
SMALL = Type("Small")
"""A refinement of `i32`."""
INTEGERS = (I32, U8)
FLOATS = (F32, F64)
ROW = of("array", I32)


def fields_of(type):
    if type.kind in ("box", "record"):
        return {"item": type.item, "n": I32}
    return {LOW: {"n": I32}, HIGH: {"row": ROW}}.get(type, {})


def variants_of(type):
    """The fields of each variant, by its name."""
    if type.kind == "option":
        return {"None": {}, "Some": {"value": type.item}}
    if type.kind == "result":
        return {"ok": {"value": type.item}, "err": {"error": FAULT}}
    if type == SHAPE:
        return {"Dot": {}, "Line": {"n": I32}, "Grid": {"row": ROW}}
    return {each.kind: fields_of(each) for each in (LOW, HIGH)} if type == FAULT else {}


def is_plain(type):
    """Whether its values can be compared and printed."""
    return not type.holds(*FUNCTIONS)
