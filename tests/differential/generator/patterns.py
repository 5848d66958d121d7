"""Patterns. Each function adds the variables that its pattern binds to `bound`, if it is given."""

from tests.differential.generator.literals import BYTES
from tests.differential.generator.types import SEQUENCES, SHAPE, U8, fields_of, of, variants_of
from tests.differential.generator.writer import Variable

_SCALARS = {
    "i32": ["0", "1", "2", "0..2", "1..=2", "-1"],
    "u8": ["0", "1", "2", "0..2", "1..=255"],
    "f64": ["0.0", "1.0", "2.5"],
    "Bool": ["true", "false"],
    "String": ['""', '"a"', '"é"'],
    "Char": ["'a'", "'a'..='z'", "'é'"],
}


def pattern(w, type, bound, odds_of_any=0.3):
    if w.chance(odds_of_any):
        return catch_all(w, type, bound)
    if w.chance(0.15):
        return f"({pattern(w, type, None, 0)} | {pattern(w, type, None, 0.1)})"
    if bound is not None and w.chance(0.08):
        bound.append(Variable(w.name(), type))
        return f"{bound[-1].name} as {pattern(w, type, None, 0)}"
    if type.kind in _SCALARS:
        return w.pick(_SCALARS[type.kind])
    if variants := variants_of(type):
        return variant_pattern(w, type, w.pick(list(variants)), bound, 0.6)
    if type.kind in ("box", "record"):
        name, field = w.pick(list(fields_of(type).items()))
        return f"{{ {name}: {pattern(w, field, bound)}, .. }}"
    if type.kind in (*SEQUENCES, "vec"):
        return _items(w, type, bound)
    return catch_all(w, type, bound)


def catch_all(w, type, bound):
    # What is left of a `T?` may be narrowed, which would change the type of a binding.
    if bound is None or w.chance(0.7 if type.kind == "option" else 0.4):
        return "_"
    bound.append(Variable(w.name(), type))
    return bound[-1].name


def variant_pattern(w, type, name, bound, odds_of_any):
    fields = variants_of(type)[name].items()
    inner = ", ".join(f"{field}: {pattern(w, each, bound, odds_of_any)}" for field, each in fields)
    if type == SHAPE and w.chance(0.3):
        name = f"Shape.{name}"
    elif type == SHAPE and w.dares("pattern path"):
        name = f"Shape.{name}.Dot"
    return f"{name} {{ {inner} }}" if inner else name


def _items(w, type, bound):
    if type == of("view", U8) and w.chance(0.3):
        return w.pick(BYTES)
    first = pattern(w, type.item, bound)
    if w.chance(0.5):
        return f"[{first}, {pattern(w, type.item, bound)}]"
    if bound is not None and w.chance(0.4):
        bound.append(Variable(w.name(), of("view", type.item)))
        return f"[{first}, ...{bound[-1].name}]"
    return w.pick([f"[{first}, ..]", f"[.., {first}]"])
