"""`switch`: a `match` where every case is a literal, and otherwise a chain of `if`."""

import re
from typing import NamedTuple

from tree_sitter import Node

from ferrule.source.text import indentation_at
from ferrule.syntax.foreign.declarations import SEVERAL_NAMES, setup_of
from ferrule.syntax.foreign.forms import Form, sure, unsure
from ferrule.syntax.foreign.source import Source, insert, replace, standing_for
from ferrule.syntax.foreign.trees import (
    DECLARATIONS,
    LITERALS,
    STRENGTH,
    is_pure,
    lacks_semicolon,
    never_ends,
    own_jumps,
    statements_of,
    unwrapped,
    walk,
)
from ferrule.syntax.foreign.writing import NEWLINE, Change, joined
from ferrule.syntax.lowering.context import field
from ferrule.syntax.rewritten import Piece

_MESSAGE = "Ferrule has no `switch`: `match` picks an arm by a pattern"
_HELP = "write `match value { 1 | 2 -> …; _ -> …; }`, or a chain of `else if`"
_REST_OF_LINE = re.compile(r" *(?=\n)|")


class _Case(NamedTuple):
    label: Node
    values: list[Node]
    """Empty for `default`."""
    statements: list[Node]
    comments: list[Piece]
    """Those on the lines before the label."""
    end: int


def switch(source: Source, node: Node) -> Form:
    keyword = node.children[0]
    setup, names, is_sure = setup_of(source, node, node)
    obstacle = "" if is_sure else SEVERAL_NAMES
    if arms := node.child_by_field_name("arms"):
        rest: list[Piece] = [standing_for(keyword, "match"), " "]
        rest += source.copy(field(node, "subject").start_byte, node.end_byte)
        checked = fixed = source.after_setup(node, [setup], names, rest)
        if own_jumps([arms], "break"):
            obstacle = "in a `match`, `break` leaves the loop around it"
    else:
        cases = _cases(source, field(node, "cases"))
        obstacle = obstacle or _obstacle(source, cases)
        checked, fixed = [
            _rewritten(source, node, cases, [setup], names, repeats) for repeats in (False, True)
        ]
    if obstacle:
        return unsure(keyword, _MESSAGE, obstacle, [checked])._replace(is_partial=True)
    form = sure(keyword, _MESSAGE, "Rewrite the `switch`", [fixed], _HELP)
    return form._replace(stand_in=[checked], builtins=("panic",))


def _cases(source: Source, node: Node) -> list[_Case]:
    groups: list[list[Node]] = []
    for child in node.named_children:
        if child.type == "foreign_case":
            groups.append([])
        groups[-1].append(child)
    cases = []
    position = node.start_byte + 1
    for label, *statements in groups:
        above = source.comments_in(position, label.start_byte)
        comments = joined([source.copy(*comment) for comment in above], NEWLINE)
        position = (statements or [label])[-1].end_byte
        rest = _REST_OF_LINE.match(source.code, position)
        limit = node.end_byte if label == groups[-1][0] else rest.end() if rest else position
        position = max([position, *[end for _, end in source.comments_in(position, limit)]])
        statements = [each for each in statements if each.type != "empty_statement"]
        values = label.children_by_field_name("value")
        cases.append(_Case(label, values, statements, comments, position))
    return cases


def _obstacle(source: Source, cases: list[_Case]) -> str:
    if sum(not case.values for case in cases) > 1:
        return "this has more than one `default`"
    for case in cases:
        allowed = case.statements[-1:] if case is not cases[-1] else []
        if any(each not in allowed for each in _fallthroughs(case)):
            return "`fallthrough` can only end a case that another follows"
    return ""


def _fallthroughs(case: _Case) -> list[Node]:
    blocks = [n for s in case.statements for n in walk(s, ("foreign_cases",)) if n.type == "block"]
    statements = [*case.statements, *[each for block in blocks for each in statements_of(block)]]
    return [each for each in statements if _is(each, b"fallthrough")]


def _is(statement: Node, word: bytes) -> bool:
    return unwrapped(statement).text == word


def _rewritten(
    source: Source,
    node: Node,
    cases: list[_Case],
    setup: list[list[Piece]],
    names: set[str],
    repeats: bool,
) -> Change:
    """`repeats` copies the code that a case falls through to, which checking can do without."""
    subject = node.child_by_field_name("subject")
    bodies = [_body(source, cases[index:], repeats) for index in range(len(cases))]
    # Cases are tried in order, but `default` comes last wherever it stands.
    ordered = sorted(zip(cases, bodies, strict=True), key=lambda pair: not pair[0].values)
    values = [value for case in cases for value in case.values]
    if subject is not None and all(map(_is_literal, values)):
        rest = [standing_for(node.children[0], "match"), " ", *source.head(subject), " "]
        rest += source.block(_arms(source, ordered))
    else:
        compared = source.head(subject, STRENGTH["=="]) if subject else []
        if subject and not (subject.type == "identifier" and all(map(is_pure, values))):
            compared = [source.fresh_name("subject")]
            setup = [*setup, ["const ", *compared, " = ", *source.of(subject), ";"]]
        rest = _chain(source, ordered, compared)
    return source.after_setup(node, setup, names, [*rest, standing_for(_closer(node), "")])


