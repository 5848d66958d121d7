"""The checker's two questions about coverage."""

from ferrule.semantic.analysis import Analysis, MatchSite
from ferrule.semantic.symbols import Variant
from ferrule.syntax import ast


def check_matches(analysis: Analysis) -> None:
    """Reports on `match_sites` and `if_chains`, and fills `summaries`, once an item is typed."""


def variants_reaching(
    analysis: Analysis, site: MatchSite, arm: int, bindings: list[ast.Pattern]
) -> frozenset[Variant] | None:
    """The variants that a name can hold, given the patterns that bind it in `arm`."""
    return None
