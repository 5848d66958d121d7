"""Declarations of variables, and statements outside any function."""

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
    group_end,
    names_in,
    parts,
    starts_statement,
    trimmed,
    until,
)
from ferrule.syntax.foreign.habits.types import BARE_TYPE, C_DECLARATOR, TYPE, c_type, go_type
from ferrule.syntax.foreign.writer import joined
from ferrule.syntax.recovery.candidates import end_of_indented
from ferrule.syntax.source_map import Piece

HABITS = Recognisers()

_GLOBAL = "Ferrule has no global variables"
_GLOBAL_HELP = (
    "write `const` if it never changes; else declare it in `main`, and pass it as `inout`"
)


@HABITS.on(rf"^[ \t]*(?:pub\s+|export\s+)?(var|let\s+mut)\s+{NAME}")
def _global(spot: Spot, found: Match) -> Habit | None:
    if not spot.starts_declaration(found.start()):
        return None
    changes = [put(found.span(1), "const")]
    end = until(spot.code, found.end(), "=;")
    if spot.code.startswith(";", end):
        changes.append(put((end, end), f" = {UNKNOWN}"))
    if typed := re.compile(rf"[ \t]+({BARE_TYPE})").match(spot.code, found.end()):
        end = until(spot.code, typed.end(), ";\n")
        changes[1:] = [put((found.end(), end + spot.code.startswith(";", end)), f" = {UNKNOWN};")]
    return Habit(found.span(1), _GLOBAL, _GLOBAL_HELP, changes, is_global=True)


@HABITS.on(rf"(?<![\w.])(?:static\s+|final\s+)?{C_DECLARATOR}(?=\s*(?:=(?!=)|;|,))")
def _c_declaration(spot: Spot, found: Match) -> Habit | None:
    code = spot.code
    if not starts_statement(code, found.start()) or "\n" in found[0]:
        return None
    is_constant = bool(re.search(r"\b(?:const|final)\b", found[0]))
    is_global = not spot.bracket_around(found.start()) and not is_constant
    if is_global and not spot.starts_declaration(found.start()):
        return None
    keyword = "const " if is_constant or is_global else "var "
    pieces: list[Piece] = [keyword, part(found, "name"), ": ", c_type(found)]
    message = "a variable is declared with `var` or `const`, and its type follows its name"
    help = f"write `{spot.shown(*pieces)} = …;`"
    end = until(code, found.end(), ";\n")
    members = parts(code, found.start(), end)
    has_value = code[found.end() :].lstrip().startswith("=")
    habit = respelt(spot, found.span(), message, *pieces, help=help)
    if not has_value or len(members) > 1 or UNKNOWN in pieces:
        others = [name for each in members[1:] if (name := re.compile(NAME).search(code, *each))]
        pieces += [f" = {UNKNOWN}"]
        pieces += [
            piece for each in others for piece in ("; ", keyword, part(each, 0), f" = {UNKNOWN}")
        ]
        habit = unchecked(found.span(), (found.start(), end), message, help, *pieces)
    elif opener := re.compile(r"\s*=\s*\{(?!\s*\.?\w+\s*[:=])").match(code, found.end()):
        closer = group_end(code, opener.end() - 1)
        brackets = [put((opener.end() - 1, opener.end()), "["), put((closer - 1, closer), "]")]
        is_array = found["length"] is not None or "[" in found["pointer"]
        is_whole = found["length"] in (None, "", str(len(parts(code, opener.end(), closer - 1))))
        habit = habit._replace(stand_in=habit.stand_in + brackets)
        if not (is_array and is_whole):
            habit = unchecked(
                found.span(), (found.start(), closer), message, help, *pieces, f" = {UNKNOWN}"
            )
    if is_global:
        return habit._replace(message=_GLOBAL, help=_GLOBAL_HELP, fix="", is_global=True)
    return habit


@HABITS.on(rf"\b((?:var|const)\s+mut|val|auto|mut|local|final)\s+(?={NAME}\s*[:=])")
def _other_keyword(spot: Spot, found: Match) -> Habit | None:
    if not starts_statement(spot.code, found.start()) or spot.bracket_around(found.start()) == "(":
        return None
    keyword = "const" if found[1] in ("val", "final") else "var"
    message = f"a name is declared with `const` or `var`, not `{spot.shown(part(found, 1))}`"
    return respelt(spot, found.span(1), message, keyword)


