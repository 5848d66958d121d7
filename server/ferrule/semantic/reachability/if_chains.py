"""Reports the branches of an `else if` chain that can't run."""

from ferrule.coverage.if_chains import dead_branches
from ferrule.coverage.shapes import BOOL
from ferrule.coverage.terms import (
    Constant,
    Construct,
    Matches,
    Operation,
    Term,
    fixed_length,
    operation,
)
from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.reachability.patterns import IllTypedError, PatternTranslator
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.semantic.reachability.terms import GuardTranslator
from ferrule.syntax import ast

_MOST_RELATED = 8


def check_chain(analysis: Analysis, chain: ast.If, reported: list[Diagnostic]) -> list[Diagnostic]:
    """A branch isn't reported if `reported` already blames its `if match` pattern."""
    translator = GuardTranslator(analysis)
    try:
        conditions = [_condition(analysis, translator, branch) for branch in chain.branches]
    except IllTypedError:
        return []
    is_switch = len(conditions) == 1 and _is_switch(conditions[0])
    if translator.saw_mistake or is_switch or chain.end > analysis.parsed.trusted_until:
        return []
    verdicts = dead_branches(conditions, chain.otherwise is not None)
    if not verdicts:
        return []

    heads = [_head(branch) for branch in chain.branches]
    if chain.otherwise is not None:
        heads.append((chain.else_start, chain.else_start + len("else")))
    found = []
    for dead in verdicts:
        causes = [heads[branch] for branch in dead.covered_by] or [heads[dead.arm]]
        if len(causes) == 1 and any(_is_about(each, causes[0]) for each in reported):
            continue
        if not dead.covered_by:
            label = "this condition is never true"
        elif dead.arm == len(conditions):
            label = "some condition above is always true"
        else:
            label = "whenever this is true, so is a condition above"
        related = [
            Related(*heads[branch], "this branch is taken first")
            for branch in dead.covered_by[:_MOST_RELATED]
        ]
        is_shadowed = bool(dead.covered_by) and dead.arm < len(conditions)
        found.append(
            Diagnostic(
                "unreachable-branch",
                *heads[dead.arm],
                "this branch never runs",
                label=label,
                help="test the narrower condition first" if is_shadowed else "",
                related=tuple(related),
            )
        )
    return found


def _condition(analysis: Analysis, translator: GuardTranslator, branch: ast.Branch) -> Term:
    if isinstance(branch, ast.ConditionBranch):
        return translator.condition(branch.condition)
    site = analysis.site_of[branch]
    if not site.is_well_typed:
        raise IllTypedError
    shape = shape_of(site.type)
    pattern = PatternTranslator(analysis).translate(branch.arm.pattern, shape)
    test: Term = Matches(translator.translate_as(branch.subject, shape), pattern)
    if branch.arm.guard is not None:
        test = operation(BOOL, "&&", test, translator.condition(branch.arm.guard))
    return test


def _is_switch(term: Term) -> bool:
    """Whether it is made of constants alone, as `VERBOSE` and `table.len == 3` are."""
    if isinstance(term, Operation):
        return fixed_length(term) is not None or all(map(_is_switch, term.operands))
    return isinstance(term, Constant) or (isinstance(term, Construct) and not term.operands)


def _head(branch: ast.Branch) -> tuple[int, int]:
    if isinstance(branch, ast.ConditionBranch):
        return branch.start, branch.condition.end
    return branch.start, (branch.arm.guard or branch.arm.pattern).end


def _is_about(diagnostic: Diagnostic, head: tuple[int, int]) -> bool:
    is_total = diagnostic.code in ("irrefutable-pattern", "unreachable-arm", "unsatisfiable-guard")
    return is_total and head[0] <= diagnostic.start < head[1]
