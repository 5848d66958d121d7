"""Blocks, branches, loops and matches."""

from collections.abc import Sequence

from ferrule.formatter.layout import HARD_LINE, LINE, SPACE, Group, Indent, Layout
from ferrule.formatter.rules.common import Rule, hanging, index_of, lay_out, space_before, words
from ferrule.formatter.rules.expressions import arm_alternatives
from ferrule.formatter.rules.lists import bracketed, stacked
from ferrule.syntax.concrete_tree import Node, Token

_BRANCHING = frozenset(["if_expression", "match_expression", "while_expression", "for_expression"])


def body(node: Node) -> Layout:
    """Braces with each member on a line of its own."""
    return stacked(node.children[0], node.children[1:-1], node.children[-1])


def short_block(node: Node) -> Layout:
    """A block with one member, which stays on one line if it was written so and fits."""
    opener, *members, closer = node.children
    if len(members) != 1 or members[0].first.newlines_before:
        return body(node)
    return bracketed(opener, [lay_out(members[0])], closer, LINE)


def _value_block(node: Node) -> Layout:
    """The caller groups the result, so that the branches of an `if` break together."""
    return body(node) if node.children[1].kind.endswith("_statement") else short_block(node)


def _block(node: Node) -> Layout:
    return Group(_value_block(node))


def _headed(nodes: Sequence[Node], rule: Rule) -> Layout:
    """Keywords, an expression and a body. Below a broken condition, `{` stands alone."""
    *head, braces = nodes
    if head[-1].kind == "binary_expression" and not braces.first.is_after_comment_line:
        return [Group([words(head), LINE]), lay_out(braces, rule)]
    return [words(head), space_before(braces), lay_out(braces, rule)]


def _with_body(node: Node) -> Layout:
    is_while_match = node.children[-1].kind == "match_condition"
    return words(node.children) if is_while_match else _headed(node.children, body)


def _if(node: Node) -> Layout:
    """This loops rather than recurses, as a chain of `else if` can be long."""
    parts: list[Layout] = []
    while node.kind == "if_expression":
        split = index_of(node.children, "else")
        branch, rest = node.children[:split], node.children[split:]
        is_if_match = branch[-1].kind == "match_condition"
        parts.append(words(branch) if is_if_match else _headed(branch, _value_block))
        if not rest:
            return Group(parts)
        keyword, node = rest
        parts += [space_before(keyword), lay_out(keyword), space_before(node)]
    return Group([parts, lay_out(node, _value_block)])


def _arm(node: Node) -> Layout:
    split = index_of(node.children, "->")
    pattern, *guards = node.children[:split]
    arrow, *value = node.children[split:]
    head = lay_out(pattern, arm_alternatives if pattern.kind == "or_pattern" else None)
    if guards:
        line = HARD_LINE if guards[0].first.is_after_comment_line else LINE
        head = Group([head, Indent([line, words(guards)])])
    is_eager = value[0].kind not in _BRANCHING
    return [head, SPACE, lay_out(arrow), hanging(value, is_eager, _end_of_condition(value[0]))]


def _end_of_condition(value: Node) -> Token | None:
    """The `{` after the condition of an `if` or a `while`, up to which a line is best unbroken."""
    is_conditional = value.kind in ("if_expression", "while_expression")
    if not is_conditional or value.children[1].kind == "match_condition":
        return None
    return value.children[2].first


RULES: dict[str, Rule] = {
    "block": _block,
    "for_expression": _with_body,
    "if_expression": _if,
    "match_arm": _arm,
    "match_arms": body,
    "match_condition": _with_body,
    "match_expression": _with_body,
    "test_declaration": _with_body,
    "while_expression": _with_body,
}
