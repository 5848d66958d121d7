"""Recognises everyday code in which the full analysis would find nothing, so it can be skipped."""

from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.symbols import ConstantSymbol
from ferrule.semantic.model.types import FloatType, IntegerType
from ferrule.semantic.reachability.shapes import DeclaredShape, shape_of
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_FEWEST_INTEGERS = 256  # Fewer literals than this can cover no type.
_DISTINCT_LITERALS = (ast.IntegerLiteral, ast.StringLiteral, ast.CharacterLiteral)


def can_skip_match(analysis: Analysis, site: MatchSite) -> bool:
    """Whether the arms take distinct whole variants or literals, and leave what they should."""
    if site.possible is not None or site.is_known_some or any(site.guards) or not site.patterns:
        return False
    has_catch_all = _is_catch_all(analysis, site.patterns[-1])
    patterns = site.patterns[:-1] if has_catch_all else site.patterns
    shape = shape_of(site.type)
    if isinstance(shape, DeclaredShape):
        taken = {_whole_variant(analysis, pattern, shape) for pattern in patterns}
        if len(taken) < len(patterns) or not shape.possible().keys() >= taken:
            return False
        is_value_left = len(taken) < len(shape.possible())
    else:
        literals = {
            pattern.literal.value
            for pattern in patterns
            if isinstance(pattern, ast.LiteralPattern)
            and isinstance(pattern.literal, _DISTINCT_LITERALS)
        }
        are_few_and_distinct = 0 < len(patterns) == len(literals) < _FEWEST_INTEGERS
        if not are_few_and_distinct or isinstance(site.type, FloatType):  # Floats may round alike.
            return False
        is_value_left = True
    if site.kind in ("match", "const"):
        return is_value_left == has_catch_all
    return is_value_left and not has_catch_all


def can_skip_if(analysis: Analysis, chain: ast.If) -> bool:
    """Whether there is one condition, with no `else` or no way to be always true."""
    first = chain.branches[0]
    if len(chain.branches) > 1:
        return False
    if chain.otherwise is None or not isinstance(first, ast.ConditionBranch):
        return True
    return not _may_always_hold(analysis, first.condition)


def _is_catch_all(analysis: Analysis, pattern: ast.Pattern) -> bool:
    if isinstance(pattern, ast.NamePattern):
        return pattern not in analysis.variants
    return isinstance(pattern, (ast.WildcardPattern, ast.BindingPattern))


def _whole_variant(analysis: Analysis, pattern: ast.Pattern, shape: DeclaredShape) -> int | None:
    variant = analysis.variants.get(pattern)
    if isinstance(pattern, ast.ConstructorPattern):
        for field in pattern.fields:
            if not _is_catch_all(analysis, field.pattern):
                return None
    elif variant is None:
        return None
    return shape.index_of.get(variant)


def _may_always_hold(analysis: Analysis, condition: ast.Expression) -> bool:
    test = unparenthesized(condition)
    if isinstance(test, ast.Unary):
        return isinstance(test.operand, ast.Parenthesized | ast.Unary)
    if not isinstance(test, ast.Binary):
        return False
    if test.operator == "&&":
        sides = [side for side in (test.right, test.left) if not _is_switch(analysis, side)]
        return bool(sides) and all(_may_always_hold(analysis, side) for side in sides)
    type = analysis.type_of(test.right)
    if test.operator == "==":
        shape = shape_of(type)
        return isinstance(shape, DeclaredShape) and len(shape.possible()) == 1
    if test.operator not in (">=", "<="):
        return test.operator == "||"
    if isinstance(test.right, ast.IntegerLiteral) and isinstance(type, IntegerType):
        return test.right.value == (type.minimum if test.operator == ">=" else type.maximum)
    return True


def _is_switch(analysis: Analysis, node: ast.Expression) -> bool:
    """Whether `node` is `true`, `false`, a top-level constant, or the negation of one."""
    node = node.operand if isinstance(node, ast.Unary) else node
    is_constant = isinstance(analysis.symbol_of(node), ConstantSymbol)
    return is_constant or isinstance(node, ast.BooleanLiteral)
