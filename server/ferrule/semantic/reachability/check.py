"""The entry points of the reachability pass.

The full analysis is slow to load, so it is imported only for code that `fast_path` can't clear.
"""

from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.symbols import Variant
from ferrule.semantic.reachability.facts.dry_run import has_nothing_to_find
from ferrule.semantic.reachability.fast_path import can_skip_if, can_skip_match
from ferrule.syntax import ast


def check_matches(analysis: Analysis) -> None:
    """Reports on `match_sites`, `if_chains` and what follows from facts, after typing."""
    found = []
    for site in analysis.match_sites:
        if site.is_well_typed and not can_skip_match(analysis, site):
            from ferrule.semantic.reachability.matches import check_site

            found += check_site(analysis, site)
    for chain in analysis.if_chains:
        if not can_skip_if(analysis, chain):
            from ferrule.semantic.reachability.if_chains import check_chain

            found += check_chain(analysis, chain, found)
    if not analysis.parsed.is_repaired and (
        analysis.refinements or not has_nothing_to_find(analysis)
    ):
        from ferrule.semantic.reachability.facts.screening import check_questions

        found += check_questions(analysis, found)
    if analysis.obligations:
        from ferrule.semantic.reachability.facts.obligations import check_obligations

        found += check_obligations(analysis)
    analysis.diagnostics += found


def variants_reaching(
    analysis: Analysis, site: MatchSite, arm: int, bindings: list[ast.Pattern]
) -> frozenset[Variant] | None:
    """The variants that a name can hold, given the patterns that bind it in `arm`."""
    are_bare = all(isinstance(each, (ast.NamePattern, ast.BindingPattern)) for each in bindings)
    if arm == 0 and are_bare and site.possible is None and not site.is_known_some:
        return None
    from ferrule.semantic.reachability.matches import variants_bound

    return variants_bound(analysis, site, arm, bindings)
