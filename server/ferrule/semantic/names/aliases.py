"""Declarations that stand for other types: aliases, and domains joined from other errors."""

from ferrule.semantic.model.symbols import ModuleSymbol, Symbol, TypeKind, TypeSymbol
from ferrule.semantic.names.cycles import is_recursive
from ferrule.semantic.names.lookup import Names
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


def error_members(
    names: Names, kind: TypeKind, definition: ast.TypeExpression | None
) -> list[ast.TypeExpression] | None:
    """The `A` and `B` of `domain D = A | B;`, or of `type D = A | B;` if both are errors."""
    if not isinstance(definition, ast.UnionType):
        if kind != "domain" or definition is None:
            return None
        return definition.members if isinstance(definition, ast.ErrorUnion) else [definition]
    if kind in ("domain", "error"):
        return None
    for variant in definition.variants:
        if variant.end != variant.name.end:
            return None
        symbol = names.look_up(names.module.scope.types, variant.name.text)
        if not (isinstance(symbol, TypeSymbol) and symbol.kind in ("error", "domain")):
            return None
    return [ast.NamedType(each.start, each.end, [each.name], []) for each in definition.variants]


def is_recursive_alias(symbol: TypeSymbol) -> bool:
    return is_recursive(symbol, _mentioned_aliases)


def _mentioned_aliases(symbol: TypeSymbol) -> list[TypeSymbol]:
    look_up = symbol.item.dependencies.look_up
    scope = symbol.item.module.scope
    parameters = [parameter.name for parameter in symbol.parameters]
    aliases = []
    for node in descendants(symbol.definition) if symbol.definition else ():
        if not isinstance(node, ast.NamedType) or node.path[0].text in parameters:
            continue
        found: Symbol | None
        if len(node.path) == 1:
            found = look_up(scope.types, node.path[0].text)
        elif isinstance(found := look_up(scope.values, node.path[0].text), ModuleSymbol):
            found = look_up(found.module.scope.types, node.path[1].text)
        if isinstance(found, TypeSymbol) and found.kind in ("alias", "domain"):
            aliases += [] if isinstance(found.definition, ast.UnionType) else [found]
    return aliases
