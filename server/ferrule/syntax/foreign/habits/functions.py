"""Functions, their parameters, and closures."""

import re

from ferrule.syntax.foreign.forms import UNKNOWN
from ferrule.syntax.foreign.habits.habit import (
    Habit,
    Match,
    Recognisers,
    Spot,
    part,
    put,
    respelt,
    unchecked,
)
from ferrule.syntax.foreign.habits.tokens import (
    NAME,
    Span,
    expression_after,
    group_end,
    names_in,
    parts,
    trimmed,
    until,
)
from ferrule.syntax.foreign.habits.types import (
    BARE_TYPE,
    C_DECLARATOR,
    TYPE,
    c_type,
    go_type,
    translated,
)
from ferrule.syntax.foreign.type_names import TYPE_NAMES
from ferrule.syntax.foreign.writer import joined
from ferrule.syntax.recovery.candidates import end_of_indented
from ferrule.syntax.source_map import Copy, Piece

HABITS = Recognisers()

_HEADER = r"\b(?:function|fn)\b\s*[\w.]*\s*(?:<[^()]*>)?\("


@HABITS.on(rf"\b(def|fun|proc|sub)\s+({NAME})\s*\(")
def _def(spot: Spot, found: Match) -> Habit:
    message = f"a function starts with `function`, not `{found[1]}`, and its body stands in braces"
    listed = names_in(spot.code, found.end(), group_end(spot.code, found.end() - 1))
    shape = f"({spot.shown(listed[0])}: T) -> R" if listed else "()"
    help = f"write `function {found[2]}{shape} {{ … }}`"
    body = until(spot.code, found.end() - 1, "{\n")
    if spot.code.startswith("{", body):
        habit = respelt(spot, found.span(1), message.partition(", and")[0], "function", help=help)
        return habit._replace(covers=(found.start(), body))
    whole = found.start(), end_of_indented(spot.code, spot.code.rfind("\n", 0, found.start()) + 1)
    return unchecked(
        found.span(1), whole, message, help, "const ", part(found, 2), f" = {UNKNOWN};"
    )


@HABITS.on(
    rf"^[ \t]*((?:(?:public|private|static|inline)\s+)*{C_DECLARATOR})"
    r"\s*\((?P<list>[^()]*)\)\s*(?=[{{;])"
)
def _c_function(spot: Spot, found: Match) -> Habit | None:
    if spot.bracket_around(found.start()):
        return None
    message = "a function starts with `function`, and each type follows its name"
    span = found.start(1), found.end("list") + 1
    if spot.code.startswith(";", found.end()):
        help = "remove it: a function may be used before it is declared"
        return unchecked(span, (span[0], found.end() + 1), "Ferrule has no prototypes", help)
    parameters: list[list[Piece]] = []
    for each in parts(spot.code, *found.span("list")):
        if declared := re.compile(C_DECLARATOR).fullmatch(spot.code, *each):
            parameters.append(_c_parameter(spot, declared))
        elif ":" in spot.code[slice(*each)]:
            parameters.append([each])
        elif spot.code[slice(*each)] != "void":
            parameters += [[name, f": {UNKNOWN}"] for name in names_in(spot.code, *each)[-1:]]
    result = "" if c_type(found) == "Unit" else f" -> {c_type(found)}"
    pieces = ["function ", part(found, "name"), "(", *joined(parameters, ", "), ")", result]
    habit = respelt(spot, span, message, *pieces)._replace(covers=span)
    return habit._replace(applicability="manual") if "inout " in pieces else habit


def _c_parameter(spot: Spot, declared: Match) -> list[Piece]:
    """A pointer that is written through, and never indexed, stands for `inout`."""
    name, type = part(declared, "name"), c_type(declared)
    is_written = re.search(rf"[;{{}}]\s*\*{declared['name']}\s*[-+]?=(?!=)", spot.code)
    if (
        is_written
        and declared["pointer"].strip() == "*"
        and f"{declared['name']}[" not in spot.code
    ):
        return ["inout ", name, ": ", TYPE_NAMES.get(declared["type"], declared["type"])]
    return [name, ": ", type]


@HABITS.on(
    r"\b(async|public|private|static|default|inline|pub\s*\(\w+\))\s+(?=(?:function|fn|const|type)\b)"
)
def _modifier(spot: Spot, found: Match) -> Habit | None:
    is_public = found[1].startswith("pub")
    help = "write `pub`" if is_public else "remove it; a declaration is private unless it is `pub`"
    if found[1] == "async":
        help = "remove it: a call gives its result directly"
    habit = respelt(
        spot, found.span(), f"Ferrule has no `{found[1]}` here", "pub " * is_public, help=help
    )
    return habit._replace(span=found.span(1))


@HABITS.on(rf"\bconst\s+(?:fn|function)(?=\s+{NAME}[(<])")
def _constant_function(spot: Spot, found: Match) -> Habit:
    message = "a function needs no `const`: a constant may call any that has no effects"
    return respelt(spot, found.span(), message, "function")


