"""The predicates of refinement types, as far as facts need to know them."""

from typing import NamedTuple

from ferrule.diagnostics.model import Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.refinements import RefinementType, layers_of
from ferrule.semantic.model.symbols import Local
from ferrule.syntax import ast


class Predicate(NamedTuple):
    """The `self >= 1` of `type Port = u16 where self >= 1;`, typed in `analysis`."""

    analysis: Analysis
    value: Local
    condition: ast.Expression


def predicates_of(asker: Analysis, type: RefinementType) -> list[Predicate]:
    predicates = []
    for layer in layers_of(type):
        analysis = asker.queries.predicate_analysis(layer)
        predicates.append(Predicate(analysis, analysis.locals[0], layer.definition.predicate))
    return predicates


def pointer_to_predicate(type: RefinementType, message: str) -> Related:
    test = type.definition.predicate
    return Related(test.start, test.end, message, type.symbol.item)
