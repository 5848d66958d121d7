"""The predicates of refinement types, as far as facts need to know them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Local
from ferrule.syntax import ast


class Predicate(NamedTuple):
    """The `self >= 1` of `type Port = u16 where self >= 1;`, typed in `analysis`."""

    analysis: Analysis
    value: Local
    condition: ast.Expression


class Refined(dict[ast.Node, Sequence[Predicate]]):
    """The expressions and patterns of an item whose values satisfy predicates, by their types."""


def refined_in(analysis: Analysis) -> Mapping[ast.Node, Sequence[Predicate]]:
    refined = analysis.cache.get(Refined)
    return refined if isinstance(refined, Refined) else {}
