"""Looks up top-level names for one item, and reports those that aren't there."""

from collections.abc import Iterable

from ferrule.diagnostics.model import Diagnostic, Related, replacement
from ferrule.diagnostics.wording import closest
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.dependencies import Table
from ferrule.semantic.model.symbols import Module, Symbol, TypeSymbol, Variant
from ferrule.syntax import ast


class Names:
    """A program's own definition hides a built-in of the same name."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.item = analysis.item
        self.module = analysis.item.module
        self.look_up = analysis.dependencies.look_up
        self.report = analysis.diagnostics.append
        self._builtin = self.module.prelude.exports

    def find_value(self, name: str) -> Symbol | None:
        return self.look_up(self.module.scope.values, name) or self._builtin.values.entries.get(
            name
        )

    def find_type(self, name: str) -> Symbol | None:
        return self.look_up(self.module.scope.types, name) or self._builtin.types.entries.get(name)

    def find_variants(self, name: str) -> tuple[Variant, ...]:
        own = self.look_up(self.module.scope.variants, name) or ()
        # The members of `type E = NotFound | Denied;` are those errors, and no new variants.
        own = tuple([each for each in own if each.owner.kind != "alias"])
        return own or self._builtin.variants.entries.get(name, ())

    def prelude_type(self, name: str) -> TypeSymbol:
        symbol = self._builtin.types.entries[name]
        assert isinstance(symbol, TypeSymbol)
        return symbol

    def find_export(self, module: Module, name: ast.Name, prefer_type: bool) -> Symbol | None:
        """Reports a name that is private or absent. A private one is still returned."""
        for namespace in (module.exports, module.scope):
            tables = [namespace.values, namespace.types][:: -1 if prefer_type else 1]
            found = self.look_up(tables[0], name.text) or self.look_up(tables[1], name.text)
            variants = self.look_up(namespace.variants, name.text)
            found = found or (variants[0] if variants else None)
            if found is not None and (namespace is module.exports or found.item.module is module):
                if namespace is module.scope:
                    self._private(name, found)
                return found
        exports = module.exports
        known = self.all_names(exports.values, exports.types)
        if module.refusal is None:
            self.unknown("unknown-name", name, f"this module has no `{name.text}`", known)
        return None

    def all_names(self, *tables: Table[Symbol] | Table[tuple[Variant, ...]]) -> list[str]:
        self.analysis.dependencies.saw_all_names = True
        return [name for table in tables for name in table.entries]

    def error(self, code: str, node: ast.Node, message: str, help: str = "") -> None:
        self.report(Diagnostic(code, node.start, node.end, message, help=help))

    def unknown(
        self, code: str, name: ast.Name, message: str, known: Iterable[str], help: str = ""
    ) -> None:
        """Reports a name that isn't there, with the likeliest of the `known` ones as a fix."""
        if not name.text:
            return
        diagnostic = Diagnostic(code, name.start, name.end, message, help=help)
        if suggestion := closest(name.text, known):
            diagnostic = diagnostic._replace(
                help=f"did you mean `{suggestion}`?",
                fixes=replacement(f"Change to `{suggestion}`", name.start, name.end, suggestion),
                suggestion=suggestion,
            )
        self.report(diagnostic)

    def duplicate(self, name: ast.Name, first: Symbol | ast.Name) -> None:
        anchor = first.item if isinstance(first, Symbol) else None
        self.report(
            Diagnostic(
                "duplicate-definition",
                name.start,
                name.end,
                f"`{name.text}` is already defined",
                related=(Related(first.start, first.end, "first defined here", anchor),),
            )
        )

    def check_distinct(self, names: Iterable[ast.Name]) -> None:
        seen: dict[str, ast.Name] = {}
        for name in names:
            if (first := seen.setdefault(name.text, name)) is not name and name.text.strip("_"):
                self.duplicate(name, first)

    def _private(self, name: ast.Name, symbol: Symbol) -> None:
        self.report(
            Diagnostic(
                "private-item",
                name.start,
                name.end,
                f"`{name.text}` is private to its module",
                help="put `pub` before its declaration",
                related=declared_at(symbol),
            )
        )


def declared_at(symbol: Symbol, message: str = "") -> tuple[Related, ...]:
    """A note that points at the declaration, unless that is in the standard library."""
    if symbol.item.module.standard_name:
        return ()
    message = message or f"`{symbol.name}` is declared here"
    return (Related(symbol.start, symbol.end, message, symbol.item),)