@HABITS.on(rf"\b(function|fn)\s+({NAME})(?=\s*\()")
def _nested(spot: Spot, found: Match) -> Habit | None:
    is_indented = spot.code[found.start() - 1 : found.start()] in (" ", "\t")
    if not is_indented or spot.bracket_around(found.start()) != "{":
        return None
    message = "a function with a name stands at the top of the file"
    help = f"move it out, or write `const {found[2]} = function(…) {{ … }};`"
    stand_in = put(found.span(), "const ", part(found, 2), " = function")
    return Habit(found.span(), message, help, [stand_in])


@HABITS.on(rf"^(?:func|function)\s*\(({NAME}):?\s+(\*?)({NAME})\)\s*({NAME})\([^{{}}]*\{{")
def _receiver(spot: Spot, found: Match) -> Habit:
    """As in an `impl`, the method is declared as `Type.name`, which keeps its callers silent."""
    receiver, pointer, type, name = found.groups()
    whole = found.start(), group_end(spot.code, found.end() - 1)
    message = "a function has no receiver: the value is its first parameter"
    help = f"write `function {name}({'inout ' * bool(pointer)}{receiver}: {type}, …) -> R {{ … }}`"
    stand_in: list[Piece] = [f"const {type}.", part(found, 4), f" = {UNKNOWN};"]
    return unchecked((found.start(1) - 1, found.end(3) + 1), whole, message, help, *stand_in)


@HABITS.on(_HEADER)
def _header(spot: Spot, found: Match) -> Habit | None:
    """The first parameter that is at fault, or else a result type after `:`."""
    code, end = spot.code, group_end(spot.code, found.end() - 1)
    if code[end - 1] != ")" or not found.start() <= spot.failure <= end:
        return None
    if spot.expects(found.start()) == "type":
        return None
    if habit := _without_colons(spot, parts(code, found.end(), end - 1)):
        return habit
    for each in parts(code, found.end(), end - 1):
        if each.start - 2 <= spot.failure <= each.end and (habit := _parameter(spot, each, end)):
            return habit
    result = re.compile(
        rf"(\s*(?::|=>)\s*|\s+(?!effects|error|where|with)(?={TYPE}\s*\{{))({TYPE})?"
    ).match(code, end)
    if result is None or spot.failure != end:
        return None
    type = [translated(spot, part(result, 2))] if result[2] else []
    habit = respelt(spot, result.span(), "a result type follows `->`", " -> ", *type)
    return habit._replace(span=trimmed(code, *result.span()))


def _without_colons(spot: Spot, parameters: list[Copy]) -> Habit | None:
    """Go's `a, b int, name string`, in which a name without a type has the next one's."""
    changes = []
    type: list[Piece] = []
    for each in reversed(parameters):
        found = re.compile(rf"({NAME})(?:[ \t]+({BARE_TYPE}))?").fullmatch(spot.code, *each)
        if found is None or not (found[2] or type):
            return None
        type = go_type(spot, part(found, 2)) if found[2] else type
        changes.append(put((found.end(1), each.end), ": ", *type))
    if len(parameters) < 2 and len(type) < 2 and UNKNOWN not in type:
        return None  # One missing `:` before a plain type is an ordinary slip.
    span = parameters[0].start, parameters[-1].end
    help = f"write `{spot.shown(*spot.pieces(*span, changes))}`"
    if any(UNKNOWN in change.pieces for change in changes):
        help += "; a map's type is `HashMap<K, V>`, and `inout` stands for a pointer"
    return Habit(span, "a parameter's type follows `:`", help, changes, "Add each `:`")


def _parameter(spot: Spot, span: Copy, list_end: int) -> Habit | None:
    code = spot.code

    def written(pattern: str) -> Match | None:
        return re.compile(pattern, re.DOTALL).fullmatch(code, *span)

    if found := written(r"(?:&\s*)?(?:mut\s+)?(self)"):
        help = "write `self: Type`, or `inout self: Type` to change it"
        message = "every parameter has a type, `self` too"
        return unchecked(
            span,
            span,
            message,
            help,
            "inout " * ("mut" in found[0]),
            part(found, 1),
            f": {UNKNOWN}",
        )
    if written("void"):
        return respelt(spot, span, "a function without parameters has just `()`")
    following = code[list_end:].lstrip()
    if written(NAME) and following.startswith(("{", "->", ":", "effects")):
        help = f"write `{spot.shown(span)}: i32`, or whichever type it has"
        habit = unchecked(span, span, "every parameter has a type", help, span, f": {UNKNOWN}")
        if following.startswith("{"):  # Who leaves out this type leaves out the result's too.
            habit.stand_in.append(put((list_end, list_end), f" -> {UNKNOWN}"))
        return habit._replace(topic="parameter")
    if found := written(rf"(?:mut|var)\s+({NAME})(\s*:.*)"):
        name = found[1]
        help = f"write `inout {name}` to change the caller's, or copy it: `var {name} = {name};`"
        body = until(code, list_end, "{;") + 1
        copy = put((body, body), " var ", part(found, 1), " = ", part(found, 1), ";")
        changes = [put((span.start, found.start(1))), copy]
        return Habit(span, "a parameter can't be assigned unless it is `inout`", help, changes)
    if found := written(r"\w+\s*:[^={]*?(\s*=(?![=>]).*)"):
        help = "pass the value in each call, or take a `T?` and use `.value_or(…)`"
        default = trimmed(code, *found.span(1))
        return unchecked(default, found.span(1), "a parameter has no default value", help)
    if found := written(rf"(?:\.\.\.|\*+)({NAME}).*"):
        message = "a function takes a fixed number of arguments"
        help = f"take `{found[1]}: View<T>`, and pass an array"
        return unchecked(span, span, message, help, part(found, 1), f": {UNKNOWN}")
    if found := written(C_DECLARATOR):
        return respelt(
            spot, span, "a type follows its name", part(found, "name"), ": ", c_type(found)
        )
    return None


