"""Lowers top-level declarations."""

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.grammar import FOREIGN_KINDS
from ferrule.syntax.lowering.context import ForeignSyntax, Lowering, field
from ferrule.syntax.lowering.control import lower_block
from ferrule.syntax.lowering.expressions import lower_expression
from ferrule.syntax.lowering.literals import string
from ferrule.syntax.lowering.types import lower_type, optional_type, signature, variant

_UNSUPPORTED = {
    "static_declaration": "`static`",
    "impl_declaration": "`impl`",
    "component_declaration": "WebAssembly components",
    "directive": "`#[…]` attributes",
}
_RUST_ATTRIBUTES = {
    "derive": "remove it: every value can be compared, cloned, hashed and printed",
    "inline": "remove it",
    "repr": "remove it: a program can't see how a value is laid out",
    "must_use": "remove it: a `Result` that nothing looks at is always reported",
    "test": 'a test is written `test "name" { … }`',
    "cfg": 'remove it: a `test "name" { … }` runs only under `ferrule test`',
    "allow": "a warning is allowed with `@allow(…)`, as in `@allow(unused_binding)`",
}
_CONSTRAINTS = ("Copy", "Number", "Integer", "Float")


def lower_declarations(context: Lowering, root: Node) -> list[ast.Declaration]:
    declarations = []
    for node in root.children:
        if node.type == "attribute":
            context.allow(node)
        else:
            declarations.append(_declaration(context, node))
    return declarations


def _declaration(context: Lowering, node: Node) -> ast.Declaration:
    start, end = node.byte_range
    kind = node.type
    if kind in FOREIGN_KINDS:
        raise ForeignSyntax
    first = node.children[0] if node.child_count else node
    modifiers = first.children if first.type == "modifiers" else []
    is_public = any(modifier.type != "unsupported_modifier" for modifier in modifiers)
    if kind == "directive" and (report := _rust_attribute(context, node)):
        context.diagnostics.append(report)
        return ast.InvalidDeclaration(start, end, False, [])
    if unsupported := _unsupported_part(context, node, first, modifiers):
        context.unsupported(*unsupported, help=_instead_of(context, node))
        return ast.InvalidDeclaration(start, end, is_public, _declared_names(context, node))
    if kind == "function_declaration":
        return _function(context, node, is_public)
    if kind == "import_declaration":
        return _import(context, node, is_public)
    if kind == "package_declaration":
        return ast.PackageDeclaration(start, end, context.names(field(node, "path")))
    if kind == "use_declaration":
        return ast.UseErrorDeclaration(start, end, lower_type(context, field(node, "type")))
    if kind == "error_declaration":
        return ast.ErrorDeclaration(start, end, is_public, variant(context, node))
    if kind == "test_declaration":
        title = string(context, field(node, "name"))
        return ast.TestDeclaration(start, end, title, lower_block(context, field(node, "body")))
    name = context.name(field(node, "name"))
    if kind == "const_declaration":
        annotation = optional_type(context, node)
        value = lower_expression(context, field(node, "value"))
        namespace = _namespace(context, node)
        return ast.ConstDeclaration(start, end, is_public, namespace, name, annotation, value)
    if kind == "domain_declaration":
        members = node.child_by_field_name("members") or field(node, "variants")
        return ast.DomainDeclaration(start, end, is_public, name, lower_type(context, members))
    definition = node.child_by_field_name("definition")
    defined = _definition(context, definition) if definition else None
    modifier = definition.child_by_field_name("modifier") if definition else None
    ownership = modifier.type if modifier and modifier.type in ("copy", "move") else ""
    generics = _generics(context, node)
    return ast.TypeDeclaration(start, end, is_public, name, generics, defined, ownership)


def _definition(context: Lowering, node: Node) -> ast.TypeExpression:
    if node.type != "refinement_type":
        return lower_type(context, node)
    base = lower_type(context, node.children[0])
    predicate = lower_expression(context, field(node, "predicate"))
    return ast.RefinementType(*node.byte_range, base, predicate)


