"""Checks each kind of top-level declaration."""

from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.members import EFFECTS
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    InvalidSymbol,
    Symbol,
    TypeKind,
    TypeSymbol,
    Variant,
    qualified_name,
)
from ferrule.semantic.model.types import HOLE, UNIT
from ferrule.semantic.names.aliases import error_members
from ferrule.semantic.names.declarations import DEFAULT_ERROR, field_declarations
from ferrule.semantic.typecheck.branch_types import discard
from ferrule.semantic.typecheck.checker import Checker, Frame
from ferrule.semantic.typecheck.constants import check_initializer, is_recursive_constant
from ferrule.semantic.typecheck.functions import check_function
from ferrule.semantic.typecheck.refinements import check_predicate, require_lasting
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import unsupported_feature


def check_declaration(checker: Checker, node: ast.Declaration) -> None:
    if isinstance(node, ast.FunctionDeclaration):
        _declare_value(checker, node)
        check_function(checker, node)
        if node.body is None and not checker.module.standard_name:
            checker.error("syntax-error", node.name, "expected a body for this function")
    elif isinstance(node, ast.TestDeclaration):
        # A test may have any effect and fail with any error.
        checker.frame = Frame(node, checker.result_of(UNIT, HOLE), frozenset(EFFECTS))
        checker.frame.has_error_clause = True
        checker.own_effects = checker.frame.effects
        discard(checker, node.body)
    elif isinstance(node, ast.ConstDeclaration):
        symbol = _declare_value(checker, node)
        if isinstance(symbol, ConstantSymbol) and is_recursive_constant(symbol):
            _report_recursive(checker, node.name, "")
        check_initializer(checker, node)
    elif isinstance(node, ast.TypeDeclaration | ast.DomainDeclaration):
        _type(checker, node)
    elif isinstance(node, ast.ErrorDeclaration):
        _declare_type(checker, node.variant.name, node.variant.name.text)
        _members(checker, ast.UnionType(node.start, node.end, [node.variant]))
    elif isinstance(node, ast.UseErrorDeclaration):
        checker.resolve(node.type)
        _declare_type(checker, ast.Name(node.start, node.type.end, DEFAULT_ERROR), DEFAULT_ERROR)
    elif isinstance(node, ast.ImportDeclaration):
        _import(checker, node)


def _own_symbol(checker: Checker, name: ast.Name) -> Symbol | None:
    symbol = (checker.item.symbols or {}).get(name.start)
    if symbol is None or symbol.name != name.text:
        return None
    checker.definitions[name] = symbol
    return symbol


def _declare_value(
    checker: Checker, node: ast.FunctionDeclaration | ast.ConstDeclaration
) -> Symbol | None:
    symbol = _own_symbol(checker, node.name)
    _require_first(checker, node.name, symbol, checker.find_value(qualified_name(node)))
    if node.namespace and (owner := checker.find_type(node.namespace.text)):
        checker.definitions[node.namespace] = owner
    return symbol


def _declare_type(checker: Checker, name: ast.Name, key: str) -> Symbol | None:
    symbol = _own_symbol(checker, name)
    symbol = symbol.owner if isinstance(symbol, Variant) else symbol
    _require_first(checker, name, symbol, checker.find_type(key))
    return symbol


def _require_first(
    checker: Checker, name: ast.Name, own: Symbol | None, first: Symbol | None
) -> None:
    is_known = not isinstance(own, InvalidSymbol) and not isinstance(first, InvalidSymbol)
    if own and first and first is not own and is_known:
        checker.duplicate(name, first)


def _type(checker: Checker, node: ast.TypeDeclaration | ast.DomainDeclaration) -> None:
    symbol = _declare_type(checker, node.name, node.name.text)
    definition = node.definition
    if isinstance(node, ast.TypeDeclaration):
        checker.declare_type_parameters(node.type_parameters)
    if isinstance(symbol, TypeSymbol) and symbol.is_recursive:
        _report_recursive(checker, node.name, "only a record or a union may mention itself")
    kind: TypeKind = "domain" if isinstance(node, ast.DomainDeclaration) else "union"
    if definition is None:
        if not checker.module.standard_name:
            checker.error("syntax-error", node.name, "expected `=` and a definition for this type")
    elif (members := error_members(checker, kind, definition)) is not None:
        checker.join_errors(members, None)
    elif isinstance(definition, ast.RecordType | ast.UnionType):
        _members(checker, definition)
    elif isinstance(definition, ast.RefinementType) and checker.type_parameters:
        checker.report(unsupported_feature(node.name.start, node.name.end, "generic refinements"))
    elif isinstance(definition, ast.RefinementType):
        check_predicate(checker, definition)
        require_lasting(checker, definition)
    else:
        checker.resolve(definition)


def _members(checker: Checker, definition: ast.RecordType | ast.UnionType) -> None:
    variants = definition.variants if isinstance(definition, ast.UnionType) else []
    checker.check_distinct([variant.name for variant in variants])
    for variant in variants:
        _own_symbol(checker, variant.name)
        checker.check_distinct([field.name for field in variant.fields])
    if isinstance(definition, ast.RecordType):
        checker.check_distinct([field.name for field in definition.fields])
    for field in field_declarations(definition):
        _own_symbol(checker, field.name)
        checker.resolve(field.type)


def _report_recursive(checker: Checker, name: ast.Name, help: str) -> None:
    checker.error("recursive-definition", name, f"`{name.text}` is defined by itself", help)


def _import(checker: Checker, node: ast.ImportDeclaration) -> None:
    if not node.path or not node.path[-1].text:
        return
    path = import_path(node)
    module = checker.look_up(checker.module.imported, path)
    written = ast.Node(node.path[0].start, node.path[-1].end)
    checker.analysis.dependencies.saw_all_names = True  # The file may turn unreadable.
    if module is not None and module.refusal is not None:
        message = f"the file of `{path}` can't be read: {module.refusal.message}"
        checker.error("unresolved-import", written, message)
    if module is None and path.startswith(("std.os.", "std.embedded.")):
        checker.report(unsupported_feature(written.start, written.end, "platform modules"))
        return
    if module is None:
        relative = path.replace(".", "/")
        help = (
            f"expected `{relative}.fe` or `{relative}/mod.fe` beside this file, "
            "or under the nearest `src/`"
        )
        if path.startswith("std."):
            help = "the standard modules are `std.text`, `std.math` and `std.collections`"
        checker.error("unresolved-import", written, f"there is no module `{path}`", help)
        return
    if node.names is None:
        name = node.path[-1]
        _require_first(checker, name, _own_symbol(checker, name), checker.find_value(name.text))
    for entry in node.names or ():
        symbol = checker.find_export(module, entry.name, prefer_type=False)
        if symbol is None:
            continue
        name = entry.alias or entry.name
        find = checker.find_type if isinstance(symbol, TypeSymbol) else checker.find_value
        if not isinstance(symbol, Variant):
            _require_first(checker, name, symbol, find(name.text))
        checker.definitions[entry.name] = checker.definitions[name] = symbol
