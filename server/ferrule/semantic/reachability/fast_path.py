"""Recognises everyday code in which the full analysis would find nothing, so it can be skipped."""

from collections.abc import Iterable

from ferrule.coverage.arithmetic import compute_integer
from ferrule.coverage.shapes import IntegerShape
from ferrule.language.comparisons import COMPARISONS
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.symbols import ConstantSymbol, Local
from ferrule.semantic.model.types import FloatType, IntegerType
from ferrule.semantic.reachability.facts.boxes import divided
from ferrule.semantic.reachability.shapes import DeclaredShape, shape_of
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_FEWEST_INTEGERS = 256  # Fewer literals than this can cover no type.
_DISTINCT_LITERALS = (ast.IntegerLiteral, ast.StringLiteral, ast.CharacterLiteral)


def can_skip_match(analysis: Analysis, site: MatchSite) -> bool:
    """Whether each arm plainly gets some values, and they leave what they should."""
    if site.possible is not None or site.is_known_some or not site.patterns:
        return False
    has_guards = any(site.guards)
    if has_guards and (site.kind != "match" or site.guards[-1] or analysis.diagnostics):
        return False
    has_catch_all = _is_catch_all(analysis, site.patterns[-1])
    patterns = site.patterns[:-1] if has_catch_all else site.patterns
    shape = shape_of(site.type)
    if isinstance(shape, DeclaredShape):
        taken = _variants_taken(analysis, zip(patterns, site.guards, strict=False), shape)
        if taken is None:
            return False
        is_value_left = len(taken) < len(shape.possible())
    elif has_guards:
        return has_catch_all and _guards_divide_integers(analysis, site)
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


def _variants_taken(
    analysis: Analysis,
    arms: Iterable[tuple[ast.Pattern, ast.Expression | None]],
    shape: DeclaredShape,
) -> set[int | None] | None:
    """None unless each is taken once and whole, after at most one guard that can go both ways."""
    possible, taken, guarded = shape.possible(), set[int | None](), set[int | None]()
    for pattern, guard in arms:
        if guard and (shape.is_record() or not _can_go_both_ways(analysis, guard)):
            return None
        for option in pattern.alternatives if type(pattern) is ast.OrPattern else [pattern]:
            index = _whole_variant(analysis, option, shape)
            if index not in possible or index in taken or (guard and index in guarded):
                return None
            (guarded if guard else taken).add(index)
    return taken


def _guards_divide_integers(analysis: Analysis, site: MatchSite) -> bool:
    """Whether each arm but the last compares the subject with a number, and leaves some values."""
    shape = shape_of(site.type)
    if type(shape) is not IntegerShape:
        return False
    subject = analysis.symbol_of(site.subject) if type(site.subject) is ast.Name else None
    left = shape.low, shape.high
    for pattern, guard in zip(site.patterns[:-1], site.guards, strict=False):
        if type(guard) is not ast.Binary or not _is_catch_all(analysis, pattern):
            return False
        bound = analysis.symbol_of(pattern.name) if type(pattern) is ast.NamePattern else None
        tested = _integer_variable(analysis, guard.left)
        is_subject = tested is not None and (tested is bound or tested is subject)
        if not (is_subject and guard.operator in COMPARISONS):
            return False
        if type(guard.right) is not ast.IntegerLiteral:
            return False
        entering, left = divided(left, guard.operator, guard.right.value)
        if entering[0] > entering[1] or left[0] > left[1]:
            return False
    return True


def _can_go_both_ways(analysis: Analysis, guard: ast.Expression) -> bool:
    """Whether it compares a variable with a limit that some of its values pass, and some don't."""
    if type(guard) is not ast.Binary or guard.operator not in COMPARISONS:
        return False
    tested = _integer_variable(analysis, guard.left)
    if tested is None or type(shape := shape_of(tested.type)) is not IntegerShape:
        return False
    limit = _value_at_zero(analysis, guard.right, tested, shape)
    return limit is not None and all(
        low <= high for low, high in divided((shape.low, shape.high), guard.operator, limit)
    )


def _value_at_zero(
    analysis: Analysis, node: ast.Expression, tested: Local, shape: IntegerShape
) -> int | None:
    """The value when every variable is zero. None if it isn't arithmetic, or mentions `tested`."""
    if analysis.type_of(node) is not tested.type:
        return None
    if type(node) is ast.IntegerLiteral:
        return node.value
    if type(node) is ast.Binary and node.operator in ("+", "-", "*"):
        left = _value_at_zero(analysis, node.left, tested, shape)
        right = _value_at_zero(analysis, node.right, tested, shape)
        if left is None or right is None:
            return None
        return compute_integer(node.operator, left, right, shape)
    return None if _integer_variable(analysis, node) in (None, tested) else 0


def _integer_variable(analysis: Analysis, node: ast.Expression) -> Local | None:
    symbol = analysis.definitions.get(node) if type(node) is ast.Name else None
    return symbol if type(symbol) is Local and type(symbol.type) is IntegerType else None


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
