"""Which top-level symbols a declaration may use, read from its names alone.

This needs no types, so it can be asked about a function that isn't checked yet, or is being
checked. It errs toward too many: `x.size()` mentions every `size` that belongs to some type.
"""

from collections.abc import Iterator

from ferrule.semantic.model.symbols import Item, Module, ModuleSymbol, Symbol
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants

_BINDERS = (ast.BindingPattern, ast.AsPattern, ast.NamePattern)


class Mentions:
    """`may_keep_state` says that the code writes `mut`, or has a closure that captures a `var`."""

    def __init__(self, item: Item) -> None:
        self.symbols: dict[Symbol, None] = {}
        self.may_keep_state = False
        # The names that no local hides.
        self.free_names: set[ast.Name] = set()
        self._module = item.module
        self._members: set[str] = set()
        self._closure_depth = 0
        for declaration in item.parsed.declarations:
            self._visit(declaration, {})
        for module in modules_under(item.module) if self._members else ():
            for key, symbol in module.scope.values.entries.items():
                if "." in key and key.rpartition(".")[2] in self._members:
                    self.symbols[symbol] = None

    def _visit(self, node: ast.Node, scope: dict[str, int | None]) -> None:
        """`scope` holds each local: for a `var`, with the depth of closures at which it is made."""
        if isinstance(node, ast.Name):
            if node.text not in scope:
                self.free_names.add(node)
                self._add(self._module, node.text)
            elif (depth := scope[node.text]) is not None and depth < self._closure_depth:
                self.may_keep_state = True
        elif isinstance(node, ast.FieldAccess):
            self._visit(node.value, scope)
            self._members.add(node.field.text)
            self._add_export(node.value, node.field.text)
        elif isinstance(node, ast.NamedType):
            for position, name in enumerate(node.path):
                self._add(self._module, name.text, are_values_wanted=False)
                self._add_export(node.path[position - 1], name.text)
            for argument in node.arguments:
                self._visit(argument, scope)
        elif isinstance(node, ast.Parameter):
            self._visit(node.type, scope)
            scope[node.name.text] = self._closure_depth if node.is_inout else None
        elif isinstance(node, ast.Binding):
            for part in filter(None, (node.type, node.value, node.otherwise)):
                self._visit(part, scope)
            depth = self._closure_depth if node.is_mutable else None
            scope.update(dict.fromkeys(_bound_by(node.pattern), depth))
        elif isinstance(node, ast.For):
            self._visit(node.iterable, scope)
            self._visit(node.body, {**scope, node.name.text: None})
        elif isinstance(node, ast.Arm):
            inner = {**scope, **dict.fromkeys(_bound_by(node.pattern))}
            for expression in filter(None, (node.guard, node.body)):
                self._visit(expression, inner)
        else:
            self._visit_parts(node, scope)

    def _visit_parts(self, node: ast.Node, scope: dict[str, int | None]) -> None:
        self.may_keep_state |= isinstance(node, ast.MutableType)
        if isinstance(node, ast.Block | ast.Closure):
            scope = dict(scope)
        self._closure_depth += isinstance(node, ast.Closure)
        label = None if isinstance(node, ast.RecordLiteral) else getattr(node, "name", None)
        for part in children(node):
            if part is not label:
                self._visit(part, scope)
        self._closure_depth -= isinstance(node, ast.Closure)

    def _add(self, module: Module, name: str, are_values_wanted: bool = True) -> None:
        scope = module.scope
        value = scope.values.entries.get(name) if are_values_wanted else None
        found = [value, scope.types.entries.get(name), *scope.variants.entries.get(name, ())]
        self.symbols.update(dict.fromkeys(filter(None, found)))

    def _add_export(self, owner: ast.Expression, name: str) -> None:
        if module := self._module_named(owner):
            self._add(module, name)

    def _module_named(self, node: ast.Expression) -> Module | None:
        symbol = None
        if isinstance(node, ast.Name):
            symbol = self._module.scope.values.entries.get(node.text)
        elif isinstance(node, ast.FieldAccess) and (outer := self._module_named(node.value)):
            symbol = outer.scope.values.entries.get(node.field.text)
        return symbol.module if isinstance(symbol, ModuleSymbol) else None


def modules_under(root: Module) -> list[Module]:
    """`root`, and the modules that it imports, directly or not."""
    found = [root]
    for module in found:
        imported = dict.fromkeys(module.imported.entries.values())
        found += [each for each in imported if each not in found]
    return found


def _bound_by(pattern: ast.Pattern) -> Iterator[str]:
    """The names that surely bind. One with a capital may be a variant, and so hide nothing."""
    for node in descendants(pattern):
        may_be_variant = isinstance(node, ast.NamePattern) and node.name.text[:1].isupper()
        if isinstance(node, _BINDERS) and not may_be_variant:
            yield node.name.text
        elif isinstance(node, ast.ArrayPattern) and node.rest is not None:
            yield node.rest.text
