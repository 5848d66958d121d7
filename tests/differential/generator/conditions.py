"""Conditions, and series of them that repeat one another with writes in between."""

from typing import NamedTuple

from tests.differential.generator.functions import call_closure, call_function
from tests.differential.generator.literals import SCALARS
from tests.differential.generator.types import BOOL, FLOATS, INTEGERS, SEQUENCES, is_plain, of
from tests.differential.generator.writer import operand
from tests.differential.generator.writes import writing_test


class Condition(NamedTuple):
    text: str
    if_true: tuple = ()
    """The paths that it narrows where it holds."""
    if_false: tuple = ()

    def negated(self):
        is_null_test = self.text.endswith("= null") and self.text.count(" ") == 2
        sign = "==" if self.if_true else "!="
        text = f"{self.text.split()[0]} {sign} null" if is_null_test else f"!{operand(self.text)}"
        return Condition(text, self.if_false, self.if_true)


def compare_scalar(w):
    found = w.path(lambda each: each.type.kind in SCALARS)
    if not found:
        return None
    if found.type == BOOL:
        return Condition(found.text)
    signs = ["==", "==", "!="] + ["<", ">=", ">"] * (found.type in (*INTEGERS, *FLOATS))
    other = w.pick(SCALARS[found.type.kind]) if w.chance(0.75) else operand(w.value(found.type))
    return Condition(f"{found.text} {w.pick(signs)} {other}")


def compare_whole(w):
    found = w.path(lambda each: is_plain(each.type) and each.type.kind not in SCALARS)
    if not found or found.text in w.narrowed:
        return None
    type = found.type
    if type.kind in ("array", "view") and w.chance(0.5):
        type = of("view", type.item)
    return Condition(f"{found.text} {w.pick(['==', '==', '!='])} {w.typed(type)}")


def compare_with_null(w):
    found = w.path(
        lambda each: each.type.kind == "option" and "[" not in each.text and not each.is_payload
    )
    if not found:
        return None
    test = Condition(f"{found.text} != null", (found.text,))
    return test if w.chance(0.6) else test.negated()


def ask_collection(w):
    found = w.path(lambda each: each.type.kind in (*SEQUENCES, "vec", "table", "String"))
    if not found:
        return None
    kind = found.type.kind
    if kind == "table" and w.chance(0.6):
        return Condition(f"{found.text}.contains_key({w.value(found.type.parts[0])})")
    if kind == "vec" and is_plain(found.type) and w.chance(0.5):
        return Condition(f"{found.text}.contains({w.value(found.type.item)})")
    if kind in ("vec", "table") and w.chance(0.4):
        return Condition(f"{found.text}.is_empty()")
    return Condition(f"{found.text}.len {w.pick(['==', '>'])} {w.pick('12')}")


def ask_function(w):
    text = (w.chance(0.3) and call_closure(w, BOOL)) or call_function(w, BOOL)
    return text and Condition(text)


def ask_of_type(w):
    """A call whose answer depends on its type argument alone."""
    return Condition(f'blank<{w.pick(["i32", "Bool"])}>() == "0"')


def condition(w):
    return w.write("condition")


def series(w, first=None):
    """Yields conditions for successive arms or branches. The caller writes each body in turn."""
    first = first or condition(w)
    pool, narrowed = [first], set(w.narrowed)
    focus = w.sources_of(first.text)
    yield first
    has_written = False
    while True:
        with w.scope(focus=focus):
            if w.narrowed != narrowed and not w.dares("stale narrowing"):
                pool, narrowed = [condition(w)], set(w.narrowed)
            repeated = w.pick(pool)
            repeated = repeated.negated() if w.chance(0.3) else repeated
            roll = w.random.random()
            if roll < (0.1 if has_written else 0.5):
                chosen, has_written = Condition(writing_test(w)), True
            elif roll < 0.7:
                chosen = repeated
            elif roll < 0.9:
                chosen = _joined(w, repeated, w.pick(pool))
            else:
                chosen = condition(w)
                pool.append(chosen)
        yield chosen


def _joined(w, left, right):
    """One condition of several parts, which may write between two reads."""
    is_and = w.chance(0.6)
    with w.scope(narrowed=left.if_true if is_and else left.if_false):
        writes = w.chance(0.5)
        middle = Condition(writing_test(w)) if writes else condition(w)
    parts = [left, middle.negated() if writes and is_and else middle]
    if w.chance(0.6):
        parts.append(right.negated() if w.chance(0.6) else right)
    if writes and w.chance(0.3):
        parts.reverse()
    text = (" && " if is_and else " || ").join(operand(each.text) for each in parts)
    is_kept = is_and and (not writes or w.dares("stale narrowing"))
    return Condition(text, sum((each.if_true for each in parts), ()) if is_kept else ())


CONDITION = {
    compare_scalar: 6,
    compare_whole: 3,
    compare_with_null: 5,
    ask_collection: 1,
    ask_function: 1.5,
    ask_of_type: 0.3,
}
