"""`enum`, `struct`, `interface`, `class`, `trait` and `impl`."""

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
    group_end,
    parts,
    starts_statement,
    trimmed,
)
from ferrule.syntax.foreign.habits.types import BARE_TYPE, C_DECLARATOR, c_type, go_type
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.recovery.candidates import end_of_indented
from ferrule.syntax.source_map import Copy, Piece

HABITS = Recognisers()

_HEAD = rf"\s+(?P<name>{NAME})(?:<[^{{;]*>)?"
_MODIFIER = r"(?:pub|public|private|readonly)\s+"
_RECORD_HELP = "write `type {} = {{ field: Type }};`"
_METHOD_HELP = "write a function that takes the value, as in `function area(shape: {}) -> f64`"


def _braces(spot: Spot, found: Match) -> tuple[int, int, int]:
    """The offsets of the `{` that ends `found`, of its `}`, and after any `;` that follows."""
    end = group_end(spot.code, found.end() - 1)
    return found.end() - 1, end - 1, end + spot.code.startswith(";", end)


def _opaque(found: Match, end: int, message: str, help: str) -> Habit:
    stand_in: list[Piece] = ["type ", part(found, "name"), f" = {UNKNOWN};"]
    return unchecked(found.span(1), (found.start(), end), message, help, *stand_in)


def _is_local(spot: Spot, found: Match) -> bool:
    return bool(spot.bracket_around(found.start()))


@HABITS.on(r"\b(typedef)\s+(struct|enum)\s*\w*\s*\{")
def _typedef_body(spot: Spot, found: Match) -> Habit | None:
    opener, closer, _ = _braces(spot, found)
    name = re.compile(rf"\s*({NAME})\s*;").match(spot.code, closer + 1)
    if name is None:
        return None
    head = put((found.start(), opener), "type ", part(name, 1), " ")
    if found[2] == "enum":
        return _union(spot, found, name[1], head, name.end())
    return _record(spot, found, name[1], head, name.end(), "struct")


@HABITS.on(rf"\b(typedef)\s+{C_DECLARATOR}\s*;")
def _typedef(spot: Spot, found: Match) -> Habit:
    message = "a type is named with `type`, not `typedef`"
    return respelt(
        spot, found.span(), message, "type ", part(found, "name"), " = ", c_type(found), ";"
    )


@HABITS.on(rf"\b(?:const\s+(?=enum))?(enum|struct|interface){_HEAD}\s*\{{")
def _declaration(spot: Spot, found: Match) -> Habit | None:
    end = _braces(spot, found)[2]
    if _is_local(spot, found):
        message = f"Ferrule has no `{found[1]}`, and a type is declared outside any function"
        shape = "write `type {} = | A | B;`" if found[1] == "enum" else _RECORD_HELP
        help = shape.format(found["name"])
        return unchecked(found.span(1), (found.start(), end), message, help)._replace(
            covers=(found.start(), len(spot.code))
        )
    head = put((found.start(), found.end(1)), "type")
    if found[1] == "enum":
        habit = _union(spot, found, found["name"], head, end)
    else:
        habit = _record(spot, found, found["name"], head, end, found[1])
    # Every value can be compared, cloned and printed.
    derived = re.compile(r"#\[derive\b[^\]\n]*\]\s*").finditer(spot.code, 0, found.start())
    return habit._replace(stand_in=[*[put(each.span()) for each in derived], *habit.stand_in])


@HABITS.on(rf"\btype{_HEAD}\s+(?P<word>struct|interface)\s*\{{")
def _keyword_after_name(spot: Spot, found: Match) -> Habit:
    end = _braces(spot, found)[2]
    head = put((found.start("word"), found.end() - 1))
    return _record(spot, found, found["name"], head, end, found["word"])._replace(
        span=found.span("word")
    )


@HABITS.on(rf"\b(type){_HEAD}\s*\{{\s*\w+\s*:")
def _without_equals(spot: Spot, found: Match) -> Habit:
    opener = spot.code.index("{", found.start())
    message, help = "a record's fields follow `=`", _RECORD_HELP.format(found["name"])
    changes = [put((opener, opener), "= ")]
    return Habit((opener, opener + 1), message, help, changes, "Write as a record")


@HABITS.on(rf"^(?:pub\s+)?type\s+({NAME})[ \t]+({BARE_TYPE})[ \t]*(?:;|$)")
def _alias(spot: Spot, found: Match) -> Habit:
    span, type = (found.start(2), found.end()), go_type(spot, part(found, 2))
    return respelt(spot, span, "a type's definition follows `=`", "= ", *type, ";")


@HABITS.on(rf"\btype{_HEAD}\s*=\s*\{{")
def _members(spot: Spot, found: Match) -> Habit | None:
    """TypeScript's `;` between fields, and its modifiers."""
    opener, closer, _ = _braces(spot, found)
    sign = re.compile(rf";|\b{_MODIFIER}(?=\w)").search(spot.code, opener, closer)
    if sign is None or not spot.has_all_braces:
        return None
    changes = _fields(spot, opener, closer)
    if changes is None:
        return None
    message = "a record's fields are separated by `,`, not `;`"
    if sign[0] != ";":
        message = f"a field has no `{sign[0].strip()}`: it is as open as its record"
    span, help = trimmed(spot.code, *sign.span()), _RECORD_HELP.format(found["name"])
    return Habit(span, message, help, changes, "Write as a record", covers=(opener, closer))


