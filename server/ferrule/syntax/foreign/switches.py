"""`switch`: a `match` where the cases are literals or variants, and otherwise a chain of `if`."""

import re
from typing import NamedTuple

from tree_sitter import Node

from ferrule.language import precedence
from ferrule.source.text import indentation_at
from ferrule.syntax.foreign.declarations import SEVERAL_NAMES, setup_of
from ferrule.syntax.foreign.forms import Form, TypeFacts, with_fix
from ferrule.syntax.foreign.item_source import Source, insert, replace, standing_for
from ferrule.syntax.foreign.queries import (
    DECLARATIONS,
    LITERALS,
    diverges,
    escaping_jumps,
    is_pure,
    lacks_semicolon,
    statements_of,
    unwrapped,
    walk,
)
from ferrule.syntax.foreign.writer import NEWLINE, Change, joined
from ferrule.syntax.lowering.context import field
from ferrule.syntax.source_map import Piece

_MESSAGE = "Ferrule has no `switch`: `match` picks an arm by a pattern"
_HELP = "write `match value { 1 | 2 -> …; _ -> …; }`, or a chain of `else if`"
_UNCLEAR_END = (
    "a case runs on into the next in C, and stops in Go: end each with `break` or `fallthrough`"
)
_REST_OF_LINE = re.compile(r" *(?=\n)|")


class _Case(NamedTuple):
    label: Node
    values: list[Node]
    """Empty for `default`."""
    statements: list[Node]
    comments: list[Piece]
    """Those on the lines before the label, and in it."""
    end: int


def switch(source: Source, node: Node) -> Form:
    keyword = node.children[0]
    setup, names, is_fixable = setup_of(source, node, node)
    obstacle = "" if is_fixable else SEVERAL_NAMES
    if arms := node.child_by_field_name("arms"):
        rest: list[Piece] = [standing_for(keyword, "match"), " "]
        rest += source.copy(field(node, "subject").start_byte, node.end_byte)
        changes = [source.after_setup(node, [setup], names, rest)]
        if not arms.named_child_count:
            obstacle = "this has no cases"
        elif escaping_jumps([arms], "break"):
            obstacle = "in a `match`, `break` leaves the loop around it"
        form = with_fix(keyword, _MESSAGE, "Change to `match`", changes)
    else:
        cases = _cases(source, field(node, "cases"))
        obstacle = obstacle or _obstacle(node, cases)

        def rewrite(answer: TypeFacts | None) -> list[Change]:
            return [_rewritten(source, node, cases, [setup], names, answer)]

        subject = node.child_by_field_name("subject")
        title = "Rewrite the `switch`"
        form = Form(
            *keyword.byte_range, _MESSAGE, _HELP, rewrite(None), title, rewrite, subject, ("panic",)
        )
    return form._replace(help=obstacle, rewrite=None, is_partial=True) if obstacle else form


def _cases(source: Source, node: Node) -> list[_Case]:
    groups: list[list[Node]] = []
    for child in node.named_children:
        if child.type == "foreign_case":
            groups.append([])
        groups[-1].append(child)
    cases = []
    position = node.start_byte + 1
    for label, *statements in groups:
        values = label.children_by_field_name("value")
        inside = [comment for each in values for comment in source.comments_in(*each.byte_range)]
        above = [c for c in source.comments_in(position, label.end_byte) if c not in inside]
        comments = joined([source.copy(*comment) for comment in above], NEWLINE)
        position = (statements or [label])[-1].end_byte
        rest = _REST_OF_LINE.match(source.code, position)
        limit = node.end_byte if label == groups[-1][0] else rest.end() if rest else position
        position = max([position, *[end for _, end in source.comments_in(position, limit)]])
        statements = [each for each in statements if each.type != "empty_statement"]
        cases.append(_Case(label, values, statements, comments, position))
    return cases


def _obstacle(node: Node, cases: list[_Case]) -> str:
    """Why the `switch` has no fix, or "" if it has one."""
    if sum(not case.values for case in cases) > 1:
        return "this has more than one `default`"
    if any(_may_bind(value) for case in cases for value in case.values):
        return "a case may be meant as a value to compare, or as a pattern that binds names"
    for case in cases:
        allowed = case.statements[-1:] if case is not cases[-1] else []
        if any(each not in allowed for each in _fallthroughs(case)):
            return "`fallthrough` can only end a case that another follows"
    return _UNCLEAR_END if _may_fall_through(node, cases) else ""


def _may_fall_through(node: Node, cases: list[_Case]) -> bool:
    """Whether a case runs off its end in a `switch` that reads like C's, and not only like Go's."""
    subject = node.child_by_field_name("subject")
    if subject is None or node.child_by_field_name("initializer") or any(map(_fallthroughs, cases)):
        return False
    is_like_c = subject.type == "parenthesized_expression" or any(
        _ends_with_break(case.statements) for case in cases
    )
    return is_like_c and not all(any(map(diverges, case.statements)) for case in cases[:-1])


