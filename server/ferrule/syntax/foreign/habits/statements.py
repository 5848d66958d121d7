"""Loops, branches and jumps."""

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
from ferrule.syntax.foreign.habits.tokens import (
    NAME,
    Span,
    expression_after,
    group_end,
    parts,
    starts_statement,
    trimmed,
    until,
)
from ferrule.syntax.recovery.candidates import end_of_indented
from ferrule.syntax.source_map import Copy, Piece

HABITS = Recognisers()

_THREE_PARTS = "`for` walks a range or a collection: it has no form with three parts"
_COUNTING = re.compile(
    rf"\s*(?P<keyword>(?:\w+\s+)*)(?P<name>{NAME})(?:\s*:\s*(?P<type>\w+))?\s*=\s*(?P<low>[\w.]+)\s*;"
    r"\s*(?P=name)\s*<(?P<closed>=?)\s*"
    r"(?P<high>[\w.() +*/-]+?)\s*;\s*"
    r"(?:(?P=name)\s*(?:\+\+|\+=\s*1|=\s*(?P=name)\s*\+\s*1)|\+\+(?P=name))\s*"
)
_LOOP_VARIABLE = re.compile(
    rf"\s*(?P<keyword>(?:var|let(?:\s+mut)?|int|auto)\s+)?(?P<name>{NAME})\s*="
)


@HABITS.on(rf"\bfor(?:each)?\s*\(\s*(?:\w+\s+)?({NAME})\s*(?:\b(of|in)\b|:(?![^)]*;))")
def _for_each(spot: Spot, found: Match) -> Habit:
    end = group_end(spot.code, spot.code.index("(", found.start()))
    items = trimmed(spot.code, found.end(), end - 1)
    message = "a loop over elements is written `for item in items`, without parentheses"
    habit = respelt(spot, (found.start(), end), message, "for ", part(found, 1), " in ", items)
    # JavaScript's `in` walks the keys.
    return habit._replace(applicability="manual") if found[2] == "in" else habit


@HABITS.on(rf"\bfor\s+((?:const|let|var|mut)\s+)?{NAME}\s+(of|in)\b")
def _for_of(spot: Spot, found: Match) -> Habit | None:
    if not found[1] and found[2] == "in":
        return None
    name = trimmed(spot.code, found.end(1) if found[1] else found.start() + 3, found.start(2))
    message = "a loop over elements is written `for item in items`"
    return respelt(
        spot,
        found.span(),
        message,
        "for ",
        name,
        " in",
        help=f"write `for {spot.shown(name)} in …`",
    )


@HABITS.on(r"\bfor\s*\((?=[^;{}]*;)|\bfor (?=(?:var|let|int)\s[^;{}]*;)")
def _c_loop(spot: Spot, found: Match) -> Habit | None:
    code, start = spot.code, found.end()
    is_enclosed = found[0].endswith("(")
    inner_end = (
        group_end(code, start - 1) - 1
        if is_enclosed
        else trimmed(code, start, until(code, start, "{")).end
    )
    head = found.start(), inner_end + is_enclosed
    if code.count(";", start, inner_end) != 2:
        return None
    opener = trimmed(code, head[1], len(code)).start
    is_braced = code.startswith("{", opener)
    body = code[opener : group_end(code, opener) if is_braced else line_end(code, opener)]
    counting = _COUNTING.fullmatch(code, start, inner_end)
    is_own = counting and (counting["keyword"] or _is_new(code, counting, "name"))
    if counting and is_own and not _may_change(counting["name"], body):
        habit = _as_range(spot, head, counting, body)
        if not is_braced:
            end = until(code, opener, ";") + 1
            habit.stand_in.extend([put((opener, opener), "{ "), put((end, end), " }")])
        return habit._replace(applicability="manual") if not is_braced and "if" in body else habit
    declared = _LOOP_VARIABLE.match(code, start)
    if declared and not (declared["keyword"] or _is_new(code, declared, "name")):
        declared = None
    first, second = code.index(";", start), code.rindex(";", start, inner_end)
    is_plain = len(parts(code, start, inner_end)) == 1 and not re.search(
        r"(?:\+\+|--)\w", code[second:inner_end]
    )
    if (
        is_braced
        and is_plain
        and (declared or re.fullmatch(r"\s*(?:\w+\s*=.*)?", code[start:first]))
    ):
        # Go's form of this loop has a report and a fix of its own.
        setup: list[Piece] = [part(declared, "name"), " :="] if declared else []
        opening = put((found.start() + 3, declared.end() if declared else start), " ", *setup)
        return Habit(head, "", "", [opening, put((inner_end, head[1]))], is_reported=False)
    names = [
        part(each, 1)
        for each in re.compile(rf"({NAME})\s*(?::[^=]*)?=").finditer(code, start, first)
    ]
    variables = [piece for name in names for piece in ("var ", name, f" = {UNKNOWN}; ")]
    help = "write `for i in 0..n { … }`, or a `while` that steps at the end of its body"
    return unchecked(head, head, _THREE_PARTS, help, *variables, f"while {UNKNOWN}")


