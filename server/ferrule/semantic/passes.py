"""Checks one item, and keeps the result for as long as it holds."""

from ferrule.semantic.lints.suppression import suppress
from ferrule.semantic.lints.unused_bindings import report_unused_bindings
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.module import Dependencies, Item
from ferrule.semantic.reachability.check import check_matches
from ferrule.semantic.typecheck.declarations import check_declaration
from ferrule.semantic.typecheck.rules import checker_for
from ferrule.syntax.parsing import ParsedItem


def analysis_of(item: Item) -> Analysis:
    """The item's analysis. Its module must be linked."""
    analysis, revision = item.analysis, item.module.revision
    if analysis is None or (item.revision != revision and analysis.dependencies.have_changed()):
        analysis = item.analysis = check_item(item, item.parsed)
    item.revision = revision
    return analysis


def check_item(item: Item, parsed: ParsedItem) -> Analysis:
    """Checks `parsed` as if it stood in `item`'s place, which lets an editor try out a change."""
    analysis = Analysis(item, parsed, Dependencies())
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
