"""Lowers statements, and the expressions that steer control."""

from tree_sitter import Node

from ferrule.diagnostics.model import Fix
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import ForeignSyntax, Lowering, field
from ferrule.syntax.lowering.expressions import (
    LOWERERS,
    field_initializers,
    lower_expression,
    lower_nested,
)
from ferrule.syntax.lowering.patterns import binding_pattern, lower_pattern
from ferrule.syntax.lowering.types import lower_type, signature


def lower_block(context: Lowering, node: Node) -> ast.Block:
    statements: list[ast.Statement] = []
    value = None
    kind = ""
    for child in node.named_children:
        kind = child.type
        if kind == "expression_statement":
            inner = child.children[0]
            expression = LOWERERS[inner.type](context, inner)
            statements.append(ast.ExpressionStatement(expression.start, child.end_byte, expression))
        elif kind == "const_statement" or kind == "var_statement":
            statements.append(_binding(context, child, kind == "var_statement"))
        elif kind == "defer_statement":
            deferred = lower_expression(context, child.children[1])
            statements.append(ast.Defer(*child.byte_range, deferred))
        elif kind == "attribute":
            context.allow(child)
        elif kind != "empty_statement":
            value = LOWERERS[kind](context, child)
        elif statements and context.text[statements[-1].end - 1] == "}":
            statements[-1].end = child.end_byte
    # A last statement that needed no `;`, such as an `if`, is the value of the block.
    if kind == "expression_statement" and statements[-1].end == expression.end:
        statements.pop()
        value = expression
    return ast.Block(*node.byte_range, statements, value)


def _binding(context: Lowering, node: Node, is_mutable: bool) -> ast.Statement:
    children = node.children
    annotation = lower_type(context, children[3]) if children[2].type == ":" else None
    at = 5 if annotation else 3
    value = lower_expression(context, children[at])
    otherwise = lower_block(context, children[at + 2]) if len(children) > at + 2 else None
    is_plain_name = children[1].type == "identifier" and otherwise is None
    pattern = (binding_pattern if is_plain_name else lower_pattern)(context, children[1])
    return ast.Binding(*node.byte_range, is_mutable, pattern, annotation, value, otherwise)


def _head(context: Lowering, node: Node) -> ast.Expression:
    """Lowers what stands between `if`, `while`, `in` or `match` and the body."""
    head = lower_nested(context, node)
    exposed = [head]
    while exposed:
        part = exposed.pop()
        if type(part) is ast.Binary:
            exposed += [part.left, part.right]
        elif type(part) is ast.FieldAccess:
            exposed.append(part.value)
        elif type(part) is ast.RecordLiteral and part.name is not None:
            edits = (Edit(part.start, part.start, "("), Edit(part.end, part.end, ")"))
            context.error(
                part,
                "expected parentheses around this record, as a `{` here opens the body",
                (Fix("Add parentheses", edits, "safe", is_preferred=True),),
            )
    return head


def _arms(context: Lowering, node: Node) -> list[ast.Arm]:
    arms = []
    for child in node.named_children:
        if child.type != "match_arm":
            if child.type != "attribute":
                raise ForeignSyntax
            context.allow(child)
            continue
        parts = child.children
        pattern = lower_pattern(context, parts[0])
        guard = None
        if parts[1].type == "guard":
            guard = lower_expression(context, parts[1].children[1])
        body = lower_expression(context, parts[2 if guard is None else 3])
        arms.append(ast.Arm(pattern.start, child.end_byte, pattern, guard, body))
    return arms


def _match(context: Lowering, node: Node) -> ast.Expression:
    _, subject, arms = node.children
    return ast.Match(
        *node.byte_range, _head(context, subject), arms.start_byte, _arms(context, arms)
    )


