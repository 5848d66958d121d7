"""Types as other languages write them."""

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
from ferrule.syntax.foreign.habits.tokens import NAME, group_end, parts, trimmed
from ferrule.syntax.foreign.type_names import TYPE_NAMES
from ferrule.syntax.foreign.writer import joined
from ferrule.syntax.source_map import Copy, Piece

HABITS = Recognisers()

TYPE = rf"{NAME}(?:\.{NAME})*(?:<[\w\s,<>?]*>)?\??"
_KNOWN = rf"(?:{'|'.join(filter(str.isidentifier, TYPE_NAMES))}|[iuf]\d+|usize|[A-Z]\w*)\b"
C_DECLARATOR = (
    r"(?:const\s+)?(?:struct\s+)?(?P<type>(?:unsigned\s+|long\s+)*"
    rf"{_KNOWN}"
    r"(?:<[\w\s,<>]*>)?)(?P<pointer>\s*\*+\s*|(?:\[\])?\s+)"
    rf"(?P<name>{NAME})(?:\[(?P<length>\w*)\](?P<inner>(?:\[\w+\])*))?"
)
"""A type and then a name, as in `unsigned int counts[4]`."""
GO_TYPE = rf"(?:\[\w*\]|map\[\w+\]|\*)*{TYPE}"
"""A type that may have Go's prefixes, as in `map[string][]int`."""
BARE_TYPE = rf"(?=[\[*]|map\[|{_KNOWN}){GO_TYPE}"
"""A `GO_TYPE` that can be told for a type with no `:` before it."""


def c_type(found: Match) -> str:
    """The type of a `C_DECLARATOR`. That of a pointer is unknown."""
    written = " ".join(found["type"].split())
    pointer, length = found["pointer"].strip(), found["length"]
    if written == "char" and (pointer == "*" or (not pointer and length == "")):
        written, pointer, length = "String", "", length if pointer else None
    if "*" in pointer:
        return UNKNOWN
    type = TYPE_NAMES.get(written, written)
    for inner in reversed(re.findall(r"\w+", found["inner"] or "")):
        type = f"Array<{type}, {inner}>"
    if length:
        return f"Array<{type}, {length}>"
    return f"View<{type}>" if pointer or length == "" else type


def go_type(spot: Spot, type: Copy) -> list[Piece]:
    """A `GO_TYPE`. That of a pointer or a map is unknown: the one has no equal, and the other
    needs an import."""
    prefix = re.compile(r"\[(\w*)\]|map\[|\*").match(spot.code, *type)
    if prefix is None:
        return [translated(spot, type)]
    if prefix[1] is None:
        return [UNKNOWN]
    element = go_type(spot, Copy(prefix.end(), type.end))
    return (
        ["Array<", *element, ", ", part(prefix, 1), ">"] if prefix[1] else ["View<", *element, ">"]
    )


def translated(spot: Spot, type: Copy) -> Piece:
    """A type, under its name in Ferrule if it has another language's."""
    return TYPE_NAMES.get(spot.code[type.start : type.end], type)


@HABITS.on(rf"({TYPE})((?:\[\w*\])+)")
def _array_suffix(spot: Spot, found: Match) -> Habit | None:
    if spot.failure != found.end(1) or spot.expects(found.start()) != "type":
        return None
    if found[1].lower() in ("list", "optional", "set", "array", "vec", "view", "maybe"):
        return None
    pieces = [translated(spot, part(found, 1))]
    for length in re.findall(r"\[(\w*)\]", found[2]):
        pieces = ["Array<", *pieces, f", {length}>"] if length else ["View<", *pieces, ">"]
    message = "a sequence's type is `View<T>`, `Array<T, n>` or, to grow, `Vec<T>`"
    habit = respelt(spot, found.span(), message, *pieces)
    if re.search(r"\.(?:push|pop|append)\(", spot.code) and "[]" in found[2]:
        help = "write `Vec<T>`, after `import std.collections { Vec };`"
        return unchecked(found.span(), found.span(), message, help, UNKNOWN)
    return habit


@HABITS.on(rf"\b({NAME})\[")
def _square_arguments(spot: Spot, found: Match) -> Habit | None:
    if spot.failure != found.end(1) or spot.expects(found.start()) != "type":
        return None
    span = found.start(), group_end(spot.code, found.end(1))
    if found[1] == "map" and (whole := re.compile(GO_TYPE).match(spot.code, found.start())):
        span = whole.span()
    example = {"list": "View<i32>", "dict": "HashMap<String, i32>", "optional": "i32?"}
    example["map"] = example["dict"]
    help = f"write them as in `{example.get(found[1].lower(), f'{found[1]}<i32>')}`"
    return unchecked(span, span, "a type's arguments stand between `<` and `>`", help, UNKNOWN)