def _is_new(code: str, found: Match, group: str) -> bool:
    """Whether only loops have named this variable before, so that it was meant as the loop's."""
    before = code[: found.start(group)]
    first = re.search(rf"(?<![\w.]){found[group]}\b", before)
    return first is None or bool(re.search(r"\bfor\s*\(?\s*\Z", before[: first.start()]))


def _as_range(spot: Spot, head: Span, counting: Match, body: str) -> Habit:
    low: list[Piece] = [part(counting, "low")]
    limit, type = counting["high"], counting["type"]
    if type and not (type == "usize" and limit.endswith(".len")):
        low = [f"{type}(", *low, ")"]
    pieces = [
        "for ",
        part(counting, "name"),
        " in ",
        *low,
        f"..{counting['closed']}",
        part(counting, "high"),
    ]
    help = f"write `{spot.shown(*pieces)}`; for any other step, use `while`"
    habit = respelt(spot, head, _THREE_PARTS, *pieces, help=help)
    # A range is worked out once, and C's condition before each turn.
    may_move = re.search(r"\w\(", limit) or re.search(r"\bfunction\s*\(", spot.code)
    if may_move or any(_may_change(name, body) for name in re.findall(NAME, limit)):
        return habit._replace(applicability="manual")
    return habit


def _may_change(name: str, body: str) -> bool:
    """In doubt, it may."""
    changed = rf"\b{name}\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--|(?:\.\w+)+\s*(?:\(|=(?!=)))"
    return bool(re.search(rf"{changed}|(?:\+\+|--|inout\s+|mut\s+){name}\b", body))


@HABITS.on(r"\b(do|repeat)\s*\{")
def _do_while(spot: Spot, found: Match) -> Habit | None:
    end = group_end(spot.code, found.end() - 1)
    tail = re.compile(r"\s*(while|until)\b").match(spot.code, end)
    if tail is None:
        return None
    condition = expression_after(spot.code, tail.end())
    after = condition.end + spot.code.startswith(";", condition.end)
    message = f"Ferrule has no `{found[1]} … {tail[1]}`"
    help = "write `while true { … if !condition { break; } }`"
    changes = [put(found.span(1), f"while {UNKNOWN}"), put((end, after))]
    return Habit((found.start(), after), message, help, changes)


@HABITS.on(r"\b(elif|elsif|elseif)\b(?=\s*[\w(!])")
def _elif(spot: Spot, found: Match) -> Habit | None:
    if not spot.code[: found.start()].rstrip().endswith("}"):
        return None
    habit = respelt(spot, found.span(), f"Ferrule writes `else if`, not `{found[0]}`", "else if")
    head_end = until(spot.code, found.end(), "{\n")
    return habit if spot.failure <= found.end() else habit._replace(span=(found.start(), head_end))


@HABITS.on(r"^[ \t]*(if|while|for|match|else|try|with|function|fn)\b[^\n{]*(:)[ \t]*$")
def _indented_block(spot: Spot, found: Match) -> Habit | None:
    code = spot.code
    end = end_of_indented(code, found.start(), with_closer=False)
    if end <= found.end() or found[0].count("(") != found[0].count(")"):
        return None
    clause = re.compile(r"\s*\n(?=[ \t]*(?:elif|else|except|finally)\b[^\n{]*:)")
    while following := clause.match(code, end):
        end = end_of_indented(code, following.end(), with_closer=False)
    message = "a block stands in braces: `:` and indentation don't make one"
    help = f"write `{spot.shown(Copy(found.start(1), found.start(2)))} {{ … }}`"
    if found[1] in ("try", "with"):
        message, help = (
            f"Ferrule has no `{found[1]}`",
            "`match` on a call's result, or `check` it; `defer` cleans up",
        )
    if found[1] in ("function", "fn"):
        return unchecked(found.span(2), (found.start(2), end), message, help, f" {{ {UNKNOWN} }}")
    return unchecked(found.span(2), (found.start(1), end), message, help, "{}")