def _union(spot: Spot, found: Match, name: str, head: Change, end: int) -> Habit:
    code = spot.code
    opener, closer, _ = _braces(spot, found)
    variants = parts(code, opener + 1, closer)
    message = "Ferrule has no `enum`: a union is declared with `type`"
    names = [re.split(r"\W", spot.text[slice(*each)])[0] for each in variants[:3]] or ["A", "B"]
    help = f"write `type {name} = | {' | '.join(names)}{' | …' * (len(variants) > 3)};`"
    whole = found.start(), end
    if not variants:
        return Habit(found.span(1), message, help, [head, put((opener, end), f"= {UNKNOWN};")])
    changes = [head, put((opener, opener + 1), "=")]
    has_values = False
    for variant in variants:
        valued = re.compile(r"\w+(\s*=.*)", re.DOTALL).fullmatch(code, *variant)
        has_values |= valued is not None
        comma = re.compile(r"\s*,").match(code, variant.end)
        tail = valued.start(1) if valued else variant.end, comma.end() if comma else variant.end
        changes += [put((variant.start,) * 2, "| "), put(tail, ";" * (variant == variants[-1]))]
    last = changes[-1].end
    changes.append(put((closer if spot.comments_in(last, closer) else last, end)))
    if has_values:
        help += ", and a function that matches on it to give each variant's number"
    title = "" if has_values else "Write as a union"
    return Habit(found.span(1), message, help, changes, title, covers=whole)


def _record(spot: Spot, found: Match, name: str, head: Change, end: int, word: str) -> Habit:
    opener, closer, _ = _braces(spot, found)
    message = f"Ferrule has no `{word}`: a record is declared with `type`"
    help = _RECORD_HELP.format(name)
    whole = found.start(), end
    fields = _fields(spot, opener, closer)
    if fields is None:
        help += ", and functions that take it" * ("(" in spot.code[opener:closer])
        stand_in = [head, put((opener, end), f"= {UNKNOWN};")]
        return Habit(found.span(1), message, help, stand_in, covers=whole)
    changes = [head, put((opener, opener), "= "), put((closer + 1, end), ";"), *fields]
    return Habit(found.span(1), message, help, changes, "Write as a record", covers=whole)


def _fields(spot: Spot, opener: int, closer: int) -> list[Change] | None:
    """The changes that make fields of the members in braces, or None if one is something else."""
    members = parts(spot.code, opener + 1, closer, ",;\n")
    changes: list[Change] = []
    for member in members:
        field = _field(spot, member, member == members[-1])
        if field is None:
            return None
        changes += field
    return changes


def _field(spot: Spot, member: Copy, is_last: bool) -> list[Change] | None:
    code = spot.code
    ending: Span = member.end, member.end + code.startswith((";", ","), member.end)
    is_inline = is_last and code[ending[1] :].lstrip(" ").startswith("}")
    comma = put(ending, "" if is_inline else ",")
    typed = re.compile(rf"({_MODIFIER})?{NAME}(\??)\s*:").match(code, *member)
    if typed:
        changes = [put(typed.span(1))] if typed[1] else []
        if typed[2]:
            changes += [put(typed.span(2)), put((member.end, member.end), "?")]
        return [*changes, comma]
    # `Point Origin` reads both ways. C ends it with `;`, and Go with the line.
    bare = re.compile(rf"({NAME})[ \t]+({BARE_TYPE})").fullmatch(code, *member)
    if bare and not (code.startswith(";", member.end) and re.fullmatch(C_DECLARATOR, bare[0])):
        return [put((bare.end(1), member.end), ": ", *go_type(spot, part(bare, 2))), comma]
    if declared := re.compile(C_DECLARATOR).fullmatch(code, *member):
        return [put(member, part(declared, "name"), ": ", c_type(declared)), comma]
    return None


@HABITS.on(rf"\b(struct){_HEAD}\s*(?:\([^;]*\))?\s*;")
def _tuple_struct(spot: Spot, found: Match) -> Habit | None:
    message = "Ferrule has no `struct`: a record is declared with `type`, and names its fields"
    return _opaque(found, found.end(), message, _RECORD_HELP.format(found["name"]))


@HABITS.on(rf"\b(?:abstract\s+)?(class|trait|interface|union){_HEAD}[^{{;\n]*?\s*(?:\{{|:[ \t]*$)")
def _class(spot: Spot, found: Match) -> Habit | None:
    if _is_local(spot, found):
        return None
    is_braced = found[0].endswith("{")
    end = _braces(spot, found)[2] if is_braced else end_of_indented(spot.code, found.start())
    name = found["name"]
    message = f"Ferrule has no `{found[1]}`: data is a record or a union, and functions take it"
    help = f"{_RECORD_HELP.format(name)} and `function describe(value: {name}) -> String {{ … }}`"
    if found[1] in ("trait", "union"):
        help = (
            f"list the kinds in a union, `type {name} = | A | B;`, and `match` on it in a function"
        )
    return _opaque(found, end, message, help)


@HABITS.on(
    rf"\b(impl)(?:<[^>]*>)?\s+(?:[\w:<>]+\s+for\s+)?(?P<name>{NAME})[^{{;]*\{{(?!\s*\w+\s*:)"
)
def _impl(spot: Spot, found: Match) -> Habit | None:
    """Its functions are declared as `Type.name`, which keeps their callers silent."""
    if not starts_statement(spot.code, found.start()):
        return None
    opener, closer, end = _braces(spot, found)
    declared: list[Piece] = []
    for function in re.compile(rf"\b(?:fn|function)\s+({NAME})").finditer(
        spot.code, opener, closer
    ):
        declared += [
            f"const {found['name']}.",
            trimmed(spot.code, *function.span(1)),
            f" = {UNKNOWN}; ",
        ]
    message = "Ferrule has no `impl` with methods: a function stands on its own"
    help = _METHOD_HELP.format(found["name"])
    return unchecked(found.span(1), (found.start(), end), message, help, *declared)
