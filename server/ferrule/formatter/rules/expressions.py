"""Operators, chains of calls, and the forms that fail."""

from collections.abc import Sequence

from ferrule.formatter.layout import HARD_LINE, LINE, SOFT_LINE, SPACE, Group, Hug, Indent, Layout
from ferrule.formatter.rules.common import Rule, hanging, index_of, lay_out, tight, words
from ferrule.formatter.rules.lists import are_short_tokens, opener_to_hug, stacked
from ferrule.language import precedence
from ferrule.syntax.concrete_tree import Node

_POSTFIX = frozenset(["call_expression", "field_expression", "index_expression"])


def _binary(node: Node) -> Layout:
    """Operators of one precedence break together."""
    level = precedence.BINARY.get(node.children[1].word)
    nodes: list[Node] = []
    while (
        node.kind == "binary_expression" and precedence.BINARY.get(node.children[1].word) == level
    ):
        node, operator, right = node.children
        nodes += [right, operator]
    nodes.append(node)
    return _operator_chain(nodes[::-1], may_fill=nodes[1].word not in ("||", "&&"))


def _alternatives(node: Node) -> Layout:
    return _operator_chain(node.children, may_fill=True)


def arm_alternatives(node: Node) -> Layout:
    """Alternatives that take a line each stand at one indent. Short ones fill their lines."""
    return _operator_chain(node.children, may_fill=True, is_aligned=True)


def _operator_chain(nodes: Sequence[Node], may_fill: bool, is_aligned: bool = False) -> Layout:
    """Operands with operators between them. A line breaks before an operator."""
    fills = may_fill and are_short_tokens(nodes)
    first = lay_out(nodes[0])
    rest: list[Layout] = []
    joined: list[Layout] = [first]
    for operator, operand in zip(nodes[1::2], nodes[2::2], strict=True):
        sign, value = lay_out(operator), lay_out(operand)
        if operator.first.is_after_comment_line:
            rest += [HARD_LINE, sign, SPACE, value]
        elif operand.first.is_after_comment_line:
            rest += [SPACE, sign, HARD_LINE, value]
        else:
            rest += [Group(LINE) if fills else LINE, sign, SPACE, value]
        joined += [SPACE, sign, SPACE, value]
    opener = opener_to_hug(nodes[-1]) if nodes[-1].kind == "match_expression" else None
    continued = rest if is_aligned and not fills else Indent(rest)
    return Group([first, continued], Hug(joined, opener) if opener else None)


def _postfix_chain(node: Node) -> Layout:
    """A chain of three calls or more breaks before each dot that follows a call."""
    links: list[list[Node]] = []
    while node.kind in _POSTFIX:
        node, *link = node.children
        links.append(link)
    links.reverse()
    segments: list[list[Layout]] = [[lay_out(node)]]
    for index, link in enumerate(links):
        follows_call = index > 0 and links[index - 1][-1].kind == "arguments"
        if link[0].word == "." and (follows_call or link[0].first.is_after_comment_line):
            segments.append([])
        segments[-1] += tight(link)
    joined: list[Layout] = [*segments]
    has_comments = any(link[0].first.is_after_comment_line for link in links)
    if len(segments) == 1 or (len(segments) == 2 and not has_comments):
        return joined
    arguments = links[-1][-1].children
    opener = opener_to_hug(arguments[-2]) if len(arguments) > 2 else None
    broken: list[Layout] = [[SOFT_LINE, segment] for segment in segments[1:]]
    return Group([segments[0], Indent(broken)], Hug(joined, opener) if opener else None)


def assignment(node: Node) -> Layout:
    """Anything with a value after `=`, `:` or `=>`."""
    sign = {"field_initializer": ":", "lambda": "=>"}.get(node.kind, "=")
    split = index_of(node.children, sign) + 1
    head, value = node.children[:split], node.children[split:]
    if not value:
        return words(head)
    return [words(head), hanging(value, is_eager=value[0].kind == "binary_expression")]


def _with_tail(node: Node) -> Layout:
    """The tail that starts at `else`, `using` or `where` may go on the next line."""
    split = min(index_of(node.children, word) for word in ("else", "using", "where"))
    head, tail = node.children[:split], node.children[split:]
    value = tail[-2] if tail[-1].word == ")" else tail[-1]
    return [words(head), hanging(tail, is_eager=True, opener=opener_to_hug(value))]


def _asm(node: Node) -> Layout:
    """Each clause, or each line of code, on a line of its own."""
    keyword, second, *rest = node.children
    if second.word == "{":
        return [lay_out(keyword), SPACE, stacked(second, rest[:-1], rest[-1])]
    clauses: list[list[Node]] = []
    for each in rest:
        starts_clause = each.word in ("in", "out", "clobber", "volatile") or each.kind == "string"
        if starts_clause and not (clauses and clauses[-1][0].word == "volatile"):
            clauses.append([])
        clauses[-1].append(each)
    head = words([keyword, second])
    line = HARD_LINE if len(clauses) > 1 else LINE
    return Group([head, Indent([[line, words(clause)] for clause in clauses])])


RULES: dict[str, Rule] = {
    **dict.fromkeys(_POSTFIX, _postfix_chain),
    "asm_expression": _asm,
    "assignment_expression": assignment,
    "binary_expression": _binary,
    "const_declaration": assignment,
    "const_statement": assignment,
    "ensure_expression": _with_tail,
    "field_initializer": assignment,
    "lambda": assignment,
    "map_error_expression": _with_tail,
    "or_pattern": _alternatives,
    "refinement_type": _with_tail,
    "static_declaration": assignment,
    "var_statement": assignment,
}
