"""Types one item, once."""

from ferrule.diagnostics.catalogue import RULES
from ferrule.semantic.model.analysis import Analysis, Queries
from ferrule.semantic.model.dependencies import Dependencies
from ferrule.semantic.model.symbols import Item
from ferrule.semantic.typecheck.checker import STRICTEST, Assumptions
from ferrule.semantic.typecheck.declarations import check_declaration
from ferrule.semantic.typecheck.rules import checker_for
from ferrule.syntax.parsing import ParsedItem


def type_item(
    item: Item,
    parsed: ParsedItem,
    queries: Queries,
    assumptions: Assumptions = STRICTEST,
    dependencies: Dependencies | None = None,
) -> Analysis:
    analysis = Analysis(item, parsed, dependencies or Dependencies())
    analysis.queries = queries
    for declaration in parsed.declarations:
        checker = checker_for(analysis, declaration)
        checker.widens, checker.idle_variables, checker.unwidened = assumptions
        check_declaration(checker, declaration)
    return analysis


def error_count(analysis: Analysis) -> int:
    found = analysis.diagnostics
    return sum(RULES[each.code].severity == "error" for each in found) if found else 0
