"""Operators, macros and arguments that Ferrule lacks, or spells otherwise."""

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
    expression_after,
    group_end,
    operand_after,
    operand_before,
    parts,
    starts_statement,
    trimmed,
    until,
)
from ferrule.syntax.foreign.habits.types import TYPE
from ferrule.syntax.foreign.type_names import TYPE_NAMES
from ferrule.syntax.source_map import Copy, Piece, StandIn

HABITS = Recognisers()

_NUMBER = re.compile(r"[iu](?:8|16|32|64|128)|usize|f32|f64|Char").fullmatch
_OPERATORS = {"and": "&&", "or": "||", "<>": "!=", "=<": "<=", "mod": "%", "xor": "^"}
_ENDS_OPERAND = re.compile(r"\s*(?:[;,)\]}{]|&&|\|\||(?:and|or)\b|\Z)").match
_NEW = {
    **dict.fromkeys(["Map", "HashMap"], "write `HashMap.new<K, V>()`, from `std.collections`"),
    **dict.fromkeys(["Array", "ArrayList", "Vec"], "write `Vec.new<T>()`, from `std.collections`"),
    "Set": "write `HashMap.new<T, Bool>()`, from `std.collections`",
}


def _fails_at(spot: Spot, found: Match, group: int = 0) -> bool:
    """Whether parsing fails at this very token, so that it is no part of valid code."""
    return spot.failure <= found.start(group)


@HABITS.on(rf"\bas\s+({TYPE})")
def _cast(spot: Spot, found: Match) -> Habit | None:
    value = operand_before(spot.code, found.start())
    if value is None or not _fails_at(spot, found):
        return None
    if sign := re.search(
        r"(?:^|[=(,\[]|\breturn)\s*([-!])$", spot.code[max(value.start - 40, 0) : value.start]
    ):
        value = Copy(value.start - len(sign[1]), value.end)
    if found[1] == "const":
        return respelt(spot, (value.end, found.end()), "a value needs no `as const`")
    type, span = TYPE_NAMES.get(found[1], found[1]), (value.start, found.end())
    if not _NUMBER(type):
        help = 'only numbers are cast, as in `i64(n)`; `format("{}", n)` makes a string'
        return unchecked(found.span(), span, "Ferrule has no `as`", help, f"{UNKNOWN}(", value, ")")
    if spot.code[value.start] == "(" and group_end(spot.code, value.start) == value.end:
        value = Copy(value.start + 1, value.end - 1)
    call: list[Piece] = [f"{type}(", value, StandIn(")", *found.span())]
    habit = respelt(spot, span, "a cast is written as a call, not with `as`", *call)
    again = re.compile(r"\s+as\b").match(spot.code, found.end())
    if not type.startswith("f"):  # Rust clamps a float that doesn't fit, and Ferrule traps.
        habit = habit._replace(unless_float=value)
    return habit._replace(span=found.span(), covers=again.span() if again else None)


@HABITS.on(r"(?<![\w)\]>])\(([\w ]+)\)\s*(?=\w)")
def _c_cast(spot: Spot, found: Match) -> Habit | None:
    type, value = TYPE_NAMES.get(found[1], found[1]), operand_after(spot.code, found.end())
    if value is None or not _NUMBER(type):
        return None
    span = found.start(), value.end
    return respelt(spot, span, "a cast is written as a call", f"{type}(", value, ")")


@HABITS.on(r"\?\?=")
def _default_assignment(spot: Spot, found: Match) -> Habit | None:
    target, value = (
        operand_before(spot.code, found.start()),
        expression_after(spot.code, found.end()),
    )
    if target is None:
        return None
    rewrite = spot.shown("if ", target, " == null { ", target, " = Some { value: ", value)
    whole, help = (target.start, value.end), f"write `{rewrite} }}; }}`"
    return unchecked(found.span(), whole, "Ferrule has no `??=`", help, UNKNOWN)


@HABITS.on(rf"\(\s*({NAME})\s*(:=)")
def _walrus(spot: Spot, found: Match) -> Habit | None:
    head = re.compile(r"\b(?:if|while)\b[^;{}]*\Z").search(spot.code, 0, found.start())
    if head is None or spot.code[: head.start()].rstrip().endswith("else"):
        return None
    end = group_end(spot.code, found.start())
    value = trimmed(spot.code, found.end(), end - 1)
    help = f"write `{spot.shown('const ', part(found, 1), ' = ', value)};` on a line of its own"
    declared = put((head.start(),) * 2, "var ", part(found, 1), f" = {UNKNOWN}; ")
    changes = [declared, put((found.start(), end), UNKNOWN)]
    return Habit(found.span(2), "a name can't be declared inside an expression", help, changes)


