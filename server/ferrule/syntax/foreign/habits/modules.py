"""Imports, and what else stands only at the top of a file in other languages."""

import re

from ferrule.source.text import line_end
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
from ferrule.syntax.foreign.habits.tokens import NAME, Span, group_end, names_in, trimmed
from ferrule.syntax.source_map import Copy, Piece

HABITS = Recognisers()

_IMPORT_MESSAGE = "an import is a module's path with dots, and then any names in braces"
_IMPORT_HELP = "write `import std.text;`, or `import shapes { Circle };` for names from shapes.fe"


def unknown_declarations(spot: Spot, names: list[Copy]) -> list[Piece]:
    """Declares each name as something of which nothing is known, so that its uses are silent."""
    pieces: list[Piece] = []
    for name in names:
        is_type = re.match(r"[A-Z](?:\w*[a-z]|$)", spot.code[name.start : name.end])
        keyword = "type " if is_type else "const "
        pieces += [keyword, name, f" = {UNKNOWN}; "]
    return pieces


def _import(spot: Spot, word: Span, whole: Span, message: str, names: list[Copy]) -> Habit:
    return unchecked(word, whole, message, _IMPORT_HELP, *unknown_declarations(spot, names))


@HABITS.on(r"#(?:include|pragma|ifn?def|endif)\b")
def _include(spot: Spot, found: Match) -> Habit:
    whole = found.start(), line_end(spot.code, found.start())
    help = f"`println` and `format` need no import; otherwise {_IMPORT_HELP}"
    habit = unchecked(
        found.span(), whole, f"Ferrule has no `{found[0]}`: a file uses `import`", help
    )
    return habit._replace(topic="preprocessor")


@HABITS.on(rf"(#define)[ \t]+({NAME})(\(?)(.*)")
def _define(spot: Spot, found: Match) -> Habit:
    message = "Ferrule has no `#define`: a constant is declared with `const`"
    value = trimmed(spot.code, *found.span(4))
    if found[3] or value.start == value.end:
        help = "write `const NAME = …;`, or a function"
        stand_in: list[Piece] = ["const ", part(found, 2), f" = {UNKNOWN};"]
        return unchecked(found.span(1), found.span(), message, help, *stand_in)
    span = found.start(), value.end
    habit = respelt(spot, span, message, "const ", part(found, 2), " = ", value, ";")
    return (
        habit
        if re.fullmatch(r'\s*[-\w."]+\s*', found[4])
        else habit._replace(applicability="manual")
    )


@HABITS.on(r"\b(use|using)\s+(?!error\b)((?:\w+(?:::|\.))*)(\{[^}]*\}|[\w ]+|\*);?")
def _use(spot: Spot, found: Match) -> Habit | None:
    if spot.bracket_around(found.start()) and "::" not in found[2]:
        return None
    message = f"Ferrule has `import`, not `{found[1]}`"
    names = names_in(spot.code, *found.span(3))
    if spot.bracket_around(found.start()):
        return unchecked(found.span(1), found.span(), message, "`import` at the top of the file")
    if found[2] == "std::collections::" and found[3] in ("HashMap", "{HashMap}"):
        return respelt(spot, found.span(), message, "import std.collections { ", names[0], " };")
    if found[2].endswith(".") and found[3].isidentifier() and found[0].endswith(";"):
        return respelt(spot, found.span(), message, "import ", Copy(found.start(2), found.end()))
    names = [each for each in names if spot.code[slice(*each)] not in ("as", "self", "namespace")]
    return _import(spot, found.span(1), found.span(), message, names)


@HABITS.on(r"""\b(import)\s*\{(?P<names>[\w\s,]+)\}\s*from\s*["'](?P<path>[^"'\n]*)["'];?""")
@HABITS.on(r"^(from)\s+(?P<path>[\w.]+)\s+import\s+(?P<names>[\w, ]+);?")
def _names_from(spot: Spot, found: Match) -> Habit | None:
    written = re.sub(r"^[./]+|\.(?:fe|js|ts)$", "", spot.text[slice(*found.span("path"))])
    path = re.sub("^(?=(?:math|text|collections)$)", "std.", written.replace("/", "."))
    if not re.fullmatch(rf"{NAME}(?:\.{NAME})*", path):
        return None
    names = trimmed(spot.code, *found.span("names"))
    habit = respelt(spot, found.span(), _IMPORT_MESSAGE, f"import {path} {{ ", names, " };")
    if written.startswith(("std.", "std/")):
        return habit._replace(span=found.span(1))
    # The other language's module may not be here, or may have other names.
    declared = _imported(spot, found.span("names"))
    return _import(spot, found.span(1), found.span(), _IMPORT_MESSAGE, declared)._replace(
        help=habit.help
    )


@HABITS.on(r"""\b(import)\s+([\w\s,{}*]+?)\s*\bfrom\s*(?:"Q*"|'[^'\n]*');?""")
@HABITS.on(r"^(from)\s+[\w.]+\s+import\s+([\w, *]+);?")
@HABITS.on(r"""\b(import)\s*\(()(?:\s*"Q*")+\s*\);?""")
@HABITS.on(r"\b(import)\s+[\w.]+\s+as\s+(\w+);?")
@HABITS.on(r"\b(import)\s+(?:\w+::)+(\{[^}]*\}|\w+);?")
@HABITS.on(r"""\b(import)\s+()(?:"Q*"|[\w.]+\.\*);?""")
def _other_import(spot: Spot, found: Match) -> Habit | None:
    names = _imported(spot, found.span(2))
    return _import(spot, found.span(1), found.span(), _IMPORT_MESSAGE, names)


def _imported(spot: Spot, listed: Span) -> list[Copy]:
    return [n for n in names_in(spot.code, *listed) if spot.code[slice(*n)] not in ("as", "type")]


@HABITS.on(rf"\b(mod|namespace|module)\s+({NAME})(?:\s*[;{{]|(?=[ \t]*(?:[\r\n]|\Z)))")
def _module(spot: Spot, found: Match) -> Habit:
    end = group_end(spot.code, found.end() - 1) if found[0].endswith("{") else found.end()
    message = f"Ferrule has no `{found[1]}`: each file is a module"
    help = f"put its code in {found[2]}.fe, and write `import {found[2]};`"
    stand_in = unknown_declarations(spot, [part(found, 2)])
    start = found.start()
    if tests := re.search(r"#\[cfg\(test\)\]\s*\Z", spot.code[:start]):
        start, help = tests.start(), 'write each test at the top of a file, as `test "name" { … }`'
    return unchecked(found.span(1), (start, end), message, help, *stand_in)


@HABITS.on(r"(?:(?<=\})|(?<=;)|\A)\s*(;)")
def _stray_semicolon(spot: Spot, found: Match) -> Habit | None:
    if spot.failure > found.start(1) or not spot.starts_declaration(found.start(1)):
        return None
    is_function = re.search(r"\b(?:function|fn|func)\s+\w", spot.code[: found.start()])
    after = (
        "a function" if is_function and spot.code[found.start() - 1] == "}" else "this declaration"
    )
    message = f"a stray `;` after {after}"
    changes = [put(found.span(1))]
    return Habit(found.span(1), message, "remove it", changes, "Remove `;`", code="syntax-error")
