"""After a `.`: what a module, a type or a value has, and the postfix templates."""

from ferrule.ide import keyword_docs
from ferrule.ide.completion.postfixes import add_postfixes
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier
from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import documentation_of
from ferrule.semantic.model.members import (
    builtin_fields,
    declared_fields,
    methods_of,
    refined_fields_of,
    variants_of,
)
from ferrule.semantic.model.symbols import ModuleSymbol, TypeSymbol
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.syntax import ast


def add_members(found: Suggestions, trial: Cursor, node: ast.FieldAccess) -> None:
    analysis, base = trial.analysis, node.value
    name = base.field if isinstance(base, ast.FieldAccess) else base
    owner = analysis.definitions.get(name) if isinstance(name, ast.Name) else None
    if isinstance(owner, ModuleSymbol):
        _add_exports(found, owner)
    elif isinstance(owner, TypeSymbol):
        _add_associated(found, owner)
    elif (type := analysis.type_of(base)) is not UNKNOWN:
        _add_of_value(found, type)
        add_postfixes(found, trial, node)
    elif isinstance(base, ast.Name) and owner is None:
        _add_namespaced(found, base.text)


def _add_exports(found: Suggestions, owner: ModuleSymbol) -> None:
    exports = owner.module.exports
    for key, symbol in (exports.types.entries | exports.values.entries).items():
        if "." not in key:
            found.add_symbol(Tier.DECLARED, key, symbol, "value")
    for key, variants in exports.variants.entries.items():
        if key not in exports.types.entries:
            found.add_symbol(Tier.DECLARED, key, variants[0], "value")


def _add_associated(found: Suggestions, owner: TypeSymbol) -> None:
    for variant in variants_of(owner.type):
        found.add_symbol(Tier.WANTED, variant.name, variant, "value")
    _add_namespaced(found, owner.name, owner)


def _add_namespaced(found: Suggestions, namespace: str, owner: TypeSymbol | None = None) -> None:
    """Adds what is declared under a namespace, such as `Vec.new` and `UserId.hasher`."""
    exported = owner.item.module.exports.values.entries if owner else {}
    methods = methods_of(owner.type) if owner and owner.type else {}
    for key, symbol in (exported | found.module.scope.values.entries).items():
        if key.startswith(f"{namespace}.") and symbol.name not in methods:
            found.add_symbol(Tier.DECLARED, symbol.name, symbol, "value")


def _add_of_value(found: Suggestions, type: Type) -> None:
    symbols = declared_fields(type)
    for name, field in refined_fields_of(type).items():
        documentation = documentation_of(symbols.get(name))
        found.add(Tier.LOCAL, Suggestion(name, "field", "", str(field), documentation))
    for name, field in builtin_fields(type).items():
        documentation = keyword_docs.MEMBERS.get(name, "")
        found.add(Tier.LOCAL, Suggestion(name, "field", "", str(field), documentation))
    for name, method in methods_of(type).items():
        found.add_symbol(Tier.DECLARED, name, method, "method")
    call = "" if found.rest_of_line.startswith("(") else "clone()"
    clone = Suggestion("clone", "method", call, f"() -> {type}", keyword_docs.MEMBERS["clone"])
    found.add(Tier.KEYWORD, clone)
