"""Runs the passes over one item, and keeps the result for as long as it holds.

The passes are `names` (run by linking), `typecheck`, `usage` (run on demand), `reachability` and
`lints`. None imports a later one: what it needs from there, it asks through `Analysis.queries`.
"""

from ferrule.semantic.lints.suppression import suppress
from ferrule.semantic.lints.unused_bindings import report_unused_bindings
from ferrule.semantic.model.analysis import Analysis, Queries
from ferrule.semantic.model.dependencies import Dependencies
from ferrule.semantic.model.symbols import ConstantSymbol, Item
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.semantic.names.signatures import resolver_for
from ferrule.semantic.reachability.check import check_matches, variants_reaching
from ferrule.semantic.typecheck.constants import check_initializer, is_recursive_constant
from ferrule.semantic.typecheck.declarations import check_declaration
from ferrule.semantic.typecheck.rules import checker_for
from ferrule.syntax.parsing import ParsedItem


def analysis_of(item: Item) -> Analysis:
    """The item's analysis. Its module must be linked."""
    analysis, revision = item.analysis, item.module.revision
    if not isinstance(analysis, Analysis) or (
        item.revision != revision and analysis.dependencies.have_changed()
    ):
        analysis = item.analysis = check_item(item, item.parsed)
    item.revision = revision
    return analysis


def check_item(item: Item, parsed: ParsedItem) -> Analysis:
    """Checks `parsed` as if it stood in `item`'s place, which lets an editor try out a change."""
    analysis = Analysis(item, parsed, Dependencies())
    analysis.queries = _QUERIES
    for declaration in parsed.declarations:
        check_declaration(checker_for(analysis, declaration), declaration)
    if analysis.match_sites or analysis.if_chains:
        check_matches(analysis)
    report_unused_bindings(analysis)
    if parsed.foreign is not None:
        from ferrule.semantic.lints.typed_fixes import complete_fixes

        complete_fixes(analysis, parsed.foreign)
    suppress(analysis)
    return analysis


def constant_type(symbol: ConstantSymbol) -> Type:
    if symbol.type is None:
        if annotation := symbol.declaration.type:
            symbol.type = resolver_for(symbol).resolve(annotation)
        else:
            symbol.type = UNKNOWN
            if analysis := constant_analysis(symbol):
                symbol.type = analysis.type_of(symbol.declaration.value)
    return symbol.type


def constant_analysis(symbol: ConstantSymbol) -> Analysis | None:
    """The types in `symbol.declaration.value`, unless the constant is defined by itself."""
    if symbol.analysis is None and not is_recursive_constant(symbol):
        item = symbol.item
        analysis = symbol.analysis = Analysis(item, item.parsed, item.dependencies)
        analysis.queries = _QUERIES
        check_initializer(checker_for(analysis, symbol.declaration), symbol.declaration)
    return symbol.analysis if isinstance(symbol.analysis, Analysis) else None


_QUERIES = Queries(constant_type, constant_analysis, variants_reaching)
