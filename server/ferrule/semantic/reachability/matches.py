"""Analyses one match in full."""

from ferrule.coverage.patterns import Constructed, Range, walk
from ferrule.coverage.range_lints import find_slips
from ferrule.coverage.reaching_values import reaching
from ferrule.coverage.verdicts import Coverage
from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.symbols import Variant
from ferrule.semantic.reachability.patterns import innermost
from ferrule.semantic.reachability.shapes import DeclaredShape
from ferrule.semantic.reachability.translation import Translation
from ferrule.syntax import ast


def check_site(analysis: Analysis, site: MatchSite) -> list[Diagnostic]:
    translation = Translation(analysis, site, len(site.patterns))
    match = translation.match
    # A match on a value that can't exist is in dead code, which is reported where it starts.
    if not translation.is_sound or not match.shape.is_inhabited():
        return []
    match.must_cover = site.kind == "match" or not any(site.guards)
    coverage, gap = translation.check()
    slips = find_slips(match, _is_exclusive) if translation.range_count > 1 else []
    if _is_as_expected(site, coverage, gap) and not slips:
        return []
    from ferrule.semantic.reachability.arm_diagnostics import report_site

    return report_site(analysis, site, match, coverage, gap, slips)


def variants_bound(
    analysis: Analysis, site: MatchSite, arm: int, bindings: list[ast.Pattern]
) -> frozenset[Variant] | None:
    translation = Translation(analysis, site, arm + 1, is_item_typed=False)
    match = translation.of_possible_values()
    if len(match.arms) <= arm:
        return None
    origins = [innermost(binding) for binding in bindings]
    variants: set[Variant] = set()
    for part in walk(match.arms[arm].pattern):
        if part.origin in origins:
            shape, classes = reaching(match, arm, part) or (None, [])
            if not isinstance(shape, DeclaredShape):
                return None
            indexes = {each.index for each in classes if isinstance(each, Constructed)}
            variants.update(v for v, index in shape.index_of.items() if v and index in indexes)
    return frozenset(variants)


def _is_as_expected(site: MatchSite, coverage: Coverage, gap: Coverage) -> bool:
    if coverage.dead or coverage.redundant_guards:
        return False
    if site.kind in ("match", "const"):
        return gap.is_exhaustive()
    return any(site.guards) or not coverage.is_exhaustive()


def _is_exclusive(pattern: Range) -> bool:
    return isinstance(pattern.origin, ast.RangePattern) and not pattern.origin.is_inclusive
