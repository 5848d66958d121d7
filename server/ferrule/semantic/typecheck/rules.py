"""The rule for each kind of expression."""

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.typecheck import (
    access,
    assignment,
    blocks,
    calls,
    control,
    functions,
    inout,
    literals,
    matches,
    operators,
    records,
    results,
)
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.syntax import ast

RULES: dict[type, Rule] = {
    **blocks.RULES,
    **calls.RULES,
    **control.RULES,
    **functions.RULES,
    **inout.RULES,
    **literals.RULES,
    **matches.RULES,
    **operators.RULES,
    **assignment.RULES,
    **records.RULES,
    **results.RULES,
    **access.RULES,
}


def checker_for(analysis: Analysis, owner: ast.Node) -> Checker:
    return Checker(analysis, owner, RULES, assignment.borrow)
