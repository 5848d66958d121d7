"""Statements. An *action* is one that holds no other."""

from tests.differential.generator.conditions import compare_with_null, condition
from tests.differential.generator.functions import anonymous, call_function
from tests.differential.generator.patterns import pattern
from tests.differential.generator.types import BOOL, F64, FAULT, I32, U8, is_plain, of
from tests.differential.generator.writer import Variable, operand


def declare(w, type=None):
    type = type or w.pick([w.some_type()] * 6 + [of("closure", BOOL), of("printer", BOOL)])
    is_inferred = w.chance(0.2)
    value = w.typed(type) if is_inferred else w.value(type)
    variable = Variable(w.name(), type, w.chance(0.8), w.sources_of(value))
    w.variables = [*w.variables, variable]
    annotation = "" if is_inferred else f": {type}"
    return f"{'var' if variable.is_mutable else 'const'} {variable.name}{annotation} = {value};"


def write(w):
    text = w.write("write")
    return text and f"{text};"


def show(w):
    if not (w.context.can_print or w.dares("effect", 0.2)):
        return None
    found = w.path(lambda each: is_plain(each.type))
    type = found.type if found else I32
    return f"show<{type}>({found.text if found and w.chance(0.6) else w.value(type)});"


def show_a_call(w):
    type = w.pick([I32, w.some_type(), of("result", w.pick(w.types))])
    call = w.context.can_print and is_plain(type) and call_function(w, type)
    return f"show({call});" if call else None


def show_a_branch(w):
    """Each arm has its own number, so the output tells which one ran."""
    numbers, is_repeated = iter(range(99)), not w.narrowed and w.chance(0.6)
    with w.scope(result=None):
        text = w.write("branch", lambda: str(next(numbers)))
    text = f"show({text});" if w.context.can_print else f"same({text});"
    # A guard that writes may send the next turn down another arm.
    return f"for _ in 0..3 {{ {text} }};" if is_repeated else text


def show_inferred(w):
    """Nothing is expected of the branches, so any one of them may decide the type of all."""
    if not w.context.can_print:
        return None
    type, name = w.pick([F64, U8]), w.name()
    with w.scope(result=None):
        text = w.write("branch", lambda: w.typed(type) if w.chance(0.3) else "1")
    return f"const {name} = {text}; show({name} / 2);"


def branch_statement(w):
    return w.write("branch", lambda: w.statements(2)) + ";"


def narrow(w):
    """Tests an option, and then one inside it, and uses them after other statements."""
    tests = []
    with w.scope():
        while len(tests) < 2 and (test := compare_with_null(w)):
            [text] = test.if_true + test.if_false
            tests += [] if text in w.narrowed else [f"{text} != null"]
            w.narrowed.add(text)
            w.context = w.context._replace(focus=w.sources_of(text))
            if w.chance(0.3):
                break
        if not tests:
            return None
        body = (w.chance(0.4) and write(w)) or w.statements(2)
        used = w.path(lambda each: each.is_narrowed)
        use = f"same<{used.type}>({used.text});" if used else ""
    return f"if {' && '.join(tests)} {{ {body} {use} }};"


def loop(w):
    w.forget()
    name, item = w.name(), w.pick(w.types)
    kind = w.pick(["range", "while", "view", "array", "window", "vec"])
    if kind == "while":
        head = f"var {name} = 0; while {name} < 2 && {operand(condition(w).text)}"
        start = f"{name} = {name} + 1;"
    else:
        walked = "0..2" if kind == "range" else operand(w.typed(of(kind, item)))
        head, start = f"for {name} in {walked}", ""
    variable = Variable(name, I32 if kind in ("range", "while") else item)
    with w.scope([variable], is_in_loop=True, focus=w.sources_of(head)):
        return f"{head} {{ {start} {w.statements(2)} }};"


def defer(w):
    w.forget()
    with w.scope(result=None, is_in_loop=False):
        return f"defer {{ {w.statements(1)} }};"


def attempt(w):
    """What a trap leaves behind can be seen only once it is caught."""
    if not w.context.can_print:
        return None
    closure = anonymous(w, [], I32, can_print=True)
    w.forget()
    return f"show(outcome({closure}));"


def leave_early(w):
    test = condition(w)
    with w.scope():
        text = f"if {operand(test.text)} {{ {_jump(w)}; }};"
    w.narrowed |= set(test.if_false)
    return text


def ensure(w):
    if not (w.context.can_fail and w.context.result):
        return None
    test = condition(w)
    text = f"ensure {operand(test.text)} else err {w.typed(FAULT)};"
    w.narrowed |= set(test.if_true)
    return text


def destructure(w):
    if not w.context.is_in_loop and w.chance(0.7):
        return None
    type, bound = w.some_type(), []
    value, shape = w.typed(type), pattern(w, type, bound, 0)
    with w.scope():
        text = f"const {shape} = {value} else {{ {_jump(w)}; }};"
    w.variables = w.variables + bound
    return text


def _jump(w):
    if w.context.is_in_loop:
        return w.pick(["break", "continue"])
    if w.context.result and w.chance(0.8):
        return f"return {w.value(w.context.result)}"
    return 'panic("stop")'


ACTION = {write: 5, show: 2}
STATEMENT = {
    declare: 3,
    write: 6,
    show: 2,
    show_a_call: 1.5,
    show_a_branch: 3,
    show_inferred: 0.5,
    branch_statement: 2,
    narrow: 4,
    loop: 1,
    defer: 0.8,
    attempt: 0.4,
    leave_early: 0.4,
    ensure: 2,
    destructure: 0.5,
}
