"""The checker's two questions about coverage.

Most matches have no guard and no fault, so what only the others need is imported late.
"""

from ferrule.coverage.analysis import check_match
from ferrule.coverage.patterns import Constructed, walk
from ferrule.coverage.verdicts import Coverage
from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.analysis import Analysis, MatchSite
from ferrule.semantic.matches.patterns import innermost
from ferrule.semantic.matches.shapes import DeclaredShape
from ferrule.semantic.matches.sites import Translation, without_none
from ferrule.semantic.matches.summary import MatchSummary
from ferrule.semantic.symbols import Variant
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized


def check_matches(analysis: Analysis) -> None:
    """Reports on `match_sites` and `if_chains`, and fills `summaries`, once an item is typed."""
    found = []
    for site in analysis.match_sites:
        analysis.summaries[site.node] = MatchSummary(analysis, site)
        if site.is_well_typed:
            found += _check_site(analysis, site)
    for chain in analysis.if_chains:
        if _may_have_dead_branch(chain):
            from ferrule.semantic.matches.chains import check_chain

            found += check_chain(analysis, chain, found)
    analysis.diagnostics += found


def variants_reaching(
    analysis: Analysis, site: MatchSite, arm: int, bindings: list[ast.Pattern]
) -> frozenset[Variant] | None:
    """The variants that a name can hold, given the patterns that bind it in `arm`."""
    origins = [innermost(binding) for binding in bindings]
    is_first_and_bare = arm == 0 and all(isinstance(origin, _BINDINGS) for origin in origins)
    if is_first_and_bare and site.possible is None and not site.is_known_some:
        return None
    from ferrule.coverage.reach import reaching

    translation = Translation(analysis, site, arm + 1, is_item_typed=False)
    match = without_none(translation.match) if site.is_known_some else translation.match
    if len(match.arms) <= arm:
        return None
    variants: set[Variant] = set()
    for part in walk(match.arms[arm].pattern):
        if part.origin in origins:
            shape, classes = reaching(match, arm, part) or (None, [])
            if not isinstance(shape, DeclaredShape):
                return None
            indexes = {each.index for each in classes if isinstance(each, Constructed)}
            variants.update(v for v, index in shape.index_of.items() if v and index in indexes)
    return frozenset(variants)


_BINDINGS = (ast.NamePattern, ast.BindingPattern)


def _check_site(analysis: Analysis, site: MatchSite) -> list[Diagnostic]:
    translation = Translation(analysis, site, len(site.patterns))
    match = translation.match
    # A match on a value that can't exist is in dead code, which is reported where it starts.
    if not translation.is_sound or not match.shape.is_inhabited():
        return []
    match.must_cover = site.kind == "match" or not any(site.guards)
    coverage = check_match(match)
    gap = coverage
    if site.is_known_some and coverage.missing:
        gap = check_match(without_none(match))
    if translation.range_count < 2 and _is_as_expected(site, coverage, gap):
        return []
    from ferrule.semantic.matches.reporting import report_site

    return report_site(analysis, site, match, coverage, gap)


def _is_as_expected(site: MatchSite, coverage: Coverage, gap: Coverage) -> bool:
    if coverage.dead or coverage.redundant_guards:
        return False
    if site.kind in ("match", "const"):
        return gap.is_exhaustive()
    return any(site.guards) or not coverage.is_exhaustive()


def _may_have_dead_branch(chain: ast.If) -> bool:
    """A lone `else` is dead only after a condition such as `n >= 0` or `a || !a`."""
    first = chain.branches[0]
    if len(chain.branches) > 1:
        return True
    if chain.otherwise is None or not isinstance(first, ast.ConditionBranch):
        return False
    test = unparenthesized(first.condition)
    if isinstance(test, ast.Unary):
        return isinstance(test.operand, ast.Parenthesized)
    return isinstance(test, ast.Binary) and test.operator in (">=", "<=", "||", "&&")
