"""Closures and functions, and calls of them. A function is written when it is first called."""

from typing import NamedTuple

from tests.differential.generator.types import BOOL, T, Type, is_plain, of
from tests.differential.generator.writer import Context, Variable


class Function(NamedTuple):
    name: str
    parameters: list
    """A mutable one is `inout`."""
    result: Type
    can_print: bool
    type_argument: Type | None


def closure(w, type):
    parameters = [Variable(w.name(), type.item, True)] if type.kind == "changer" else []
    result = BOOL if parameters else type.item
    return anonymous(w, parameters, result, type.kind == "printer")


def anonymous(w, parameters, result, can_print=False):
    outer, can_print = set(w.narrowed), can_print or w.dares("effect", 0.3)
    w.forget()
    context = Context(result, can_print=can_print, focus=w.context.focus)
    with w.scope(parameters, **context._asdict()):
        body = _body(w, result, 1)
    w.narrowed = outer
    return f"function({_listed(parameters)}) -> {_result(result)} {body}"


def call_closure(w, type):
    kinds = ["closure", "printer"] if w.context.can_print or w.dares("effect") else ["closure"]
    callee = w.path(lambda each: each.type.kind in kinds and each.type.item == type)
    if callee:
        w.forget()
    return callee and f"{callee.text}()"


def call_changer(w, type):
    callee = type == BOOL and w.path(lambda each: each.type.kind == "changer")
    place = callee and assignable(w, callee.type.item)
    if not place:
        return None
    w.forget()
    return f"{callee.text}(inout {place.text})"


def call_at_once(w, type):
    """A helper takes on the effects of the closure that it is handed."""
    if not is_plain(type):
        return None
    argument = w.value(of("printer" if w.context.can_print else "closure", type))
    w.forget()
    return f"{w.pick(['apply', 'relay'])}<{type}>({argument})"


def call_function(w, type):
    can_print = w.context.can_print or w.dares("effect")
    function = w.pick(
        [each for each in w.functions if each.result == type and can_print >= each.can_print]
    )
    if not function or w.chance(0.3):
        function = _new_function(w, type) or function
    if not function:
        return None
    places = {}
    for each in function.parameters:
        if each.is_mutable:
            places[each] = assignable(w, each.type, [place.root for place in places.values()])
            if not places[each]:
                return None
    arguments = [
        f"inout {places[each].text}" if each in places else w.value(each.type)
        for each in function.parameters
    ]
    w.forget()
    generic = f"<{function.type_argument}>" if function.type_argument else ""
    return f"{function.name}{generic}({', '.join(arguments)})"


def assignable(w, type=None, but=()):
    def fits(each):
        is_free = each.root not in but or each.text.endswith("]")
        return each.is_mutable and not each.is_payload and is_free and type in (None, each.type)

    return w.path(fits)


def _new_function(w, result):
    if w.functions_left == 0 or any(each.type.holds("T") for each in w.variables):
        return None
    w.functions_left -= 1
    parameters = []
    for _ in range(w.random.randint(0, 2)):
        place = w.chance(0.35) and assignable(w)
        parameters.append(Variable(w.name(), place.type if place else w.some_type(), bool(place)))
    if w.chance(0.4):
        parameters.append(Variable(w.name(), of("closure", BOOL)))
    hidden = w.chance(0.35) and w.pick([each for each in w.types if is_plain(each)])
    if hidden:
        parameters = [Variable(w.name(), hidden), Variable(w.name(), hidden), *parameters]

    def inside(type):
        return type.replacing(hidden, T) if hidden and hidden != BOOL else type

    hidden = None if hidden == BOOL else hidden
    name, can_print = w.name("f"), w.context.can_print and w.chance(0.5)
    declared = [each._replace(type=inside(each.type)) for each in parameters]
    can_fail = inside(result).kind == "result"
    returned = inside(result).item if can_fail else inside(result)
    with w.function_scope(declared, Context(returned, can_fail, can_print)):
        body = _body(w, returned, 2)
    clauses = " error Fault" * can_fail + " effects [io]" * can_print
    head = f"{name}{'<T>' if hidden else ''}({_listed(declared)})"
    w.declarations.append(f"function {head} -> {_result(returned)}{clauses} {body}")
    w.functions.append(Function(name, parameters, result, can_print, hidden or None))
    return w.functions[-1]


def _body(w, result, most_statements):
    statements = w.statements(most_statements) if w.depth < 7 and w.chance(0.85) else ""
    test = result == BOOL and w.depth < 7 and w.chance(0.5) and w.write("condition")
    return f"{{ {statements} return {test.text if test else w.value(result)}; }}"


def _listed(parameters):
    return ", ".join(f"{'inout ' * each.is_mutable}{each.name}: {each.type}" for each in parameters)


def _result(type):
    return f"({type})" if str(type).startswith(("(", "{")) else str(type)


COMPOUND = {call_closure: 6, call_changer: 6, call_at_once: 0.6, call_function: 3}
