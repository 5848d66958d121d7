"""Add a cast

Casts a number or a character to the type that is expected. Between two operands, either may be
cast. A cast that loses nothing is preferred; one that can lose something says so.

    function scale(step: u8, width: u32) -> u32 {
      return step * $0width;
    }

"Cast `step` to `u32`" gives:

    function scale(step: u8, width: u32) -> u32 {
      return u32(step) * width;
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.kit.expressions import surround
from ferrule.ide.actions.kit.model import Action, Problem
from ferrule.ide.actions.kit.trials import quick_fix
from ferrule.semantic.types import CHAR, FloatType, IntegerType, Type
from ferrule.source.escaping import printable, shortened
from ferrule.syntax import ast

CODES = ("type-mismatch",)

_EXACT_BITS = {32: 24, 64: 53}
"""For each width of float, how many bits of an integer it holds exactly."""


def offer(problem: Problem) -> Iterator[Action]:
    analysis, node = problem.analysis, problem.expression
    expected = analysis.expected.get(node) if node else None
    if node is None or expected is None:
        return
    found, parent = analysis.type_of(node), problem.parent_of(node)
    yield from _cast(problem, node, found, expected)
    if isinstance(parent, ast.Binary | ast.Range):
        operands = (
            (parent.left, parent.right)
            if isinstance(parent, ast.Binary)
            else (parent.low, parent.high)
        )
        for other in operands:
            if other is not None and analysis.type_of(other) is expected:
                yield from _cast(problem, other, expected, found)


def _cast(problem: Problem, node: ast.Expression, source: Type, target: Type) -> Iterator[Action]:
    if not all(
        isinstance(type, IntegerType | FloatType) or type is CHAR for type in (source, target)
    ):
        return
    keeps_all = _keeps_all(source, target)
    shown = printable(shortened(problem.source_of(node), 24))
    title = f"Cast `{shown}` to `{target}`{'' if keeps_all else ' (may change its value)'}"
    before, after = (
        (f"{target}", "") if isinstance(node, ast.Parenthesized) else (f"{target}(", ")")
    )
    yield quick_fix(problem, title, surround(problem, node, before, after), keeps_all)


def _keeps_all(source: Type, target: Type) -> bool:
    if isinstance(source, FloatType):
        return isinstance(target, FloatType) and source.bits <= target.bits
    low, high = (
        (source.minimum, source.maximum) if isinstance(source, IntegerType) else (0, 0x10FFFF)
    )
    if isinstance(target, FloatType):
        return max(-low, high) <= 1 << _EXACT_BITS[target.bits]
    if isinstance(target, IntegerType):
        return target.minimum <= low and high <= target.maximum
    return low == 0 and high < 0xD800