@HABITS.on(r"(?<=\s)>>>(?=\s)")
def _unsigned_shift(spot: Spot, found: Match) -> Habit:
    help = "write `>>`, which shifts zeros into an unsigned number"
    habit = respelt(spot, found.span(), "Ferrule has no `>>>`", ">>", help=help)
    return habit._replace(applicability="manual")


@HABITS.on(r"\?\?")
def _default(spot: Spot, found: Match) -> Habit | None:
    value, rest = operand_before(spot.code, found.start()), expression_after(spot.code, found.end())
    if value is None or rest.start == rest.end or not _fails_at_or_in(spot, found):
        return None
    fallback = trimmed(spot.code, rest.start, min(rest.end, until(spot.code, rest.start + 1, "{")))
    habit = respelt(
        spot, (value.start, fallback.end), "Ferrule has no `??`", value, ".value_or(", fallback, ")"
    )
    # An argument is worked out even if it isn't needed.
    is_simple = re.fullmatch(r"""-?[\w."']+""", spot.code[slice(*fallback)])
    return habit._replace(span=found.span(), applicability="safe" if is_simple else "manual")


def _fails_at_or_in(spot: Spot, found: Match) -> bool:
    return spot.failure < found.end()


@HABITS.on(r"\?(?=\.\w)")
def _chain(spot: Spot, found: Match) -> Habit | None:
    value, rest = (
        operand_before(spot.code, found.start()),
        operand_after(spot.code, found.end() + 1),
    )
    if value is None or rest is None:
        return None
    shown = spot.shown(value)
    help = f"write `if {shown} != null {{ {shown}.{spot.shown(rest)} }} else {{ … }}`"
    if spot.code[value.end - 1] == ")":
        help = f"to pass on an error, write `(check {shown}).…`; for a `T?`, `match` on it"
    stand_in = [put((value.start,) * 2, f"{UNKNOWN}("), put(found.span(), ")")]
    covers = found.start(), expression_after(spot.code, found.end()).end
    return Habit(
        (found.start(), found.end() + 1), "Ferrule has no `?.`", help, stand_in, covers=covers
    )


@HABITS.on(r"(?<=[\w)\]])\?(?=\s*(?:[;,)\]}{]|[-+*/%<>=!&|]+ |$))")
def _question_mark(spot: Spot, found: Match) -> Habit | None:
    value = operand_before(spot.code, found.start())
    if value is None or spot.failure < found.end() or spot.expects(value.start) != "value":
        return None
    message = "Ferrule has no `?` after a value: `check` passes an error on"
    habit = respelt(spot, (value.start, found.end()), message, "check ", value)
    return habit._replace(span=found.span())


@HABITS.on(r"(?<=[\w)\]])!(?=[.;,)]| [-+*/])")
def _non_null(spot: Spot, found: Match) -> Habit:
    message = "Ferrule has no `!` after a value"
    help = 'write `.expect("why it is there")`, or test it against `null` first'
    value = operand_before(spot.code, found.start()) or Copy(found.start(), found.start())
    return unchecked(
        found.span(), (value.start, found.end()), message, help, f"{UNKNOWN}(", value, ")"
    )


@HABITS.on(r"\*\*=?")
def _power(spot: Spot, found: Match) -> Habit | None:
    base, exponent = operand_before(spot.code, found.start()), operand_after(spot.code, found.end())
    if base is None or exponent is None:
        return None
    is_assigned = found[0].endswith("=")
    call = f"{spot.shown(base)} = " * is_assigned + spot.shown("math.pow(", base, ", ", exponent)
    help = f"write `{call})`, after `import std.math;`"
    return Habit(
        found.span(),
        f"Ferrule has no `{found[0]}`",
        help,
        [put(found.span(), "=" if is_assigned else "*")],
        covers=(base.start, exponent.end),
    )


@HABITS.on(r"\bis\s+not\s+(?:None|null)\b")
def _is_not_none(spot: Spot, found: Match) -> Habit:
    return respelt(spot, found.span(), "a missing value is tested with `==` and `!=`", "!= null")