def _ends_with_break(statements: list[Node]) -> bool:
    while statements and unwrapped(statements[-1]).type == "block":
        statements = statements_of(unwrapped(statements[-1]))
    return bool(statements) and _is(statements[-1], b"break")


def _may_bind(value: Node) -> bool:
    """Whether it looks like `Circle { radius }` or `Circle(radius)`."""
    if value.type not in ("record_literal", "call_expression") or value.child_count != 2:
        return False
    name, inside = value.children
    parts = [part.children[-1] if part.child_count else part for part in inside.named_children]
    is_variant = (name.text or b"").split(b".")[-1][:1].isupper()
    return is_variant and bool(parts) and all(part.type == "identifier" for part in parts)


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
    answer: TypeFacts | None,
) -> Change:
    """Makes the fix, or without an `answer` the text to check, in which no case is repeated."""
    subject = node.child_by_field_name("subject")
    bodies = [_body(source, cases[index:], answer is not None) for index in range(len(cases))]
    # Cases are tried in order, but `default` comes last wherever it stands.
    ordered = sorted(zip(cases, bodies, strict=True), key=lambda pair: not pair[0].values)
    values = [value for case in cases for value in case.values]
    written = {source.text_of(value).replace("::", ".") for value in values}
    variants = answer.variants if answer else ()
    is_variants = all(any(text in each for each in variants) for text in written)
    is_pattern = any(map(_may_bind, values)) and all(
        _may_bind(value) or value.type in ("identifier", "field_expression") for value in values
    )
    if subject is not None and (is_variants or is_pattern or all(map(_is_literal, values))):
        every = variants or (("true",), ("false",))
        is_whole = is_pattern or all(written.intersection(each) for each in every)
        rest: list[Piece] = [standing_for(node.children[0], "match"), " "]
        rest += [*source.head(subject), " ", *source.block(_arms(source, ordered, is_whole))]
    else:
        compared = source.head(subject, precedence.BINARY["=="]) if subject else []
        if subject and not (subject.type == "identifier" and all(map(is_pure, values))):
            compared = [source.fresh_name("subject")]
            setup = [*setup, ["const ", *compared, " = ", *source.of(subject), ";"]]
        rest = _chain(source, ordered, compared)
    return source.after_setup(node, setup, names, [*rest, standing_for(_closer(node), "")])


def _closer(node: Node) -> Node:
    return field(node, "cases").children[-1]


def _is_literal(value: Node) -> bool:
    if value.type == "range_expression":
        return all(end.type != value.type and _is_literal(end) for end in value.named_children)
    if value.type == "unary_expression" and value.children[0].type == "-":
        return value.children[1].type in ("integer", "float")
    return value.type in LITERALS


def _arms(source: Source, cases: list[tuple[_Case, list[Piece]]], is_whole: bool) -> list[Piece]:
    lines = []
    for case, body in cases:
        pattern = joined(map(source.of, case.values), " | ") or [standing_for(case.label, "_")]
        lines += [case.comments, [*pattern, " -> ", *source.block(body)]]
    if cases[-1][0].values and not is_whole:
        lines.append(["_ -> {}"])
    return joined(lines, NEWLINE)


def _chain(
    source: Source, cases: list[tuple[_Case, list[Piece]]], subject: list[Piece]
) -> list[Piece]:
    branches = []
    for case, body in cases:
        if subject:
            tests = [
                [*subject, " == ", *source.head(v, precedence.BINARY["=="])] for v in case.values
            ]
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
    is_loop = bool(escaping_jumps(inner, "break"))
    continues = escaping_jumps(inner, "continue") if is_loop else []
    flag = source.fresh_name("continues")
    changes = [_leaving(source, jump, f"{flag} = true;") for jump in continues]
    parts = []
    for case in run:
        code = _statements(source, case, changes, repeats)
        is_scoped = any(s.type in (*DECLARATIONS, "defer_statement") for s in case.statements)
        parts.append(source.block(code) if is_scoped and case is not run[-1] else code)
    if not is_loop:
        return joined(parts, NEWLINE)
    parts.append([] if diverges(inner[-1]) else ["break;"])
    loop = ["while true ", *source.block(joined(parts, NEWLINE))]
    if not continues:
        return loop
    return [f"var {flag} = false;", NEWLINE, *loop, NEWLINE, f"if {flag} {{ continue; }}"]


def _leaving(source: Source, jump: Node, statement: str) -> Change:
    """Replaces a `continue` with `statement`, which sets a flag, and a `break`."""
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
        if after := source.comments_in(last.start_byte, end):
            changes.append(Change(last.start_byte, after[0][0], []))
            changes += [replace(t) for t in last.children[1:] if t.start_byte > after[0][0]]
        else:
            end = len(source.text[: last.start_byte].rstrip())
    elif last and lacks_semicolon(last) and not _is(last, b"fallthrough"):
        changes.append(insert(last.end_byte, ";"))
    start = end - len(source.text[start:end].lstrip())
    first = case.statements[0].start_byte if case.statements else start
    margin = indentation_at(source.text, first)
    return source.copy(start, end, changes, margin)
