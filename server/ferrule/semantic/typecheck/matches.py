"""The subject and the arms of `match` and of its one-armed forms."""

from functools import cache, partial
from typing import Literal

from ferrule.semantic.model.analysis import MatchNode, MatchSite
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.symbols import Local, LocalKind
from ferrule.semantic.model.types import HOLDS_UNKNOWN, HOLE, UNKNOWN, Type
from ferrule.semantic.typecheck.branch_types import Branches
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.flow import AFTER_NO_ARMS, DEAD_END, State, merged
from ferrule.semantic.typecheck.narrowing import is_tested_against_null, remaining_variants
from ferrule.semantic.typecheck.operators import condition
from ferrule.semantic.typecheck.patterns import PatternChecker
from ferrule.syntax import ast


def open_site(
    checker: Checker,
    kind: Literal["match", "if match", "while match", "const", "const else"],
    node: MatchNode,
    subject: ast.Expression,
    type: Type,
) -> MatchSite:
    site = MatchSite(kind, node, subject, type)
    site.possible = remaining_variants(checker, subject)
    site.is_known_some = bool(maybe_payload(type)) and is_tested_against_null(checker, subject)
    is_trusted = node.end <= checker.analysis.parsed.trusted_until
    site.is_well_typed = is_trusted and not type.contents & HOLDS_UNKNOWN
    checker.analysis.match_sites.append(site)
    checker.analysis.site_of[node] = site
    return site


def subject_type(checker: Checker, subject: ast.Expression, patterns: list[ast.Pattern]) -> Type:
    """The patterns say whether a narrowed `T?` is matched as itself or as its `T`."""
    hint = None
    if isinstance(subject, ast.Name | ast.FieldAccess | ast.Parenthesized | ast.MapError):
        may_be_narrowed = checker.flow.not_none or not isinstance(subject, ast.Name)
        local = checker.scope.get(subject.text) if isinstance(subject, ast.Name) else None
        if may_be_narrowed or (local and local.remaining):
            heads = {_outer_variant(pattern) for pattern in patterns} - {""}
            if heads & {"ok", "err"}:
                hint = checker.result_of(HOLE, HOLE)
            elif not heads or heads & {"Some", "None"}:
                hint = checker.maybe_of(HOLE)
    return checker.infer_refined(subject, hint)


def add_pattern(
    checker: Checker, site: MatchSite, pattern: ast.Pattern, kind: LocalKind
) -> list[Local]:
    """Checks the site's next pattern, and returns its bindings, not yet in scope."""
    patterns = PatternChecker(checker, kind)
    patterns.check(pattern, site.refined_type, {})
    site.is_well_typed &= patterns.is_well_typed
    analysis, arm = checker.analysis, len(site.patterns)
    site.patterns.append(pattern)
    site.guards.append(None)
    for local, binders in patterns.binders.items():
        type = local.type
        has_variants = isinstance(type, ErrorSet) or (
            isinstance(type, NamedType) and type.symbol.kind == "union"
        )
        if has_variants and site.is_well_typed:
            local.remaining = cache(
                partial(analysis.queries.variants_reaching, analysis, site, arm, binders)
            )
        elif maybe_payload(type):
            local.type = UNKNOWN  # Without the pattern's mistake, it might be narrowed.
    return list(patterns.locals.values())


def check_arm(
    checker: Checker, site: MatchSite, arm: ast.Arm, branches: Branches
) -> tuple[State, State]:
    """Returns what is known after the arm's body, and where the arm isn't taken."""
    flow = checker.flow
    skipped = flow.save()
    mark = len(checker.hidden)
    for local in add_pattern(checker, site, arm.pattern, "pattern"):
        checker.declare(local, arm.pattern.end)
    if arm.guard is not None:
        site.guards[-1] = arm.guard
        if_true, if_false = condition(checker, arm.guard)
        skipped = merged(skipped, if_false)
        flow.restore(if_true)
    branches.add(arm.body)
    checker.close_scope(mark, arm.end)
    return flow.save(), skipped


def check_match_branch(
    checker: Checker,
    kind: Literal["if match", "while match"],
    node: ast.MatchBranch,
    branches: Branches,
) -> tuple[State, State]:
    type = subject_type(checker, node.subject, [node.arm.pattern])
    return check_arm(
        checker, open_site(checker, kind, node, node.subject, type), node.arm, branches
    )


def _match(checker: Checker, node: ast.Match, hint: Type | None) -> Type:
    type = subject_type(checker, node.subject, [arm.pattern for arm in node.arms])
    site = open_site(checker, "match", node, node.subject, type)
    branches = Branches(checker, hint)
    after = DEAD_END
    for arm in node.arms:
        taken, skipped = check_arm(checker, site, arm, branches)
        after = merged(after, taken)
        checker.flow.restore(skipped)
    checker.flow.restore(after)
    if not node.arms:
        checker.flow.reach = AFTER_NO_ARMS
    return branches.type()


def _outer_variant(pattern: ast.Pattern) -> str:
    """The name of a pattern's outermost variant, "" for a catch-all, or else "?"."""
    while isinstance(pattern, ast.AsPattern | ast.ParenthesizedPattern | ast.OrPattern):
        if isinstance(pattern, ast.OrPattern):
            pattern = pattern.alternatives[0]
        else:
            pattern = pattern.pattern if isinstance(pattern, ast.AsPattern) else pattern.inner
    if isinstance(pattern, ast.NamePattern):
        return pattern.name.text if pattern.name.text[0].isupper() else ""
    if isinstance(pattern, ast.ConstructorPattern) and pattern.path:
        return pattern.path[-1].text
    if isinstance(pattern, ast.LiteralPattern) and isinstance(pattern.literal, ast.NullLiteral):
        return "None"
    return "" if isinstance(pattern, ast.WildcardPattern | ast.BindingPattern) else "?"


RULES: dict[type, Rule] = {ast.Match: _match}