@HABITS.on(r"(&\s*(mut\s+)?)?\[")
def _bracketed(spot: Spot, found: Match) -> Habit | None:
    if trimmed(spot.code, spot.failure, found.end()).start != found.start():
        return None
    if spot.expects(found.start()) != "type":
        return None
    span = found.start(), group_end(spot.code, found.end() - 1)
    members = parts(spot.code, found.end(), span[1] - 1, ";")
    if not members and (element := re.compile(TYPE).match(spot.code, span[1])):
        members, span = [part(element, 0)], (span[0], element.end())
    if not members or len(parts(spot.code, *members[0])) > 1:
        return None
    element_type = translated(spot, members[0])
    if len(members) > 1:
        message = "an array's type is written `Array<T, n>`"
        habit = respelt(spot, span, message, "Array<", element_type, ", ", members[1], ">")
    else:
        opening = "View<mut " if found[2] else "View<"
        habit = respelt(
            spot, span, "a slice's type is written `View<T>`", opening, element_type, ">"
        )
    return habit._replace(covers=span)


@HABITS.on(rf"\b({NAME})\s*:\s*(&\s*mut\s+)(?!\[)")
def _mutable_reference(spot: Spot, found: Match) -> Habit | None:
    if spot.bracket_around(found.start()) != "(":
        return None
    message = "Ferrule has no `&mut`: a parameter that is changed is `inout`"
    changes = [put((found.start(),) * 2, "inout "), put(found.span(2))]
    help = f"write `inout {found[1]}: …`, and `inout` before the argument too"
    return Habit(trimmed(spot.code, *found.span(2)), message, help, changes, "Change to `inout`")


@HABITS.on(rf"&\s*(?:'\w+\s+)?(?:mut\s+)?(?:(str)\b|(?={NAME}|\())")
def _reference(spot: Spot, found: Match) -> Habit | None:
    if spot.failure > found.start() or spot.expects(found.start()) != "type":
        return None
    message = "Ferrule has no references: a value is passed as it is"
    habit = respelt(spot, found.span(), message, "String" if found[1] else "")
    return habit._replace(span=trimmed(spot.code, *found.span()))


@HABITS.on(r"<\s*'\w+\s*>")
def _lifetime(spot: Spot, found: Match) -> Habit:
    habit = respelt(spot, found.span(), "Ferrule has no lifetimes")
    return habit._replace(covers=(found.start(), len(spot.code.partition("{")[0])))


@HABITS.on(rf"({TYPE})\s*\|\s*(null|undefined|None)\b")
def _nullable(spot: Spot, found: Match) -> Habit | None:
    if spot.expects(found.start()) != "type":
        return None
    message = "a type that may hold nothing is written `T?`"
    return respelt(spot, found.span(), message, translated(spot, part(found, 1)), "?")


@HABITS.on(rf"""(?:{TYPE}|"Q*"|'Q*')(?:\s*\|\s*(?:{TYPE}|"Q*"|'Q*'))+|"Q*"(?=\s*[,;}}])""")
def _anonymous_union(spot: Spot, found: Match) -> Habit | None:
    if not spot.has_all_braces:
        return None  # It may be the next variant, after a field list that isn't closed.
    before = spot.code[: found.start()].rstrip()
    is_declared = before.endswith("=") and found[0][0] in "\"'"
    if not (is_declared or before.endswith((":", "->"))) or spot.expects(found.start()) != "type":
        return None
    message = "a union is declared with `type`, and its variants are names"
    help = "write `type Value = | Number { value: i32 } | Missing;`"
    return unchecked(found.span(), found.span(), message, help, UNKNOWN)


@HABITS.on(rf"\b{NAME}(\?)\s*:\s*{TYPE}(?=\s*[,;)}}])")
def _optional_name(spot: Spot, found: Match) -> Habit | None:
    if spot.failure != found.start(1):
        return None
    changes = [put(found.span(1)), put((found.end(),) * 2, "?")]
    message = "the `?` of a value that may be absent follows its type"
    return Habit(found.span(1), message, "write `name: T?`", changes, "Move the `?`")


@HABITS.on(r"\b(?:(?:impl|dyn)\s+)?(?:fn|func|function|Fn|FnMut|FnOnce)\s*(?=\()")
def _function_keyword(spot: Spot, found: Match) -> Habit | None:
    if spot.failure < found.start() - 2 or spot.expects(found.start()) != "type":
        return None
    habit = respelt(
        spot, found.span(), "a function's type has no keyword", help="write `(A, B) -> R`"
    )
    end = group_end(spot.code, found.end())
    if not spot.code[end:].lstrip().startswith("->"):
        habit.stand_in.append(put((end, end), " -> Unit"))
    return habit


@HABITS.on(rf"\(([^()]*)\)\s*=>\s*({TYPE})")
def _arrow_type(spot: Spot, found: Match) -> Habit | None:
    if spot.expects(found.start()) != "type":
        return None
    named = parts(spot.code, *found.span(1))
    types = [trimmed(spot.code, max(spot.code.find(":", *n) + 1, n.start), n.end) for n in named]
    listed = joined([[translated(spot, each)] for each in types], ", ")
    message = "a function's type has `->`, and no names"
    return respelt(
        spot, found.span(), message, "(", *listed, ") -> ", translated(spot, part(found, 2))
    )


@HABITS.on(rf"\b(?:Box|Rc|Arc)<dyn\s[^<>]*>|\b(?:impl|dyn)\s+{TYPE}")
def _trait_type(spot: Spot, found: Match) -> Habit | None:
    if not spot.code[: found.start()].rstrip().endswith((":", "->", "<", ",")):
        return None
    help = "take a type parameter, a function, or a union of the kinds that you need"
    return unchecked(found.span(), found.span(), "Ferrule has no traits", help, UNKNOWN)