def _closer(node: Node) -> Node:
    return field(node, "cases").children[-1]


def _is_literal(value: Node) -> bool:
    if value.type == "unary_expression" and value.children[0].type == "-":
        return value.children[1].type in ("integer", "float")
    return value.type in LITERALS


def _arms(source: Source, cases: list[tuple[_Case, list[Piece]]]) -> list[Piece]:
    lines = []
    for case, body in cases:
        pattern = joined(map(source.of, case.values), " | ") or [standing_for(case.label, "_")]
        lines += [case.comments, [*pattern, " -> ", *source.block(body)]]
    written = {value.text for case, _ in cases for value in case.values}
    if cases[-1][0].values and not written >= {b"true", b"false"}:
        lines.append(["_ -> {}"])
    return joined(lines, NEWLINE)


def _chain(
    source: Source, cases: list[tuple[_Case, list[Piece]]], subject: list[Piece]
) -> list[Piece]:
    branches = []
    for case, body in cases:
        if subject:
            tests = [[*subject, " == ", *source.head(v, STRENGTH["=="])] for v in case.values]
        else:
            tests = [source.head(value, 0 if len(case.values) > 1 else -1) for value in case.values]
        head = [standing_for(case.label.children[0], "if"), " ", *joined(tests, " || "), " "]
        block = source.block(joined([case.comments, body], NEWLINE))
        branches.append([*head, *block] if tests else block)
    return joined(branches, " else ")


def _body(source: Source, cases: list[_Case], repeats: bool) -> list[Piece]:
    """The code of the first case, and of those that it falls through to."""
    run = []
    for case in cases:
        run.append(case)
        if not (repeats and case.statements and _is(case.statements[-1], b"fallthrough")):
            break
    statements = [statement for case in run for statement in case.statements]
    ends_with_break = bool(statements) and _is(statements[-1], b"break")
    inner = statements[:-1] if ends_with_break else statements
    # Only a loop can be left early, so the case becomes one that runs once.
    is_loop = bool(own_jumps(inner, "break"))
    continues = own_jumps(inner, "continue") if is_loop else []
    flag = source.fresh_name("continues")
    changes = [_leaving(source, jump, f"{flag} = true;") for jump in continues]
    parts = []
    for case in run:
        code = _statements(source, case, changes, repeats)
        is_scoped = any(s.type in (*DECLARATIONS, "defer_statement") for s in case.statements)
        parts.append(source.block(code) if is_scoped and case is not run[-1] else code)
    if not is_loop:
        return joined(parts, NEWLINE)
    parts.append([] if never_ends(inner[-1]) else ["break;"])
    loop = ["while true ", *source.block(joined(parts, NEWLINE))]
    if not continues:
        return loop
    return [f"var {flag} = false;", NEWLINE, *loop, NEWLINE, f"if {flag} {{ continue; }}"]


def _leaving(source: Source, jump: Node, statement: str) -> Change:
    """Turns a `continue` into a note to continue, and a `break`."""
    if (jump.parent or jump).type not in ("expression_statement", "block", "foreign_cases"):
        return replace(jump, f"{{ {statement} break; }}")
    return replace(
        jump, statement, NEWLINE if source.starts_line(jump.start_byte) else " ", "break"
    )


def _statements(source: Source, case: _Case, changes: list[Change], repeats: bool) -> list[Piece]:
    """A case's own code, less the `break` or `fallthrough` that it ends with."""
    start, end = case.label.end_byte, case.end
    changes = [change for change in changes if start <= change.start < end]
    last = case.statements[-1] if case.statements else None
    if not repeats:
        changes += [replace(each, "while true {}") for each in _fallthroughs(case)]
    if last and (_is(last, b"break") or (repeats and _is(last, b"fallthrough"))):
        has_comment = bool(source.comments_in(last.start_byte, end))
        if has_comment:
            changes += [replace(token) for token in (last.children or [last])]
        else:
            end = len(source.text[: last.start_byte].rstrip())
    elif last and lacks_semicolon(last) and not _is(last, b"fallthrough"):
        changes.append(insert(last.end_byte, ";"))
    start = end - len(source.text[start:end].lstrip())
    first = case.statements[0].start_byte if case.statements else start
    margin = indentation_at(source.text, first)
    return source.copy(start, end, changes, margin)