@HABITS.on(r"\b(?:if|while)\s*\(|\bfor \w+ in [^{};\n]+\n|\belse\s+(?!if\b)(?=\w)")
def _bare_body(spot: Spot, found: Match) -> Habit | None:
    code = spot.code
    start = group_end(code, found.end() - 1) if found[0].endswith("(") else found.end()
    body = trimmed(code, start, until(code, start, ";") + 1)
    if not re.fullmatch(r"\w[^{}\n]*;", code[slice(*body)]) or not spot.has_all_braces:
        return None
    if not code[spot.failure : body.start].isspace():
        return None
    message = "a body stands in braces, even if it is one statement"
    changes = [put((spot.failure, body.start), " { "), put((body.end, body.end), " }")]
    help = f"write `{{ {spot.shown(body)} }}`"
    # An `else` after this may belong to an `if` inside.
    is_sure = not re.search(r"\bif\b", code[slice(*body)])
    return Habit(body, message, help, changes, "Add the braces", "safe" if is_sure else "manual")


@HABITS.on(r"\b(throw|raise)[ \t]+(?=[\w\"'])")
def _throw(spot: Spot, found: Match) -> Habit:
    whole = found.start(), expression_after(spot.code, found.end()).end
    message = f"Ferrule has no `{found[1]}`: a function returns its error"
    help = 'write `return err Name { … };` and `error Name` after the result type, or `panic("…")`'
    ending = "" if spot.code[whole[1] :].lstrip(" ").startswith((";", ",")) else ";"
    return unchecked(found.span(1), whole, message, help, f"return {UNKNOWN}{ending}")


@HABITS.on(r"\b(finally)\s*\{")
def _finally(spot: Spot, found: Match) -> Habit:
    whole = found.start(), group_end(spot.code, found.end() - 1)
    help = "write `defer …;` before the code that may fail"
    return unchecked(found.span(1), whole, "Ferrule has no `finally`", help)._replace(
        span=found.span(1)
    )


@HABITS.on(
    rf"'?\b{NAME}\s*:\s*(?=(?:for|while|loop)\b)"
    rf"|(?:(?<=\bbreak)|(?<=\bcontinue)) +'?{NAME}|\bgoto\s+\w+"
)
def _label(spot: Spot, found: Match) -> Habit | None:
    is_label = ":" in found[0]
    if is_label and not starts_statement(spot.code, found.start()):
        return None
    span = trimmed(spot.code, *found.span())
    message = "Ferrule has no labels, and `break` and `continue` take nothing"
    help = "set a variable that the outer loop tests, or `return` from a function of its own"
    return Habit(span, message, help, [put(found.span())], topic="label")


@HABITS.on(r"\b(print|println|assert|echo|puts)[ \t]+(?=[\w\"'!])")
def _bare_call(spot: Spot, found: Match) -> Habit | None:
    if not starts_statement(spot.code, found.start()):
        return None
    value = trimmed(spot.code, found.end(), until(spot.code, found.end(), ";\n"))
    name = found[1] if found[1] in ("print", "assert") else "println"
    message = "a call's arguments stand in parentheses"
    return respelt(spot, (found.start(), value.end), message, f"{name}(", value, ")")


@HABITS.on(rf"\b(global|nonlocal)[ \t]+{NAME}[\w, ]*;?")
def _global(spot: Spot, found: Match) -> Habit:
    help = "pass the variable as an `inout` parameter; a closure may assign what it captures"
    return unchecked(found.span(1), found.span(), f"Ferrule has no `{found[1]}`", help)


@HABITS.on(r"\b(unless|until)[ \t]+(?=\w)")
def _negated(spot: Spot, found: Match) -> Habit | None:
    if not starts_statement(spot.code, found.start()):
        return None
    condition = trimmed(spot.code, found.end(), until(spot.code, found.end(), "{;\n"))
    keyword = "if" if found[1] == "unless" else "while"
    message = f"Ferrule has no `{found[1]}`"
    return respelt(spot, (found.start(), condition.end), message, f"{keyword} !(", condition, ")")


@HABITS.on(r"\b(go)[ \t]+(?=[\w.]+\()")
def _goroutine(spot: Spot, found: Match) -> Habit | None:
    if not starts_statement(spot.code, found.start()):
        return None
    help = "remove it: a call runs to its end before the next statement"
    return Habit(found.span(1), "Ferrule has no `go`", help, [put(found.span())])
