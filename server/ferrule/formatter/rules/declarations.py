"""Functions, unions, and the space between declarations."""

from collections.abc import Iterable, Iterator, Sequence

from ferrule.formatter.layout import BLANK_LINE, HARD_LINE, LINE, SPACE, Group, Indent, Layout
from ferrule.formatter.rules.common import (
    Rule,
    index_of,
    lay_out,
    line_before,
    space_before,
    take_leading,
    take_trailing,
    words,
)
from ferrule.formatter.rules.control import body, short_block
from ferrule.formatter.rules.expressions import assignment
from ferrule.formatter.rules.lists import stacked
from ferrule.syntax.concrete_tree import END, Node

_CLAUSES = frozenset(["error_clause", "effects_clause", "where_clause", "capability_clause"])


def lay_out_file(nodes: Iterable[Node]) -> Iterator[Layout]:
    """One layout for each top-level node. A blank line follows a body that holds anything."""
    is_after_body = False
    for node in nodes:
        line = BLANK_LINE if is_after_body else line_before(node)
        if node.kind == END:
            comments = take_leading(node.first)[:-1]
            yield [[line, comments] if comments else [], HARD_LINE, node.first]
        else:
            last = node.children[-1] if node.children else node
            is_after_body = last.kind == "block" and len(last.children) > 2
            yield [line, lay_out(node)]


def _function(node: Node) -> Layout:
    """The parameters break first. If the clauses break too, `{` stands alone below them."""
    *signature, end = node.children
    comment = take_trailing(signature[-1].last)
    head = words([each for each in signature if each.kind not in _CLAUSES])
    clauses: list[Layout] = [[LINE, lay_out(each)] for each in signature if each.kind in _CLAUSES]
    if end.word == ";":
        return [Group([head, Group(Indent(clauses))]), comment, lay_out(end)]
    if comment or end.first.is_after_comment_line or not clauses:
        head = [Group([head, Group(Indent(clauses))]), comment, space_before(end)]
    else:
        head = [Group([head, Group([Indent(clauses), LINE])])]
    return [head, lay_out(end, body if node.kind == "function_declaration" else _closure_body)]


def _closure_body(node: Node) -> Layout:
    return Group(short_block(node))


def _type_or_domain(node: Node) -> Layout:
    children = node.children
    split = index_of(children, "=") + 1
    if not any(each.kind in ("union_type", "error_union") for each in children[split:]):
        return assignment(node)
    end = index_of(children, ";")
    members = [
        member
        for each in children[split:end]
        for member in (each.children if each.word != "|" else [each])
    ]
    head = words(children[:split])
    comment = take_trailing(members[-1].last)
    return [head, _union(members), comment, words(children[end:])]


def _union(nodes: Sequence[Node]) -> Layout:
    """On one line if it was written so and fits, else one variant a line."""
    line = HARD_LINE if any(node.first.newlines_before for node in nodes) else LINE
    parts: list[Layout] = []
    for index, node in enumerate(nodes):
        if node.word == "|":
            parts += [line_before(node) if index and line.is_hard else line, lay_out(node)]
        else:
            # Without a first `|`, the first variant lines up with the others.
            parts.append(Indent([SPACE if index else line, lay_out(node)]))
    return Group(Indent(parts))


def _component(node: Node) -> Layout:
    children = node.children
    split = index_of(children, "{")
    head = words(children[:split])
    opener, *functions, closer = children[split:]
    return [head, space_before(opener), stacked(opener, functions, closer)]


RULES: dict[str, Rule] = {
    "component_declaration": _component,
    "domain_declaration": _type_or_domain,
    "domain_variants": body,
    "function_declaration": _function,
    "function_expression": _function,
    "type_declaration": _type_or_domain,
}
