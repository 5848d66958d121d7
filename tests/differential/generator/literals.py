"""The simplest expressions of each type: a path, or a literal."""

from tests.differential.generator.functions import closure
from tests.differential.generator.types import FUNCTIONS, OWNERS, U8, T, fields_of, variants_of

SCALARS = {
    "i32": ["0", "1", "2"] * 3 + ["-1"],
    "u8": ["0", "1", "2"] * 3 + ["255", "u8.MAX"],
    "Small": ["0", "1"],
    "f64": ["0.0", "1", "2.5", "-0.0", "1.0", "(0.0 / 0.0)"],
    "f32": ["0.0", "1", "0.1", "-0.0", "16777216", "3e38", "(0.0 / 0.0)"],
    "Bool": ["true", "false"],
    "String": ['""', '"a"', '"é"'],
    "Char": ["'a'", "'b'", "'é'"],
}
BYTES = [r'b"\x00\x01"', r'b"\x01\x01"', r'b"\x01"']


def path(w, type):
    found = w.path(lambda each: each.type == type)
    return found and found.text


def view_of_path(w, type):
    """A sequence where a view is expected: a snapshot, or a window that writes through."""
    if type.kind not in ("view", "window"):
        return None

    def fits(each):
        if each.type.kind not in (*OWNERS, "window") or each.type.item != type.item:
            return False
        can_lend = each.is_mutable and not each.is_narrowed
        return type.kind == "view" or each.type.kind == "window" or can_lend

    found = w.path(fits)
    if not found:
        return None
    slices = ["[..1]", "[1..]", "[0..=1]"] if found.type.kind == "array" else ["[..]", "[..1]"]
    return found.text + (w.pick(slices) if w.chance(0.25) else "")


def literal(w, type):
    kind = type.kind
    if kind in SCALARS:
        return w.pick(SCALARS[kind])
    if type == T:
        return None
    if kind in FUNCTIONS:
        return closure(w, type)
    if variants := variants_of(type):
        name = w.pick([*variants, *[each for each in variants if each in ("Some", "ok")] * 2])
        if kind == "result":
            return f"({name} {w.value(*variants[name].values())})"
        return _with_fields(w, name, variants[name])
    if fields := fields_of(type):
        return _with_fields(w, {"box": "Box", "record": ""}.get(kind, kind), fields)
    if kind == "table":
        key, item = type.parts
        return f"table_of<{key}, {item}>({w.value(key)}, {w.value(item)})"
    if kind == "view" and type.item == U8 and w.chance(0.5):
        return w.pick(BYTES)
    if kind == "vec" and w.chance(0.05):
        return "Vec.new()"
    first = w.value(type.item)
    if kind == "vec" and w.chance(0.3):
        return f"Vec.filled<{type.item}, i32>({w.pick('123')}, {first})"
    items = f"[{first}; 2]" if w.chance(0.2) else f"[{first}, {w.value(type.item)}]"
    return f"Vec.from<{type.item}>({items})" if kind == "vec" else items


def _with_fields(w, name, fields):
    order = w.random.sample(list(fields), len(fields))
    values = ", ".join(f"{field}: {w.value(fields[field])}" for field in order)
    return f"{name} {{ {values} }}".strip() if fields else name


SIMPLE = {path: 4, view_of_path: 8, literal: 3}
