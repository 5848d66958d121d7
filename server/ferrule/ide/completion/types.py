"""The names that may stand in a type."""

from ferrule.ide.completion.imports import add_unimported
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier
from ferrule.ide.cursor import Cursor
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import CAPABILITY_EFFECTS
from ferrule.semantic.model.symbols import ConstantSymbol, ModuleSymbol, Symbol, TypeSymbol
from ferrule.syntax import ast
from ferrule.syntax.walk import children


def add_types(found: Suggestions, trial: Cursor, node: ast.NamedType) -> None:
    position = next(index for index, name in enumerate(node.path) if name is trial.path[-1])
    if position > 0:
        _add_qualified(found, trial.analysis.definitions.get(node.path[position - 1]))
        return
    parent = trial.path[-3]
    generic = parent.path[-1].text if isinstance(parent, ast.NamedType) else ""
    if generic == "Array" and children(parent)[1] is not node:
        for key, symbol in found.query.sift(found.module.scope.values.entries):
            if isinstance(symbol, ConstantSymbol):
                found.add_symbol(Tier.DECLARED, key, symbol, "name")
        return
    wants_error = isinstance(
        parent, ast.UseErrorDeclaration | ast.DomainDeclaration | ast.ErrorUnion
    ) or (isinstance(parent, ast.Signature | ast.FunctionType) and parent.error is node)
    wants_capability = isinstance(parent, ast.Parameter) and parent.is_capability
    for parameter in trial.analysis.type_parameters_at(node.start):
        found.add_symbol(Tier.LOCAL, parameter.name, parameter, "name")
    for key, symbol, tier in visible_types(found):
        is_error = wants_error and isinstance(symbol.type, ErrorSet)
        is_wanted = is_error or (wants_capability and key in CAPABILITY_EFFECTS)
        found.add_symbol(Tier.WANTED if is_wanted else tier, key, symbol, "type")
    for key, symbol in found.module.scope.values.entries.items():
        if isinstance(symbol, ModuleSymbol):
            found.add_symbol(Tier.DECLARED, key, symbol, "name")
    if generic == "View":
        found.add(Tier.KEYWORD, Suggestion("mut", "keyword", "mut "))
    add_unimported(found, "type")
    if isinstance(parent, ast.FieldDeclaration) and found.query.text.istitle():
        # A record's last field ends its line, and its type may be declared further down.
        found.add_new_name(ignores_case=False)


def visible_types(found: Suggestions) -> list[tuple[str, TypeSymbol, Tier]]:
    """The types that match the query. A broken declaration hides no built-in type."""
    visible: dict[str, tuple[str, TypeSymbol, Tier]] = {}
    own, builtin = found.module.scope.types, found.module.prelude.exports.types
    for table, tier in ((own, Tier.DECLARED), (builtin, Tier.BUILTIN)):
        for key, symbol in found.query.sift(table.entries):
            if isinstance(symbol, TypeSymbol) and key.isidentifier():
                visible.setdefault(key, (key, symbol, tier))
    return list(visible.values())


def _add_qualified(found: Suggestions, owner: Symbol | None) -> None:
    if isinstance(owner, ModuleSymbol):
        for key, symbol in owner.module.exports.types.entries.items():
            found.add_symbol(Tier.DECLARED, key, symbol, "type")
    elif isinstance(owner, TypeSymbol) and owner.kind == "domain":
        for key, variant in owner.variants.items():
            found.add_symbol(Tier.DECLARED, key, variant, "name")
