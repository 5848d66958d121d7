"""Code that learns a fact, runs statements that may end it, and then leans on it.

The writer doesn't know whether the fact still holds. The checker decides, and the run shows if it
was right. Where it asks for an arm or a cast, its own quick fix adds one.
"""

from tests.differential.generator.conditions import condition
from tests.differential.generator.types import I32, INTEGERS, SEQUENCES
from tests.differential.generator.writer import operand


def lean_on_a_test(w):
    """Tests something, and on each side takes it that the answer is still the same."""
    with w.scope():
        test = condition(w)
    yes, no = test.text, test.negated().text
    return _learning(w, yes, lambda holds: _use_of_test(w, yes if holds else no))


def lean_on_a_range(w):
    """Limits a number or a length, and then has arms for what was left of it."""
    found = w.path(lambda each: each.type in INTEGERS or each.type.kind in (*SEQUENCES, "vec"))
    if not found:
        return None
    number = found.text if found.type in INTEGERS else f"{found.text}.len"
    number = w.pick([number] * 4 + [f"({number} % 2)", f"({number} >> 1)", f"u8({number})"])
    low = w.pick([0, 0, 1, 2])
    high = low + w.pick([0, 0, 1])
    test = w.pick([f"{number} >= {low} && {number} <= {high}", f"{number} == {high}"])

    def use(holds):
        if not holds:
            return f"match {number} {{ {high} -> {{ {_mark(w)} }} _ -> {{}} }};"
        return f"match {number} {{ {low}..={high} -> {{ {_mark(w)} }} }};"

    return _learning(w, test, use)


def lean_on_a_copy(w):
    """A `const` or a binding equals what it was made from, until that changes."""
    found = w.path(lambda each: each.type in INTEGERS and not each.is_payload)
    if not found:
        return None
    name, number = w.name("k"), found.text
    head, test = w.pick(
        [
            (f"{{ const {name} = {number};", f"{name} == {number}"),
            (f"{{ const {name} = {{ odd: {number} & 1 }};", f"{name}.odd == ({number} & 1)"),
            (f"for {name} in 0..({number} & 3) {{", f"{name} < ({number} & 3)"),
            (f"for {name} in [{number}] {{ const 0..=2 = {name} else {{ break; }};", f"{name} < 3"),
        ]
    )
    body = _after_writes(w, test, lambda: _use_of_test(w, test))
    return body and f"{head} {body} }};"


def lean_past_a_change(w):
    """Tests a number's last bit, and is sure to flip it, each time by another way to the place."""
    found = w.path(lambda each: each.type == I32 and each.is_mutable and not each.is_narrowed)
    if not found or w.narrowed:
        return None
    place, root, name = found.text, found.root, w.name("k")
    flip = f"{place} = {place} ^ 1;"
    ways = [
        ("", flip),
        ("", f"put<i32>(inout {place}, {place} ^ 1);"),
        ("", f"outcome(function() -> i32 {{ {flip} 0 }});"),
        (f"const {name} = function() {{ {flip} }};", f"{name}();"),
        (f"const {name} = [function() {{ {flip} }}];", f"apply({name}[0]);"),
    ]
    if root.is_mutable:
        copy = f"var {name} = {root.name}; {name}{place.removeprefix(root.name)} = {place} ^ 1;"
        ways += [(copy, f"{root.name} = {name};")]
        ways += [(copy, f"swap(inout {root.name}, inout {name});")]
    if place.endswith("[0]"):
        row = place.removesuffix("[0]")
        window = f"const {name}: View<mut i32> = {row};"
        ways += [(window, f"flip({name});"), ("", f"mem.set({row}, {place} ^ 1);")] * 2
    start, change = w.pick(ways)
    yes, no = f"({place} & 1) == 0", f"({place} & 1) != 0"
    if place.endswith("[0]") and w.chance(0.3):  # The fact is about the window instead.
        start, change, yes, no = window, flip, f"({name}[0] & 1) == 0", f"({name}[0] & 1) != 0"
    text = _learning(w, yes, lambda holds: _use_of_test(w, yes if holds else no), change)
    return text and f"{{ {start} {text} }};"


