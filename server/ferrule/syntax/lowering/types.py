"""Lowers types and signatures."""

from tree_sitter import Node

from ferrule.syntax import ast
from ferrule.syntax.lowering.context import ForeignSyntax, Lowering, field, path_expression
from ferrule.syntax.lowering.literals import integer

_UNSUPPORTED = {
    "pointer_type": "raw pointers",
    "intersection_type": "intersection types",
    "refinement_type": "refinements that no `type` names",
    "conditional_type": "conditional types",
    "infer_type": "conditional types",
    "mapped_type": "mapped types",
    "template_type": "template literal types",
}


def lower_type(context: Lowering, node: Node) -> ast.TypeExpression:
    start, end = node.byte_range
    kind = node.type
    if kind == "named_type" and node.child_count == 1:
        return ast.NamedType(start, end, [context.name(node)], [])
    context.enter(node)
    lowered = _compound_type(context, node, kind, start, end)
    context.nesting -= 1
    return lowered


def optional_type(context: Lowering, node: Node) -> ast.TypeExpression | None:
    """The node's `type` field, where it has one."""
    annotation = node.child_by_field_name("type")
    return lower_type(context, annotation) if annotation else None


def type_list(context: Lowering, node: Node | None) -> list[ast.TypeExpression]:
    return [lower_type(context, child) for child in node.named_children] if node else []


def variant(context: Lowering, node: Node) -> ast.VariantDeclaration:
    name = context.name(field(node, "name"))
    fields = node.child_by_field_name("fields")
    if fields and fields.type != "record_type":
        raise ForeignSyntax
    end = fields.end_byte if fields else name.end
    return ast.VariantDeclaration(name.start, end, name, _fields(context, fields) if fields else [])


def signature(context: Lowering, parts: list[Node]) -> ast.Signature:
    """`parts` are the parameters, and the clauses after them."""
    parameters = [_parameter(context, child) for child in parts[0].named_children]
    start, parameters_end = parts[0].byte_range
    end = parts[-1].end_byte
    lowered = ast.Signature(start, end, parameters, parameters_end, None, None, None, end, [], [])
    seen = set()
    for part in parts[1:]:
        kind = part.type
        if kind in seen:
            context.error(part, f"a function has only one `{part.children[0].type}` clause")
        elif kind == "return_type":
            lowered.result = lower_type(context, part.children[1])
        elif kind == "error_clause":
            lowered.error = lower_type(context, part.children[1])
        elif kind == "effects_clause":
            lowered.effects = _effects(context, part)
        elif kind == "where_clause":
            lowered.constraints = _constraints(context, part)
        else:
            lowered.capabilities = [_parameter(context, child) for child in part.named_children]
        if kind in ("where_clause", "capability_clause"):
            lowered.effects_at = min(lowered.effects_at, part.start_byte)
        seen.add(kind)
    return lowered


def _compound_type(
    context: Lowering, node: Node, kind: str, start: int, end: int
) -> ast.TypeExpression:
    children = node.children
    if kind == "named_type":
        arguments = type_list(context, node.child_by_field_name("arguments"))
        return ast.NamedType(start, end, context.names(node), arguments)
    if kind == "optional_type":
        return ast.OptionalType(start, end, lower_type(context, children[0]))
    if kind == "record_type":
        return ast.RecordType(start, end, _fields(context, node))
    if kind in ("union_type", "domain_variants"):
        return ast.UnionType(start, end, [variant(context, each) for each in node.named_children])
    if kind == "parenthesized_type":
        return lower_type(context, children[1])
    if kind == "mutable_type":
        return ast.MutableType(start, end, lower_type(context, children[1]))
    if kind == "error_union":
        return ast.ErrorUnion(start, end, type_list(context, node))
    if kind == "function_type":
        return _function_type(context, node)
    if kind == "integer":
        if isinstance(length := integer(context, node), ast.IntegerLiteral):
            return ast.LengthType(start, end, length)
    elif kind in ("length_expression", "parenthesized_length"):
        return ast.LengthType(start, end, _length(context, node))
    elif kind == "modified_record_type":
        modifier = children[0].type
        if modifier in ("copy", "move"):
            return lower_type(context, children[1])
        context.unsupported(children[0], f"`{modifier}` types")
    else:
        context.unsupported(node, _UNSUPPORTED[kind])
    return ast.InvalidType(start, end)


def _length(context: Lowering, node: Node) -> ast.Expression:
    if node.type == "integer":
        return integer(context, node)
    if node.type == "named_type":
        if not node.child_by_field_name("arguments"):
            return path_expression(context.names(node))
        context.error(node, "a constant has no type arguments")
        return ast.InvalidExpression(*node.byte_range, [])
    context.enter(node)
    first, middle, last = node.children
    length: ast.Expression
    if node.type == "parenthesized_length":
        length = ast.Parenthesized(*node.byte_range, _length(context, middle))
    else:
        left, right = _length(context, first), _length(context, last)
        length = ast.Binary(*node.byte_range, left, middle.type, right)
    context.nesting -= 1
    return length


def _fields(context: Lowering, record: Node) -> list[ast.FieldDeclaration]:
    fields = []
    for node in record.named_children:
        name, _, annotation = node.children
        fields.append(
            ast.FieldDeclaration(
                *node.byte_range, context.name(name), lower_type(context, annotation)
            )
        )
    return fields


def _function_type(context: Lowering, node: Node) -> ast.FunctionType:
    parameters, result, *clauses = node.children
    inout = [
        before.type == "inout"
        for before, child in zip(parameters.children, parameters.children[1:], strict=False)
        if child.is_named
    ]
    types, returned = type_list(context, parameters), lower_type(context, result.children[1])
    lowered = ast.FunctionType(*node.byte_range, types, inout, returned, None, None)
    for clause in clauses:
        if clause.type == "error_clause":
            lowered.error = lower_type(context, clause.children[1])
        else:
            lowered.effects = _effects(context, clause)
    return lowered


def _parameter(context: Lowering, node: Node) -> ast.Parameter:
    *modifiers, name, _, annotation = node.children
    words = [modifier.type for modifier in modifiers]
    return ast.Parameter(
        *node.byte_range,
        context.name(name),
        lower_type(context, annotation),
        "inout" in words,
        "cap" in words,
        "move" in words,
    )


def _effects(context: Lowering, clause: Node) -> ast.Effects:
    names = [context.name(child) for child in clause.named_children]
    for name in names:
        if name.text.startswith("...") or clause.child_count == 2:
            name.text = "..." + name.text.lstrip(".").strip()
    return ast.Effects(*clause.byte_range, names)


def _constraints(context: Lowering, clause: Node) -> list[ast.Constraint]:
    constraints = []
    for node in clause.named_children:
        if bound := node.child_by_field_name("bound"):
            name = context.name(field(node, "name"))
            constraints.append(ast.Constraint(*node.byte_range, name, context.name(bound)))
        else:
            context.unsupported(node, "`includes` constraints")
    return constraints