def _rust_attribute(context: Lowering, node: Node) -> Diagnostic | None:
    """The specification has `#[…]` too, so the formatter must still take it."""
    start, end = node.byte_range
    word = context.text[start:end].strip("#![] ").partition("(")[0]
    if word not in _RUST_ATTRIBUTES:
        return None
    fixes: tuple[Fix, ...] = ()
    if word in ("derive", "inline", "must_use"):
        following = len(context.text) - len(context.text[end:].lstrip())
        fixes = (
            Fix("Remove it", (Edit(start, following, ""),), "safe", True, is_translation=True),
        )
    message, help = f"Ferrule has no `#[{word}]`", _RUST_ATTRIBUTES[word]
    return Diagnostic("unsupported-feature", start, end, message, help=help, fixes=fixes)


def _instead_of(context: Lowering, node: Node) -> str:
    """For those who meant Rust's construct of the same spelling."""
    if node.type == "static_declaration":
        return "write `const`; what changes is declared in `main`, and passed as `inout`"
    generics = node.child_by_field_name("type_parameters")
    if generics and any(each.child_by_field_name("bound") for each in generics.named_children):
        return (
            "write `where T is Number` after the result type, or take a function that does the work"
        )
    return ""


def _unsupported_part(
    context: Lowering, node: Node, first: Node, modifiers: list[Node]
) -> tuple[Node, str] | None:
    if node.type in _UNSUPPORTED:
        return first, _UNSUPPORTED[node.type]
    for modifier in modifiers:
        if modifier.type == "unsupported_modifier":
            word = modifier.children[0].type
            return modifier, "foreign exports" if word == "export" else f"`{word}` declarations"
    generics = node.child_by_field_name("type_parameters")
    for parameter in generics.named_children if generics else []:
        words = [child.type for child in parameter.children]
        if words[0] in ("const", "..."):
            return parameter, "const generics" if words[0] == "const" else "variadic generics"
        if ":" in words or "=" in words:
            return parameter, "bounds and defaults of type parameters"
    # What the body may do with such a type is unknown, so none of it can be checked.
    for clause in node.children if generics else []:
        for constraint in clause.named_children if clause.type == "where_clause" else []:
            bound = constraint.child_by_field_name("bound")
            if bound and context.name(bound).text not in _CONSTRAINTS:
                return bound, "this constraint"
    return None


def _declared_names(context: Lowering, node: Node) -> list[ast.Name]:
    owners = node.named_children if node.type == "component_declaration" else [node]
    names = [owner.child_by_field_name("name") for owner in owners]
    return [context.name(name) for name in names if name and name.type == "identifier"]


def _namespace(context: Lowering, node: Node) -> ast.Name | None:
    namespace = node.child_by_field_name("namespace")
    return context.name(namespace) if namespace else None


def _generics(context: Lowering, node: Node) -> list[ast.Name]:
    generics = node.child_by_field_name("type_parameters")
    parameters = generics.named_children if generics else []
    return [context.name(field(parameter, "name")) for parameter in parameters]


def _function(context: Lowering, node: Node, is_public: bool) -> ast.Declaration:
    children = node.children
    header = signature(context, children[children.index(field(node, "parameters")) : -1])
    context.can_fail = False
    body = lower_block(context, children[-1]) if children[-1].is_named else None
    return ast.FunctionDeclaration(
        *node.byte_range,
        is_public,
        _namespace(context, node),
        context.name(field(node, "name")),
        _generics(context, node),
        header,
        body,
        context.can_fail,
    )


def _import(context: Lowering, node: Node, is_public: bool) -> ast.Declaration:
    source = field(node, "path")
    options = [child for child in node.children if child.type == "import_option"]
    path = []
    if source.type != "module_path":
        is_stored = source.type == "store_address"
        context.unsupported(source, "`store://` imports" if is_stored else "`@import`")
    elif options:
        context.unsupported(options[0], "imports with build settings")
    else:
        path = context.names(source)
    names = None
    if listed := node.child_by_field_name("names"):
        names = []
        for entry in listed.named_children:
            name, *alias = context.names(entry)
            names.append(ast.ImportedName(*entry.byte_range, name, alias[0] if alias else None))
    return ast.ImportDeclaration(*node.byte_range, is_public, path, names)