def index_past_the_end(w):
    """The index is out of bounds unless a later operand makes the `Vec` grow in time."""
    found = w.path(lambda each: each.type.kind == "vec" and each.is_mutable)
    if not found or w.narrowed:
        return None
    vec, item = found.text, found.type.item
    with w.scope(focus=w.sources_of(vec), result=None, is_in_loop=False):
        write = w.pick([f"{vec}.push({w.simple(item)});", w.write("action") or ""])
        place, value = f"{vec}[{vec}.len]", f"({{ {write} ({w.simple(item)}) }})"
    return w.pick([f"{place} = {value};", f"put<{item}>(inout {place}, {value});"])


def _learning(w, test, use, change=""):
    """`use` writes what leans on the test having been true, or false."""
    text, flag = operand(test), w.name("k")
    yes = _after_writes(w, text, lambda: use(True), change)
    no = _after_writes(w, text, lambda: use(False), change)
    if not (yes and no):
        return None
    forms = [
        *[f"if {text} {{ {yes} }} else {{ {no} }};"] * 3,
        f"{{ const {flag} = {text}; if {flag} {{ {yes} }} else {{ {no} }} }};",
        f"match {text} {{ true -> {{ {yes} }} false -> {{ {no} }} }};",
        f"match 0 {{ _ where {text} -> {{ {yes} }} _ -> {{ {no} }} }};",
        f"for _ in 0..2 {{ if {text} {{ {yes} continue; }} {no} }};",
        f"for _ in 0..1 {{ const true = {text} else {{ {no} break; }}; {yes} }};",
        f"while {text} {{ {yes} break; }};",
        f"same({text} && {{ {yes} false }});",
        f"same({text} || {{ {no} false }});",
        f"outcome(function() -> i32 {{ assert({text}); {yes} 0 }});",
    ]
    return w.pick(forms)


def _after_writes(w, text, use, change=""):
    """None if the writes end a narrowing, without which `text` may not be well typed."""
    narrowed = set(w.narrowed)
    with w.scope(focus=w.sources_of(text), result=None, is_in_loop=False):
        others = w.pick([lambda: "", lambda: w.write("action"), lambda: w.statements(1)])
        between = change or others() or ""
    if not narrowed <= w.narrowed:
        return None
    used, later = use(), w.name("k")
    forms = [f"{between} {used}"] * 5
    if not narrowed:
        forms += [
            f"for _ in 0..2 {{ {used} {between} }};",
            f"{{ defer {{ {used} }}; {between} }};",
            f"{{ defer {{ {between} }}; }}; {used}",
            f"const {later} = function() {{ {used} }}; {between} {later}();",
            f"const {later} = function() {{ {between} }}; {later}(); {used}",
        ]
    return w.pick(forms)


def _use_of_test(w, text):
    """A statement that is dead, complete, proved or sure to trap if the test is true."""
    text = operand(text)
    forms = [
        *[f"if !{text} {{ {_mark(w)} }};", f"if {text} {{}} else {{ {_mark(w)} }};"] * 2,
        f"match {text} {{ true -> {{ {_mark(w)} }} }};",
        f"same<Small>(if {text} {{ 1 }} else {{ 2 }});",
        *[f"same<i32>(1 / i32(!{text}));"] * w.chance(0.5),
    ]
    return w.pick(forms)


def _mark(w):
    return f"{'show' if w.context.can_print else 'same'}<{I32}>({w.random.randint(100, 199)});"


def caught(w):
    """A trap, or an added arm, then ends only this statement."""
    rule = w.pick(
        [lean_past_a_change, lean_on_a_test, lean_on_a_range, lean_on_a_copy, index_past_the_end]
    )
    w.forget()
    with w.scope(result=None, is_in_loop=False):
        text = rule(w)
    w.used |= {rule.__name__} if text else set()
    return text and f"outcome(function() -> i32 {{ {text} 0 }});"


STATEMENT = {
    lean_past_a_change: 0.4,
    lean_on_a_test: 0.6,
    lean_on_a_range: 0.5,
    lean_on_a_copy: 0.3,
    caught: 1,
}
