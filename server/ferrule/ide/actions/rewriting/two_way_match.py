"""A common form for an `if match` and a `match` with two arms: one arm, and what happens otherwise.

`match x { None -> a; Some { value } -> b; }` is read as the arm `Some { value } -> b`, otherwise
`a`. Where either arm could be the fallback, a match has two *readings*.
"""

from typing import NamedTuple

from ferrule.ide.actions.action import Context
from ferrule.ide.actions.rewriting.arms import are_disjoint, binders, is_well_typed
from ferrule.ide.actions.rewriting.code_builder import Part
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.types import NEVER, UNIT
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.syntax import ast


class TwoWayMatch(NamedTuple):
    node: ast.Match | ast.If
    subject: ast.Expression
    arm: ast.Arm
    otherwise: ast.Expression | None
    """This is None where the fallback does nothing."""
    is_payload: bool = False
    """Whether the arm's pattern is a name for what an arm for `None` left over."""

    def around_pattern(self, *parts: Part) -> list[Part]:
        return ["Some { value: ", *parts, " }"] if self.is_payload else [*parts]


def branching_at(context: Context) -> ast.Match | ast.If | None:
    """The `match` or `if` whose keywords, subject or conditions the cursor is on."""
    for node in reversed(context.path):
        if isinstance(node, ast.Match):
            return node if context.offset <= node.arms_start + 1 else None
        if isinstance(node, ast.If):
            bodies = [
                b.arm.body if isinstance(b, ast.MatchBranch) else b.body for b in node.branches
            ]
            is_inside = (b and b.start < context.offset < b.end for b in [*bodies, node.otherwise])
            return None if any(is_inside) else node
        if isinstance(node, ast.Block) and node.start < context.offset < node.end:
            return None
    return None


def two_way_matches_at(context: Context) -> list[TwoWayMatch]:
    """The readings of the `match` or `if match` at the cursor, the most natural first."""
    analysis = context.analysis
    match node := branching_at(context):
        case ast.If(branches=[ast.MatchBranch() as branch]) if is_well_typed(analysis, branch):
            return [TwoWayMatch(node, branch.subject, branch.arm, node.otherwise)]
        case ast.Match(arms=[_, _]) if is_well_typed(analysis, node):
            if MatchSummary(analysis, node).is_exhaustive():
                return _readings_of(analysis, node)
    return []


def _readings_of(analysis: Analysis, node: ast.Match) -> list[TwoWayMatch]:
    first, second = node.arms
    readings = []
    if _is_fallback(analysis, second):
        readings.append(
            TwoWayMatch(node, node.subject, first, _unless_empty(analysis, second.body))
        )
    if _is_fallback(analysis, first):
        is_payload = _names_payload(analysis, first.pattern, second.pattern)
        if is_payload or are_disjoint(analysis, first.pattern, second.pattern):
            otherwise = _unless_empty(analysis, first.body)
            is_better = otherwise is None or analysis.type_of(otherwise) is NEVER
            swapped = TwoWayMatch(node, node.subject, second, otherwise, is_payload)
            readings.insert(0 if is_better else len(readings), swapped)
    return readings


def _is_fallback(analysis: Analysis, arm: ast.Arm) -> bool:
    bound = binders(analysis, arm.pattern).values()
    return arm.guard is None and not any(local.is_read for local in bound)


def _names_payload(analysis: Analysis, first: ast.Pattern, second: ast.Pattern) -> bool:
    variant = analysis.variants.get(first)
    is_none = variant and variant.name == "None" and maybe_payload(analysis.type_of(first))
    return bool(is_none and isinstance(second, ast.NamePattern) and binders(analysis, second))


def _unless_empty(analysis: Analysis, body: ast.Expression) -> ast.Expression | None:
    match body:
        case ast.Block(statements=[], value=None) | ast.Name(text="Unit"):
            return None if analysis.type_of(body) is UNIT else body
    return body
