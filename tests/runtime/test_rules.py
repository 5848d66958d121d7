"""Every kind of node that can stand in a program without errors has a rule that lowers it."""

from ferrule.runtime.lowering import blocks, declarations, patterns
from ferrule.syntax import ast


def kinds_of(base):
    return set(base.__subclasses__())


def test_every_kind_of_expression_has_a_rule():
    lowered_by_parents = {ast.InoutArgument, ast.Lambda}
    ruled = declarations.RULES.values.keys() | declarations.RULES.flows.keys()
    assert ruled == kinds_of(ast.Expression) - lowered_by_parents - {ast.InvalidExpression}


def test_every_kind_of_statement_has_a_rule():
    assert blocks.STATEMENT_RULES.keys() == kinds_of(ast.Statement)


def test_every_kind_of_pattern_has_a_rule():
    assert patterns.RULES.keys() == kinds_of(ast.Pattern) - {ast.InvalidPattern}