@HABITS.on(r"\b(not\s+)?in\b|\binstanceof\b")
def _membership(spot: Spot, found: Match) -> Habit | None:
    item, whole = operand_before(spot.code, found.start()), operand_after(spot.code, found.end())
    if item is None or whole is None or not _fails_at(spot, found):
        return None
    is_loop = starts_statement(spot.code, item.start) and spot.code[
        whole.end :
    ].lstrip().startswith("{")
    if (
        is_loop
        or re.search(r"\bfor\W*$", spot.code[: item.start])
        or spot.expects(item.start) != "value"
    ):
        return None
    help = (
        f"write `{spot.shown(whole, '.contains(', item)})` for a `Vec`,"
        " `.contains_key(…)` for a map, or `text.contains(…)` for a string"
    )
    if spot.code[whole.start] in "[(" and group_end(spot.code, whole.start) == whole.end:
        test, link = (" != ", " && ") if found[1] else (" == ", " || ")
        listed = parts(spot.code, whole.start + 1, whole.end - 1)
        tests = [spot.shown(item, test, each) for each in listed[:2]] + ["…"] * (len(listed) > 2)
        help = f"write `{link.join(tests)}`" if len(listed) > 1 else help
    if found[0] == "instanceof":
        help = f"write `if match {spot.shown(item)} {{ {spot.shown(whole)} {{ .. }} -> … }}`"
    message = f"`{' '.join(found[0].split())}` is no operator in Ferrule"
    return unchecked(found.span(), (item.start, whole.end), message, help, UNKNOWN)


@HABITS.on(r"\b(?:and|or|mod|xor)\b(?=\s+[^\s=])|<>|=<")
def _operator(spot: Spot, found: Match) -> Habit | None:
    if not _fails_at_or_in(spot, found) or starts_statement(spot.code, found.start()):
        return None
    symbol = _OPERATORS[found[0]]
    return respelt(spot, found.span(), f"Ferrule writes `{symbol}`, not `{found[0]}`", symbol)


@HABITS.on(r"\bnot\s+(?=\w)")
def _not(spot: Spot, found: Match) -> Habit | None:
    value = operand_after(spot.code, found.end())
    if value is None:
        return None
    message, span = "Ferrule writes `!`, not `not`", (found.start(), found.start() + 3)
    if _ENDS_OPERAND(spot.code, value.end):
        return respelt(spot, found.span(), message, "!")._replace(span=span)
    end = value.end
    while not _ENDS_OPERAND(spot.code, end):  # `not` binds less tightly than a comparison.
        end = group_end(spot.code, end) if spot.code[end] in "([" else end + 1
    return respelt(spot, (found.start(), end), message, "!(", Copy(value.start, end), ")")._replace(
        span=span
    )


@HABITS.on(r"\bif\b[^{};\n]*?\belse\b")
def _postfix_if(spot: Spot, found: Match) -> Habit | None:
    before = re.compile(r"(?:[^=!<>]=|\breturn\b|->|[(,])\s*((?:[^=(),;{}\n]|\([^()]*\))+?)\s+\Z")
    value = before.search(spot.code, max(found.start() - 200, 0), found.start())
    if value is None or not _fails_at(spot, found):
        return None
    condition = trimmed(spot.code, found.start() + 2, found.end() - 4)
    other = expression_after(spot.code, found.end())
    pieces: list[Piece] = ["if ", condition, " { ", part(value, 1), " } else { ", other, " }"]
    return respelt(
        spot, (value.start(1), other.end), "the condition of an `if` comes first", *pieces
    )


@HABITS.on(r"(&\s*mut\s+)|[&*](?=[A-Za-z_(\[])")
def _reference(spot: Spot, found: Match) -> Habit | None:
    span = trimmed(spot.code, *found.span())
    if found[1]:
        if spot.bracket_around(found.start()) != "(":
            help = "change the variable itself, or pass it to a function as `inout`"
            return Habit(span, "Ferrule has no references", help, [put(found.span())])
        message = "Ferrule has no `&mut`: an argument that is changed is `inout`"
        return respelt(spot, found.span(), message, "inout ")._replace(span=span)
    if not _fails_at(spot, found) or spot.expects(found.start()) not in ("value", "pattern"):
        return None
    message = f"Ferrule has no references, so a value needs no `{found[0]}`"
    help = "remove it; a function changes its caller's variable through an `inout` parameter"
    return respelt(spot, span, message, help=help)