@HABITS.on(rf"(?:\bmove\s*)?\|([\w\s,:&<>()?]*)\|(?:\s*->\s*({TYPE}))?")
@HABITS.on(r"\blambda\b([\w ,]*):()")
@HABITS.on(rf"\(((?:\s*{NAME}\s*(?::[^(),]++)?,?)*+)\)(?:\s*(?::|->)\s*({TYPE}))?\s*=>")
def _closure(spot: Spot, found: Match) -> Habit | None:
    start = found.start()
    if found.end() < spot.failure or (found[0][0] == "|" and spot.failure > start):
        return None
    before = spot.code[:start].rstrip()
    if not before.endswith(("(", ",", "=", "return", ":")) or spot.expects(start) != "value":
        return None
    parameters = [_closure_parameter(spot, each) for each in parts(spot.code, *found.span(1))]
    result = translated(spot, part(found, 2)) if found[2] else UNKNOWN
    head: list[Piece] = ["function(", *joined(parameters, ", "), ") -> ", result]
    body = expression_after(spot.code, found.end())
    changes = [put(found.span(), *head)]
    if not spot.code.startswith("{", body.start):
        changes = [put((start, body.start), *head, " { "), put((body.end, body.end), " }")]
    message = "a closure is written with `function`, and says its types"
    help = f"write `{spot.shown(*head)} {{ … }}`".replace(": …", ": T").replace("-> …", "-> R")
    is_typed = not any(UNKNOWN in piece for piece in head if isinstance(piece, str))
    return Habit(found.span(), message, help, changes, "Write with `function`" * is_typed)


def _closure_parameter(spot: Spot, span: Span) -> list[Piece]:
    colon = spot.code.find(":", *span)
    names = names_in(spot.code, span[0], span[1] if colon < 0 else colon)
    type = UNKNOWN if colon < 0 else translated(spot, trimmed(spot.code, colon + 1, span[1]))
    return joined([[name, ": ", type] for name in names], ", ") or ["_: ", type]


@HABITS.on(rf"\b(throws|raises)\s+({TYPE})")
def _throws(spot: Spot, found: Match) -> Habit:
    message = f"a function's errors follow `error`, not `{found[1]}`"
    return respelt(spot, found.span(), message, "error ", part(found, 2))


@HABITS.on(r"(?<=\w)\s+(extends)\s+[\w.]+(?=\s*[,>])")
def _bound(spot: Spot, found: Match) -> Habit:
    help = "leave it out, or write `where T is Number` after the result type"
    return unchecked(found.span(1), found.span(), "a type parameter extends nothing", help)


@HABITS.on(rf"\bwhere\s+({NAME})\s*:[^{{}};]*(?=\{{)")
def _trait_bound(spot: Spot, found: Match) -> Habit | None:
    if spot.bracket_around(found.start()):
        return None
    help = f"write `where {found[1]} is Number`, or take a function that does the work"
    habit = unchecked(
        trimmed(spot.code, *found.span()), found.span(), "Ferrule has no traits", help
    )
    # What the body may do with such a type is unknown.
    return habit._replace(covers=(found.start(), len(spot.code)))


@HABITS.on(rf"\)\s*->\s*{TYPE}\s*(=>|=)\s*(?=[^\s{{])")
def _expression_body(spot: Spot, found: Match) -> Habit | None:
    value = expression_after(spot.code, found.end())
    if spot.bracket_around(found.start(1)) or spot.failure > found.start(1):
        return None
    span = found.start(1), value.end + spot.code.startswith(";", value.end)
    return respelt(spot, span, "a function's body stands in braces", "{ ", value, " }")


@HABITS.on(r"^[ \t]*(@(?!allow\b)[\w.]+)(?:\(.*\))?[ \t]*$")
def _decorator(spot: Spot, found: Match) -> Habit | None:
    if spot.bracket_around(found.start()) or "@allow".startswith(found[1]):
        return None
    help = 'remove it: the only attribute is `@allow(…)`, and a test is `test "name" { … }`'
    return unchecked(found.span(1), found.span(), "Ferrule has no decorators", help)
