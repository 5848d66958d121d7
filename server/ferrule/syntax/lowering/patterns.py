"""Lowers patterns."""

from tree_sitter import Node

from ferrule.syntax import ast
from ferrule.syntax.lowering.context import ForeignSyntax, Lowering, path_expression
from ferrule.syntax.lowering.literals import LITERALS, negated


def lower_pattern(context: Lowering, node: Node) -> ast.Pattern:
    start, end = node.byte_range
    kind = node.type
    if kind == "identifier":
        name = context.name(node)
        return ast.NamePattern(start, end, name) if name.text else ast.InvalidPattern(start, end)
    if kind == "wildcard_pattern":
        return ast.WildcardPattern(start, end)
    if kind in LITERALS or kind == "negative_literal":
        return ast.LiteralPattern(start, end, _literal(context, node))
    children = node.children
    if kind == "variant_pattern":
        head = children[0]
        path = context.names(head) if head.child_count else [context.name(head)]
        return _constructor(context, start, path, children[1])
    if kind == "record_pattern":
        return _constructor(context, start, [], node)
    if kind == "range_pattern":
        low, high = _literal(context, children[0]), _literal(context, children[2])
        return ast.RangePattern(start, end, low, high, children[1].type == "..=")
    if kind == "or_pattern":
        return ast.OrPattern(start, end, [lower_pattern(context, each) for each in children[::2]])
    if kind == "array_pattern":
        return _array(context, node)
    if kind == "named_pattern":
        context.enter(node)
        inner = lower_pattern(context, children[2])
        context.nesting -= 1
        return ast.AsPattern(start, end, context.name(children[0]), inner)
    if kind == "scoped_name":
        return ast.ConstructorPattern(start, end, context.names(node), [], False)
    if kind == "error_pattern":
        inner = lower_pattern(context, children[1])
        name = ast.Name(inner.start, inner.start, "error")
        payload = ast.FieldPattern(inner.start, end, name, inner)
        return ast.ConstructorPattern(start, end, [context.name(children[0])], [payload], False)
    if kind != "parenthesized_pattern":
        raise ForeignSyntax
    return ast.ParenthesizedPattern(start, end, lower_pattern(context, children[1]))


def binding_pattern(context: Lowering, node: Node) -> ast.BindingPattern:
    name = context.name(node)
    return ast.BindingPattern(name.start, name.end, name)


def _literal(context: Lowering, node: Node) -> ast.Expression:
    if node.type == "scoped_name":
        return path_expression(context.names(node))
    if node.type != "negative_literal":
        return LITERALS[node.type](context, node)
    magnitude = _literal(context, node.children[1])
    return negated(magnitude, node.start_byte) or magnitude


def _constructor(context: Lowering, start: int, path: list[ast.Name], record: Node) -> ast.Pattern:
    fields = []
    members = record.named_children
    has_rest = False
    for member in members:
        if member.type == "rest_pattern":
            has_rest = True
            if member != members[-1]:
                context.error(member, "`..` comes last in a record pattern")
            continue
        parts = member.children
        pattern = (
            lower_pattern(context, parts[2]) if len(parts) > 1 else binding_pattern(context, member)
        )
        fields.append(ast.FieldPattern(*member.byte_range, context.name(parts[0]), pattern))
    return ast.ConstructorPattern(start, record.end_byte, path, fields, has_rest)


def _array(context: Lowering, node: Node) -> ast.Pattern:
    array = ast.ArrayPattern(*node.byte_range, [], False, None, [])
    for element in node.named_children:
        if element.type not in ("rest_pattern", "named_rest"):
            (array.suffix if array.has_rest else array.prefix).append(
                lower_pattern(context, element)
            )
        elif array.has_rest:
            context.error(element, "an array pattern has at most one `..`")
            array.suffix.append(ast.InvalidPattern(*element.byte_range))
        else:
            array.has_rest = True
            array.rest = next(iter(context.names(element)), None)
    return array