def _branch(context: Lowering, children: list[Node]) -> ast.Branch:
    keyword, head = children[:2]
    start = keyword.start_byte
    if head.type != "match_condition":
        condition = _head(context, head)
        body = lower_block(context, children[2])
        return ast.ConditionBranch(start, body.end, condition, body)
    _, subject, braces = head.children
    matched = _head(context, subject)
    arms = _arms(context, braces)
    if not arms:
        context.error(braces, "expected an arm, such as `Some { value } -> { … }`")
        at = braces.start_byte + 1
        arms = [
            ast.Arm(at, at, ast.InvalidPattern(at, at), None, ast.InvalidExpression(at, at, []))
        ]
    elif len(arms) > 1:
        context.error(
            arms[1].pattern, f"`{keyword.type} match` takes one arm: for more, use `match`"
        )
    return ast.MatchBranch(start, head.end_byte, matched, arms[0])


def _if(context: Lowering, node: Node) -> ast.Expression:
    chain = ast.If(*node.byte_range, [], node.end_byte, None)
    while node.type == "if_expression":
        children = node.children
        chain.branches.append(_branch(context, children))
        if children[-2].type != "else":
            return chain
        chain.else_start, node = children[-2].start_byte, children[-1]
    chain.otherwise = lower_block(context, node)
    return chain


def _while(context: Lowering, node: Node) -> ast.Expression:
    return ast.While(*node.byte_range, _branch(context, node.children))


def _for(context: Lowering, node: Node) -> ast.Expression:
    _, name, _, iterable, body = node.children
    return ast.For(
        *node.byte_range, context.name(name), _head(context, iterable), lower_block(context, body)
    )


def _return(context: Lowering, node: Node) -> ast.Expression:
    children = node.children
    value = lower_nested(context, children[1]) if len(children) > 1 else None
    return ast.Return(*node.byte_range, value)


def _check(context: Lowering, node: Node) -> ast.Expression:
    children = node.children
    context.can_fail = True
    value = lower_nested(context, children[1])
    fields = field_initializers(context, children[3]) if len(children) > 2 else []
    return ast.Check(*node.byte_range, value, fields)


def _ensure(context: Lowering, node: Node) -> ast.Expression:
    _, condition, _, otherwise = node.children
    context.can_fail = True
    lowered = ast.Ensure(
        *node.byte_range, lower_nested(context, condition), lower_nested(context, otherwise)
    )
    if not isinstance(lowered.otherwise, ast.Err):
        context.error(otherwise, "expected `err` and an error after `ensure … else`")
        lowered.otherwise = ast.InvalidExpression(*otherwise.byte_range, [])
    return lowered


def _closure(context: Lowering, node: Node) -> ast.Expression:
    _, *parts, body = node.children
    outer_can_fail, context.can_fail = context.can_fail, False
    header, block = signature(context, parts), lower_block(context, body)
    closure = ast.Closure(*node.byte_range, header, block, context.can_fail)
    context.can_fail = outer_can_fail
    return closure


def _map_error(context: Lowering, node: Node) -> ast.Expression:
    value = lower_nested(context, field(node, "value"))
    mapper = field(node, "mapper")
    if mapper.type != "lambda":
        return ast.MapError(*node.byte_range, value, lower_expression(context, mapper))
    head, _, body = mapper.children
    names = context.names(head) if head.type == "lambda_parameters" else [context.name(head)]
    if len(names) != 1:
        context.error(head, "expected one name, for the error")
        return ast.InvalidExpression(*node.byte_range, [])
    function = ast.Lambda(*mapper.byte_range, names[0], lower_expression(context, body))
    return ast.MapError(*node.byte_range, value, function)


LOWERERS.update(
    block=lower_block,
    match_expression=_match,
    if_expression=_if,
    while_expression=_while,
    for_expression=_for,
    return_expression=_return,
    break_expression=lambda _, node: ast.Break(*node.byte_range),
    continue_expression=lambda _, node: ast.Continue(*node.byte_range),
    check_expression=_check,
    ensure_expression=_ensure,
    function_expression=_closure,
    map_error_expression=_map_error,
)
