"""Every way to change a variable. Each rule writes an expression, whose value is not used."""

from tests.differential.generator.functions import (
    anonymous,
    assignable,
    call_changer,
    call_closure,
    call_function,
)
from tests.differential.generator.literals import view_of_path
from tests.differential.generator.types import BOOL, I32, INTEGERS, SEQUENCES, SMALL, of
from tests.differential.generator.writer import Variable, operand


def index(w):
    """0 or 1, perhaps worked out by code that writes."""
    return f"{operand(w.value(I32))} & 1" if w.chance(0.3) else w.pick(["0", "0", "1"])


def assign(w):
    place = assignable(w)
    if not place:
        return None
    target = _spelled(w, place)
    value = _value_for(w, place, place.type)
    w.forget(place.root)
    return f"{target} = {value}"


def step(w):
    """A write that is sure to change the value."""
    place = assignable(w, w.pick([*INTEGERS, BOOL])) or assignable(w, I32)
    if not place:
        return None
    return f"{place.text} = " + (f"!{place.text}" if place.type == BOOL else f"{place.text} ^ 1")


def empty_option(w):
    place = w.path(lambda each: each.type.kind == "option" and each.is_mutable)
    if not place or place.is_payload:
        return None
    w.forget(place.root)
    return w.pick([f"{place.text} = None", f"put<{place.type}>(inout {place.text}, None)"])


def put(w):
    place = assignable(w)
    if not place:
        return None
    text = f"put<{place.type}>(inout {_spelled(w, place)}, {_value_for(w, place, place.type)})"
    w.forget(place.root)
    return text


def poke(w):
    """Lends an array to a function that writes to it."""
    view, item = _lent(w)
    return view and f"poke<{item}>({view}, {w.value(item)})"


def overwrite(w):
    view, item = _lent(w)
    if not view:
        return None
    if (item in INTEGERS and w.chance(0.3)) or (item == SMALL and w.dares("nearby type")):
        return f"mem.zero({view})"
    if w.chance(0.5):
        return f"mem.set<{item}>({view}, {w.value(item)})"
    return f"mem.copy<{item}>({view}, {w.value(of('view', item))})"


def _lent(w):
    """A window, if there is one, and the type of its items."""
    found = w.path(lambda each: each.type.kind in (*SEQUENCES, "vec"))
    item = found and found.type.item
    return found and view_of_path(w, of("window", item)), item


def flip(w):
    """As `poke`, but sure to change every item."""
    view = view_of_path(w, of("window", I32))
    return view and f"flip({view})"


def swap(w):
    first = assignable(w)
    second = first and assignable(w, first.type, [first.root])
    if not second:
        return None
    w.forget()
    return f"swap(inout {_spelled(w, first)}, inout {_spelled(w, second)})"


def change_collection(w):
    place = w.path(lambda each: each.type.kind in ("vec", "table") and each.is_mutable)
    if not place:
        return None
    item = place.type.item
    if place.type.kind == "table":
        key = place.type.parts[0]
        methods = [("insert", key, item)] * 3 + [("remove", key), ("clear",)]
    else:
        methods = [("push", item)] * 3 + [("extend", of("view", item)), ("pop",), ("reverse",)]
        methods += [("set", None, item), ("insert", None, item), ("remove", None), ("clear",)]
    name, *parameters = w.pick(methods)
    receiver = _spelled(w, place)
    arguments = [_value_for(w, place, each) if each else "0" for each in parameters]
    return f"{receiver}.{name}({', '.join(arguments)})"


def swap_items(w):
    place = w.path(lambda each: each.type.kind == "vec" and each.is_mutable)
    if not place:
        return None
    with w.scope(focus=w.sources_of(place.text)):
        return f"{place.text}.swap({index(w)}, 0)"


def update(w):
    """Its closure may read and write the table itself."""
    place = w.path(
        lambda each: each.type.kind == "table" and each.is_mutable and not each.is_narrowed
    )
    if not place:
        return None
    key, item = place.type.parts
    value = Variable(w.name(), item, True)
    with w.scope(focus=w.sources_of(place.text) | {value.name}):
        key, start, change = w.value(key), w.value(item), anonymous(w, [value], BOOL)
    w.forget()
    change = f"function(inout value: {item}) {{ ({change})(inout value); }}"
    return f"{place.text}.update({key}, {start}, {change})"


def sort(w):
    """How often a sort compares isn't specified, so its closure writes the same every time."""
    place = w.path(lambda each: each.type in [of("vec", n) for n in INTEGERS] and each.is_mutable)
    if not place:
        return None
    item = place.type.item
    meddling = "" if place.is_narrowed or w.chance(0.5) else f"{place.text} = Vec.from([2]);"
    w.forget()
    return f"{place.text}.sort_by(function(a: {item}, b: {item}) -> Bool {{ {meddling} a < b }})"


def call(w):
    for rule in (call_changer, call_closure, call_function):
        if text := rule(w, BOOL):
            w.used.add(rule.__name__)
            return text
    return None


def _value_for(w, place, type):
    """An operand that runs after `place` is named and before it is written."""
    with w.scope(focus=w.sources_of(place.text)):
        meddling = place.is_narrowed and w.dares("stale narrowing") and empty_option(w)
        return f"({{ {meddling}; ({w.value(type)}) }})" if meddling else w.value(type)


def _spelled(w, place):
    """The place, perhaps with an index that has to be worked out."""
    if "[1]" in place.text and w.chance(0.5):
        with w.scope(focus=w.sources_of(place.text)):
            return place.text.replace("[1]", f"[{index(w)}]", 1)
    return place.text


def writing_test(w, type=BOOL):
    """A `Bool` that writes. It is mostly false, so that the arms after its guard are tried."""
    if type != BOOL:
        return None
    direct = w.chance(0.6) and w.write("writing call")
    with w.scope(result=None):
        return direct or f"{{ {w.write('write') or 'Unit'}; {w.pick(['false'] * 4 + ['true'])} }}"


WRITE = {
    assign: 5,
    step: 3,
    empty_option: 2,
    put: 1,
    poke: 1.5,
    swap: 0.5,
    change_collection: 6,
    overwrite: 1,
    swap_items: 1,
    update: 3,
    sort: 2,
    call: 2,
}
WRITING_CALL = {put: 1, poke: 1, flip: 2, call: 1}
COMPOUND = {writing_test: 3}
