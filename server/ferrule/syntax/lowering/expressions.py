"""Lowers expressions that compute a value. Children are read by position, which is fastest."""

from collections.abc import Callable

from tree_sitter import Node

from ferrule.source.limits import MAX_CHAIN
from ferrule.syntax import ast
from ferrule.syntax.grammar import FOREIGN_KINDS
from ferrule.syntax.lowering.context import ForeignSyntax, LimitExceeded, Lowering, field
from ferrule.syntax.lowering.literals import LITERALS, negated
from ferrule.syntax.lowering.types import type_list

LOWERERS: dict[str, Callable[[Lowering, Node], ast.Expression]] = {}
"""The function that lowers each kind of node. `control.py` adds to it, as the two recurse."""

_UNSUPPORTED = {
    "comptime_expression": "`comptime`",
    "intrinsic_expression": "`@` intrinsics",
    "intrinsic_block": "`@` intrinsics",
    "dereference_expression": "raw pointers",
    "type_test_expression": "`is` tests",
    "asm_expression": "`asm`",
    "unsafe_block": "`unsafe`",
    "context_block": "`with context`",
    "async_block": "tasks",
    "lambda": "`=>` functions outside `map_error`",
}
_INSTEAD = {
    "lambda": "write `function(x: T) -> R { … }`",
    "type_test_expression": "test for `None` with `== null`, and for a variant with `match`",
}


def lower_expression(context: Lowering, node: Node) -> ast.Expression:
    return LOWERERS[node.type](context, node)


def lower_nested(context: Lowering, node: Node) -> ast.Expression:
    """Lowers the operand of a prefix form."""
    context.enter(node)
    lowered = LOWERERS[node.type](context, node)
    context.nesting -= 1
    return lowered


def field_initializers(context: Lowering, node: Node) -> list[ast.FieldInitializer]:
    fields = []
    for member in node.named_children:
        if member.type == "foreign_spread":
            raise ForeignSyntax
        parts = member.children
        value = lower_expression(context, parts[-1])
        fields.append(ast.FieldInitializer(*member.byte_range, context.name(parts[0]), value))
    return fields


def _chained(context: Lowering, node: Node) -> ast.Expression:
    """Lowers the left side of an operator, a call or a field access."""
    context.chain += 1
    if context.chain > MAX_CHAIN:
        raise LimitExceeded(node.start_byte, f"this chains more than {MAX_CHAIN:,} operations")
    lowered = LOWERERS[node.type](context, node)
    context.chain -= 1
    return lowered


def _binary(context: Lowering, node: Node) -> ast.Expression:
    left, operator, right = node.children
    first = _chained(context, left)
    second = LOWERERS[right.type](context, right)
    return ast.Binary(first.start, second.end, first, operator.type, second)


def _unary(context: Lowering, node: Node) -> ast.Expression:
    operator, inner = node.children
    operand = lower_nested(context, inner)
    start = node.start_byte
    is_signed_literal = operator.type == "-" and inner.type in ("integer", "float")
    literal = negated(operand, start) if is_signed_literal else None
    return literal or ast.Unary(start, operand.end, operator.type, operand)


def _call(context: Lowering, node: Node) -> ast.Expression:
    children = node.children
    callee = _chained(context, children[0])
    types = type_list(context, children[1]) if len(children) == 3 else []
    start, end = children[-1].byte_range
    nodes = children[-1].named_children
    reported = len(context.diagnostics)
    arguments = [LOWERERS[each.type](context, each) for each in nodes]
    if len(context.diagnostics) > reported and any(each.type == "lambda" for each in nodes):
        return ast.InvalidExpression(callee.start, end, [])  # As in `task.scope(scope => …)`.
    return ast.Call(callee.start, end, callee, types, start, arguments)


def _field_access(context: Lowering, node: Node) -> ast.Expression:
    inner, _, name = node.children
    value = _chained(context, inner)
    member = context.name(name)
    return ast.FieldAccess(value.start, member.end, value, member)


def _index(context: Lowering, node: Node) -> ast.Expression:
    value, _, index, _ = node.children
    return ast.Index(*node.byte_range, _chained(context, value), lower_expression(context, index))


def _record(context: Lowering, node: Node) -> ast.Expression:
    children = node.children
    name = lower_expression(context, children[0]) if len(children) == 2 else None
    return ast.RecordLiteral(*node.byte_range, name, field_initializers(context, children[-1]))


def _array(context: Lowering, node: Node) -> ast.Expression:
    elements = [LOWERERS[each.type](context, each) for each in node.named_children]
    return ast.ArrayLiteral(*node.byte_range, elements)


def _repeat(context: Lowering, node: Node) -> ast.Expression:
    value, count = [lower_expression(context, each) for each in node.named_children]
    return ast.RepeatLiteral(*node.byte_range, value, count)


def _range(context: Lowering, node: Node) -> ast.Expression:
    low, high = node.child_by_field_name("start"), node.child_by_field_name("end")
    return ast.Range(
        *node.byte_range,
        _chained(context, low) if low else None,
        lower_expression(context, high) if high else None,
        field(node, "operator").type == "..=",
    )


def _assignment(context: Lowering, node: Node) -> ast.Expression:
    target, operator, value = node.children
    left, right = lower_expression(context, target), lower_nested(context, value)
    return ast.Assignment(*node.byte_range, left, operator.start_byte, right)


def _parenthesized(context: Lowering, node: Node) -> ast.Expression:
    return ast.Parenthesized(*node.byte_range, lower_expression(context, node.children[1]))


def _inout(context: Lowering, node: Node) -> ast.Expression:
    return ast.InoutArgument(*node.byte_range, lower_expression(context, node.children[1]))


def _result(context: Lowering, node: Node) -> ast.Expression:
    keyword, value = node.children
    context.can_fail = True
    kind = ast.Ok if keyword.type == "ok" else ast.Err
    return kind(*node.byte_range, lower_nested(context, value))


def _unsupported(context: Lowering, node: Node) -> ast.Expression:
    first = node.children[0]
    place = node if first.is_named else first
    context.unsupported(place, _UNSUPPORTED[node.type], _INSTEAD.get(node.type, ""))
    outputs = [
        context.name(field(binding, "name"))
        for bindings in node.named_children
        if bindings.type == "asm_bindings"
        for binding in bindings.named_children
    ]
    return ast.InvalidExpression(*node.byte_range, outputs)


def _foreign(context: Lowering, node: Node) -> ast.Expression:
    raise ForeignSyntax


LOWERERS.update(
    LITERALS,
    identifier=Lowering.name,
    binary_expression=_binary,
    unary_expression=_unary,
    call_expression=_call,
    field_expression=_field_access,
    index_expression=_index,
    record_literal=_record,
    array_literal=_array,
    repeat_literal=_repeat,
    range_expression=_range,
    assignment_expression=_assignment,
    parenthesized_expression=_parenthesized,
    inout_argument=_inout,
    ok_expression=_result,
    err_expression=_result,
    **dict.fromkeys(_UNSUPPORTED, _unsupported),
    **dict.fromkeys(FOREIGN_KINDS, _foreign),
)