@HABITS.on(r"(?<=[\w)\]])->(?=[A-Za-z_])")
def _arrow_field(spot: Spot, found: Match) -> Habit | None:
    if not _fails_at(spot, found):
        return None
    return respelt(spot, found.span(), "a field is read with `.`, not `->`", ".")


@HABITS.on(r"(\+\+|--)([A-Za-z_][\w.]*)|\b([A-Za-z_][\w.]*)(\+\+|--)(?=\s*[]),;<>=*/%])")
def _step(spot: Spot, found: Match) -> Habit | None:
    operator, name = found[1] or found[4], part(found, 2 if found[1] else 3)
    if found[1] and not _fails_at(spot, found):
        return None
    is_statement = starts_statement(spot.code, found.start())
    if found[4] and is_statement and spot.code[found.end() :].lstrip().startswith(";"):
        return None  # The grammar has this form.
    message = f"Ferrule has no `{operator}` to step a variable"
    pieces: list[Piece] = [name, " = ", name, f" {operator[0]} 1"]
    if is_statement and spot.code.startswith(";", found.end()):
        return respelt(spot, found.span(), message, *pieces)
    help = f"write `{spot.shown(*pieces)};` as a statement of its own"
    return unchecked(found.span(), found.span(), message, help, name)


@HABITS.on(r"\b(new|await|typeof|sizeof|delete|del|yield)[ \t]+(?=[A-Za-z_])")
def _keyword(spot: Spot, found: Match) -> Habit | None:
    word, value = found[1], operand_after(spot.code, found.end())
    if value is None:
        return None
    name = re.split(r"\W", spot.text[slice(*value)])[0]
    help = {
        "new": _NEW.get(name, f"write `{name} {{ field: value }}`"),
        "await": "a call gives its result directly",
        "typeof": "every type is known before the program runs; `match` tells variants apart",
        "sizeof": "`.len` counts the elements of an array",
        "yield": "return a `Vec` of the values",
    }.get(word, "`remove` takes an entry from a `Vec` or a `HashMap`; memory is freed for you")
    stand_in = value if word == "await" else UNKNOWN
    return unchecked(
        found.span(1), (found.start(), value.end), f"Ferrule has no `{word}`", help, stand_in
    )


@HABITS.on(r"(?<=[\w)\]])\[([^\[\]:;{?]*)(:)([^\[\];]*)\]")
def _slice(spot: Spot, found: Match) -> Habit | None:
    if not _fails_at(spot, found, 2):
        return None
    message = "a slice is written with `..`, not `:`"
    if "-" in (found[1][:1], found[3][:1]) or ":" in found[3]:
        help = "write `items[1..items.len - 1]`: there is no step, and no counting from the end"
        return unchecked(found.span(2), found.span(), message, help, f".{UNKNOWN}")
    return respelt(spot, found.span(), message, "[", part(found, 1), "..", part(found, 3), "]")


@HABITS.on(r"(?<=\w)(<[\w\s,<>?]*>)(?:\.|::)(\w+)(?=\()")
@HABITS.on(r"::(<[\w\s,<>?]*>)(?:::(\w+))?")
def _turbofish(spot: Spot, found: Match) -> Habit:
    message = "type arguments follow the function's name, as in `Vec.new<i32>()`"
    name: list[Piece] = [".", part(found, 2)] if found[2] else []
    return respelt(spot, found.span(), message, *name, part(found, 1))


@HABITS.on(rf"(?<=[(,])\s*({NAME}\s*:(?!:)\s*)")
def _named_argument(spot: Spot, found: Match) -> Habit | None:
    if spot.failure > found.end() or spot.code.count("(") != spot.code.count(")"):
        return None
    if spot.bracket_around(found.start(1)) != "(" or spot.expects(found.start(1)) != "value":
        return None
    message, span = (
        "arguments have no names: they go by position",
        trimmed(spot.code, *found.span(1)),
    )
    help = "leave the name out, or pass a record: `Name { field: value }`"
    return Habit(span, message, help, [put(found.span(1))], topic="named argument")


@HABITS.on(r"[\w)\]](?= {4,}$)")
def _floor_division(spot: Spot, found: Match) -> Habit | None:
    divisor = re.compile(r" *(//) ?(?:\d+|[\w.]+(?=[);]))[);]* *$", re.MULTILINE).match(
        spot.text, found.end()
    )
    if divisor is None:
        return None
    message = "`//` starts a comment: `/` divides integers, and rounds toward zero"
    return respelt(spot, divisor.span(1), message, "/")._replace(applicability="manual")
