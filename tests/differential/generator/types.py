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


def of(kind, *parts):
    return Type(kind, parts)


I32, U8, F64, BOOL, STRING, CHAR = map(Type, ["i32", "u8", "f64", "Bool", "String", "Char"])
SHAPE, LOW, HIGH, FAULT, T = map(Type, ["Shape", "Low", "High", "Fault", "T"])
INTEGERS = (I32, U8)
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


def related_types(random):
    """A few types that are built from one another, so that their values can meet."""
    types = [
        random.choice([I32] * 6 + [U8] * 3 + [BOOL, STRING, F64, CHAR, SHAPE, LOW, HIGH, FAULT])
    ]
    kinds = ["array"] * 5 + ["option"] * 4 + ["box", "box", "vec", "vec", "record", "table"]
    kinds += ["result", "view", "window", "closure", "changer"]
    for _ in range(random.randint(1, 3)):
        kind, item = random.choice(kinds), random.choice([types[-1], random.choice(types)])
        if item.kind in FUNCTIONS and kind in (*FUNCTIONS, "window"):
            continue
        key = random.choice([I32, I32, STRING, of("view", U8), ROW])
        types.append(of(kind, key, item) if kind == "table" else of(kind, item))
    for type in list(types):
        if type.kind in SEQUENCES or type == HIGH:
            item = I32 if type == HIGH else type.item
            types += [of(kind, item) for kind in random.sample(SEQUENCES, 2)]
    return list(dict.fromkeys(types))
