"""Expressions that are made of others. Each rule takes the type that is expected."""

from tests.differential.generator.conditions import condition
from tests.differential.generator.functions import anonymous, assignable
from tests.differential.generator.types import (
    BOOL,
    CHAR,
    FAULT,
    FLOATS,
    I32,
    INTEGERS,
    OWNERS,
    SMALL,
    STRING,
    U8,
    is_plain,
    of,
)
from tests.differential.generator.writer import Variable, operand
from tests.differential.generator.writes import index, writing_test


def plain(w, type):
    return w.simple(type)


def arithmetic(w, type):
    if type == STRING:
        return f"({operand(w.value(type))} ++ {operand(w.simple(type))})"
    if type not in (*INTEGERS, *FLOATS):
        return None
    signs = ["+", "-", "*", "/"] if type in FLOATS else ["+", "&", "|", "^", "*"] * 3
    signs += ["-", "/", "%", "<<", ">>"] * (type in INTEGERS)
    return f"({w.typed(type)} {w.pick(signs)} {operand(w.value(type))})"


def library_arithmetic(w, type):
    number = type.item if type.kind == "option" else type
    if number not in INTEGERS:
        return None
    name = f"{'wrapping' if number == type else 'checked'}_{w.pick(['add', 'sub', 'mul'])}"
    name = w.pick(["min", "max"]) if number == type and w.chance(0.3) else name
    return f"math.{name}<{number}>({w.value(number)}, {w.value(number)})"


def number_as_text(w, type):
    if type != STRING:
        return None
    number = w.pick([*INTEGERS, *FLOATS])
    if number in INTEGERS and w.chance(0.7):
        return f"hex({w.typed(number)})"
    return f"fixed({w.typed(number)}, {w.pick('013')})"


def cast(w, type):
    if type in FLOATS:
        return f"{type}({w.typed(w.pick([*INTEGERS, *FLOATS]))})"
    if type not in INTEGERS:
        return None
    return f"{type}({w.typed(w.pick([I32, U8, BOOL, CHAR]))})"


def refine(w, type):
    """Enters a refinement by a cast or a proof, or leaves it for its base."""
    if type != SMALL:
        return w.typed(SMALL) if type == I32 and SMALL in w.types else None
    number, name = w.typed(I32), w.name()
    forms = [
        f"Small({number} % 2)",
        f"({number} & 1)",
        f"(match {number} {{ {name} where {name} >= 0 && {name} < 2 -> {name}; _ -> 0; }})",
    ]
    if w.dares("nearby type"):  # The proof stands only if the write can't change the number.
        with w.scope(focus=w.sources_of(number)):
            tests = f"{number} >= 0 && {number} <= 1 && !{operand(writing_test(w))}"
        return f"(if {tests} {{ {number} }} else {{ 0 }})"
    return w.pick(forms)


def test(w, type):
    return f"({condition(w).text})" if type == BOOL else None


def branch(w, type):
    return f"({w.write('branch', lambda: w.value(type))})"


def block(w, type):
    with w.scope():
        return f"({{ {w.statements(1)} ({w.value(type)}) }})"


def beside_a_write(w, type):
    """A value that is worked out just before or just after a write to what it came from."""
    if w.chance(0.5):
        return f"second<{type}>({writing_test(w)}, {w.value(type)})"
    value = w.value(type)
    with w.scope(focus=w.sources_of(value) or w.context.focus):
        return f"first<{type}>({value}, {writing_test(w)})"


def exchange(w, type):
    place = assignable(w, type)
    if not place:
        return None
    text = f"exchange<{type}>(inout {place.text}, {w.value(type)})"
    w.forget(place.root)
    return text


def element(w, type):
    found = w.path(lambda each: each.type in [of(kind, type) for kind in (*OWNERS, "window")])
    if not found:
        return None
    with w.scope(focus=w.sources_of(found.text)):
        return f"{found.text}[{index(w)}]"


def from_collection(w, type):
    wrapper = type.kind if type.kind in ("option", "view") and w.chance(0.9) else None
    item = type.item if wrapper else type
    found = w.path(lambda each: each.type.kind in ("vec", "table") and each.type.item == item)
    if not found:
        return None
    if found.type.kind == "vec":
        options = ["get(1)", "last()"] + ["pop()"] * found.is_mutable
        method = {"option": w.pick(options), "view": "view()", None: "at(0)"}[wrapper]
    elif wrapper == "view":
        method = "values()"
    else:
        key = w.value(found.type.parts[0])
        method = f"get({key})" if wrapper else f"get_or({key}, {w.value(item)})"
    return f"{found.text}.{method}"


def unwrap(w, type):
    wrapped = [of("option", type), of("result", type)]
    found = w.path(lambda each: each.type in wrapped and each.text not in w.narrowed)
    if not found:
        return None
    with w.scope(focus=w.sources_of(found.text)):
        method = 'expect("there")' if w.chance(0.1) else f"value_or({w.value(type)})"
    return f"{found.text}.{method}"


def order(w, type):
    if type != I32:
        return None
    view = of("view", w.pick(INTEGERS))
    return f"mem.compare<{view.item}>({w.value(view)}, {w.value(view)})"


def higher_order(w, type):
    source = w.pick(w.types)
    items, each = w.value(of("view", source)), Variable(w.name(), source)
    if type == of("view", source) and w.chance(0.5):
        text = f"filter<{source}>({items}, {anonymous(w, [each], BOOL)})"
    elif type.kind == "view":
        text = f"map<{source}, {type.item}>({items}, {anonymous(w, [each], type.item)})"
    else:
        start, held = w.value(type), Variable(w.name(), type)
        text = f"fold<{source}, {type}>({items}, {start}, {anonymous(w, [held, each], type)})"
    w.forget()
    return text


def text(w, type):
    if type == of("view", U8):
        return f"bytes({w.value(STRING)})"
    shown = w.some_type()
    return f'format("<{{}}>", {w.typed(shown)})' if type == STRING and is_plain(shown) else None


def clone(w, type):
    return f"{w.typed(type)}.clone()"


def check(w, type):
    if not (w.context.can_fail and w.context.result):
        return None
    result, shown = w.typed(of("result", type)), w.path(lambda each: is_plain(each.type))
    context = f" with {{ seen: {shown.text} }}" if shown and w.chance(0.7) else ""
    return f"(check {result}{context})"


def map_error(w, type):
    """It passes the error on where it can. Where a `Result` is expected, it gives that."""
    is_kept = type.kind == "result"
    if not (is_kept or (w.context.can_fail and w.context.result)):
        return None
    result, error = w.typed(type if is_kept else of("result", type)), Variable(w.name(), FAULT)
    if w.chance(0.3):
        mapper = anonymous(w, [error], FAULT)
        w.forget()
    else:
        with w.scope([error], result=None, is_in_loop=False):
            mapper = f"{error.name} => {w.typed(FAULT)}"
    text = f"map_error {result} using ({mapper})"
    return f"same<{type}>({text})" if is_kept else f"({text})"


COMPOUND = {
    plain: 8,
    arithmetic: 3,
    library_arithmetic: 0.7,
    number_as_text: 0.7,
    cast: 0.5,
    refine: 2,
    test: 5,
    branch: 1.5,
    block: 0.7,
    beside_a_write: 2,
    exchange: 1,
    element: 2,
    from_collection: 4,
    unwrap: 2,
    order: 0.2,
    higher_order: 0.3,
    text: 2,
    clone: 0.2,
    check: 1,
    map_error: 0.5,
}