@HABITS.on(rf"\b(var|const)[ \t]+({NAME})[ \t]+({BARE_TYPE})[ \t]*(?=(=)(?!=)|;|$)")
def _type_without_colon(spot: Spot, found: Match) -> Habit | None:
    if spot.failure != found.end(2):
        return None
    span, type = (found.end(2), found.end(3)), go_type(spot, part(found, 3))
    message = "a variable's type follows `:`"
    help = f"write `{found[1]} {spot.shown(part(found, 2), ': ', *type)} = …;`"
    if found[4] and UNKNOWN not in type:
        return respelt(spot, span, message, ": ", *type, help=help)._replace(span=found.span(3))
    message += ", and it has a value from the start" * (not found[4])
    help = help.replace(": …", ": Type")
    return unchecked(
        found.span(3), span, message, help, ": ", *type, f" = {UNKNOWN}" * (not found[4])
    )


@HABITS.on(rf"\bvar\s+({NAME}(?:\s*,\s*{NAME})+)(?:\s*:\s*|[ \t]+)?(?:{BARE_TYPE})?[ \t]*(?=;|$)")
def _several_without_values(spot: Spot, found: Match) -> Habit:
    names = names_in(spot.code, *found.span(1))
    message = "each name has a declaration of its own, and a value from the start"
    help = f"write `var {spot.shown(names[0])} = …;`, and so on"
    declared = joined([["var ", name, f" = {UNKNOWN}"] for name in names], "; ")
    return unchecked(found.span(1), found.span(), message, help, *declared)


@HABITS.on(rf"\b(?:var|const|let)\s+{NAME}\[(\w+)\](?:\s*:\s*({TYPE}))?")
def _length_after_name(spot: Spot, found: Match) -> Habit:
    whole = found.start(1) - 1, until(spot.code, found.end(), ";\n")
    message = "an array's length is a part of its type"
    help = f"write `: Array<{found[2] or 'T'}, {found[1]}> = [item; {found[1]}];` after the name"
    return unchecked((whole[0], found.end(1) + 1), whole, message, help, f" = {UNKNOWN}")


@HABITS.on(r"^(const|var)\s*\((?=[ \t]*\n)")
def _group(spot: Spot, found: Match) -> Habit:
    end = group_end(spot.code, found.end() - 1)
    lines = parts(spot.code, found.end(), end - 1, ";\n")
    names = [name for line in lines for name in names_in(spot.code, *line)[:1]]
    declared = [piece for name in names for piece in ("const ", name, f" = {UNKNOWN}; ")]
    help = "write `const NAME = …;` for each; for `iota`, write a union: `type Kind = | A | B;`"
    message = "each name has a declaration of its own"
    habit = unchecked(found.span(), (found.start(), end), message, help, *declared)
    return habit._replace(is_global=found[1] == "var")


@HABITS.on(rf"\bvar\s+{NAME}\s*:\s*({TYPE})(?=;)")
def _typed_without_value(spot: Spot, found: Match) -> Habit:
    help = f"write `{spot.shown(part(found, 0))} = …;`; an `if` or a `match` can give the value"
    changes = [put((found.end(),) * 2, f" = {UNKNOWN}")]
    return Habit(found.span(1), "expected `=` and a value", help, changes, code="syntax-error")


@HABITS.on(rf"\b(let(?:\s+mut)?)\s+({NAME})\s*(?::[^=;\n]*)?(?=;)")
def _without_value(spot: Spot, found: Match) -> Habit:
    message = "a variable is declared with `var`, and has a value from the start"
    help = f"write `var {found[2]} = …;`; an `if` or a `match` can give the value"
    changes = [put(found.span(1), "var"), put((found.end(),) * 2, f" = {UNKNOWN}")]
    return Habit(found.span(), message, help, changes)


@HABITS.on(rf"\b(var|const|let)\s+{NAME}\s*=[^;\n]*?(,)\s*(?={NAME}\s*=)")
def _several(spot: Spot, found: Match) -> Habit | None:
    if spot.failure != found.start(2):
        return None
    message, help = "each name has a declaration of its own", f"start the next with `{found[1]}`"
    return respelt(spot, found.span(2), message, f"; {found[1]}", help=help)


@HABITS.on(rf"^(?:(?:if|for|while|match)\b|({NAME})(?:\s*:[^=\n]+)?\s*=(?!=)|[\w.]+!?\()")
def _outside_a_function(spot: Spot, found: Match) -> Habit | None:
    code = spot.code
    if spot.failure > found.start() or not spot.starts_declaration(found.start()):
        return None
    if found[1]:
        message = "a name at the top of a file is declared with `const`"
        end = trimmed(code, found.end(), until(code, found.end(), ";\n")).end
        changes = [
            put((found.start(),) * 2, "const "),
            put((end, end), ";" * (code[end : end + 1] != ";")),
        ]
        help = f"write `const {found[1]} = …;`"
        return Habit(found.span(1), message, help, changes, is_global=True)
    end = max(until(code, found.start(), "\n"), end_of_indented(code, found.start()))
    message = "a statement stands in a function"
    help = "put it in `function main() effects [io] { … }`, which runs by itself"
    habit = unchecked(found.span(), (found.start(), end), message, help)
    return habit._replace(topic="statement")
