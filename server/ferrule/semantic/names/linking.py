"""Fills modules' tables of names after a header or an import changed.

An item is *stale* if a lookup in its header now finds something else, or finds a stale item's
symbol. Its symbols are made anew. A body is rechecked only if a symbol that it looked up was.

After an edit to `type Point`, `function origin() -> Point` is stale and gets a new symbol, so the
bodies that call `origin` are rechecked. An edit inside the body of `origin` rechecks only that.
"""

from collections import defaultdict

from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import (
    Field,
    FunctionSymbol,
    InvalidSymbol,
    Item,
    Module,
    Namespace,
    Signature,
    Symbol,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.names.declarations import declare, field_declarations
from ferrule.semantic.names.signatures import resolver_for, type_of_symbol
from ferrule.syntax import ast


def link(modules: list[Module]) -> None:
    """`modules` are the changed ones, and all that import them, directly or not."""
    items = [item for module in modules for item in module.items]
    fresh = [item for item in items if item.symbols is None]
    for item in fresh:
        declare(item)
    _fill_tables(modules)
    if stale := _stale_items(items):
        for item in stale:
            declare(item)
        _fill_tables(modules)
    # Types first: a signature may name an error through a union that turns out to be an alias.
    for item in fresh + stale:
        for _, symbol, _ in item.declared:
            type_of_symbol(symbol)
    for item in fresh + stale:
        _resolve_symbols(item)
    for module in modules:
        module.revision += 1


def _resolve_symbols(item: Item) -> None:
    """Gives the item's fields their types, and its functions the means to find theirs."""
    for _, symbol, _ in item.declared:
        if isinstance(symbol, FunctionSymbol):
            symbol.resolve = _signature_of
        elif isinstance(symbol, TypeSymbol):
            resolver = resolver_for(symbol)
            for node in field_declarations(symbol.definition):
                field = (item.symbols or {})[node.name.start]
                if isinstance(field, Field):
                    field.type = resolver.resolve(node.type)


def _signature_of(symbol: FunctionSymbol) -> Signature:
    return resolver_for(symbol).signature(symbol.declaration)


def _stale_items(items: list[Item]) -> list[Item]:
    stale = [item for item in items if item.dependencies.have_changed()]
    if not stale:
        return stale
    users: defaultdict[Item, list[Item]] = defaultdict(list)
    for item in items:
        for answer in item.dependencies.answers.values():
            for symbol in answer if isinstance(answer, tuple) else (answer,):
                if isinstance(symbol, Symbol):
                    users[symbol.item].append(item)
    seen = set(stale)
    for item in stale:
        for user in users[item]:
            if user not in seen:
                seen.add(user)
                stale.append(user)
    return stale


def _fill_tables(modules: list[Module]) -> None:
    for module in modules:
        for namespace in (module.scope, module.exports):
            for table in (namespace.values, namespace.types, namespace.variants):
                table.entries.clear()
        for item in module.items:
            for key, symbol, is_public in item.declared:
                _enter(module.scope, key, symbol)
                if is_public:
                    _enter(module.exports, key, symbol)
    imports = [
        (module, item, declaration, entry)
        for module in modules
        for item, declaration in module.imports
        for entry in declaration.names or ()
    ]
    # Re-exports may form chains and cycles, so they are repeated until none is new.
    waiting = [each for each in imports if each[2].is_public]
    while waiting:
        left = [each for each in waiting if not _import(each[0].exports, *each)]
        if len(left) == len(waiting):
            break
        waiting = left
    for module, item, declaration, entry in imports:
        if not _import(module.scope, module, item, declaration, entry):
            name = entry.alias or entry.name
            _enter(module.scope, name.text, (item.symbols or {})[name.start])


def _import(
    into: Namespace,
    module: Module,
    item: Item,
    declaration: ast.ImportDeclaration,
    entry: ast.ImportedName,
) -> bool:
    source = module.imported.entries.get(import_path(declaration))
    if source is None:
        return False
    name, key = entry.name.text, (entry.alias or entry.name).text
    exports = source.exports
    found = [
        table.entries[name] for table in (exports.values, exports.types) if name in table.entries
    ]
    for symbol in found:
        _enter(into, key, symbol)
    variants = () if found else exports.variants.entries.get(name, ())
    for variant in variants:
        _enter_variant(into, key, variant)
    return bool(found or variants)


def _enter(namespace: Namespace, key: str, symbol: Symbol) -> None:
    """The first declaration of a name wins; a module's own come before its imports."""
    if isinstance(symbol, TypeSymbol):
        if namespace.types.entries.setdefault(key, symbol) is symbol:
            for name, variant in symbol.variants.items():
                _enter_variant(namespace, key if symbol.kind == "error" else name, variant)
        return
    namespace.values.entries.setdefault(key, symbol)
    if isinstance(symbol, InvalidSymbol):
        namespace.types.entries.setdefault(key, symbol)


def _enter_variant(namespace: Namespace, key: str, variant: Variant) -> None:
    known = namespace.variants.entries.get(key, ())
    if variant not in known:
        namespace.variants.entries[key] = (*known, variant)
