"""Add a cast

Casts a number or a character to the type that is expected. Between two operands, either may be
cast, or both. A cast that loses nothing is preferred; one that can lose something says so.

    function scale(step: u8, width: u32) -> u32 {
      return step * $0width;
    }

"Cast `step` to `u32`" gives:

    function scale(step: u8, width: u32) -> u32 {
      return u32(step) * width;
    }
"""

from collections.abc import Iterator

from ferrule.diagnostics.wording import listing
from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.rewriting.expressions import surround
from ferrule.ide.actions.validation import quick_fix
from ferrule.project.trial import check_edited
from ferrule.semantic.model.types import CHAR, FloatType, IntegerType, Type
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import Edit, apply_edits
from ferrule.syntax import ast
from ferrule.syntax.walk import children, unparenthesized

CODES = ("type-mismatch",)

_LONGEST_ITEM_CHECKED_FOR_A_TITLE = 6000
"""In characters. One title needs the item checked again, on every cursor move."""

_EXACT_BITS = {32: 24, 64: 53}
"""For each width of float, how many bits of an integer it holds exactly."""


def offer(problem: Problem) -> Iterator[Action]:
    analysis, node = problem.analysis, problem.expression
    expected = analysis.expected.get(node) if node else None
    if node is None or expected is None or not problem.is_intact(node.start, node.end):
        return
    found, parent = analysis.type_of(node), problem.parent_of(node)
    if not _is_castable(found) or not _is_castable(expected):
        return
    yield from _cast(problem, [parent if isinstance(parent, ast.Parenthesized) else node], expected)
    if isinstance(parent, ast.Binary | ast.Range):
        operands = [each for each in children(parent) if isinstance(each, ast.Expression)]
        others = [each for each in operands if analysis.type_of(each) is expected]
        if others:
            yield from _cast(problem, others, found)
            third = _type_for_whole(problem, parent, node, expected)
            if third is not None and third is not found:
                yield from _cast(problem, operands, third)


def _is_castable(type: Type) -> bool:
    return isinstance(type, IntegerType | FloatType) or type is CHAR


def _cast(problem: Problem, nodes: list[ast.Expression], target: Type) -> Iterator[Action]:
    if not all(Speller(problem.analysis, node.start).builtin(str(target)) for node in nodes):
        return
    types = [problem.analysis.type_of(unparenthesized(node)) for node in nodes]
    is_lossless = all(_is_lossless(type, target) for type in types)
    shown = listing(map(problem.excerpt, nodes))
    title = f"Cast {shown} to `{target}`{'' if is_lossless else ' (may change the value)'}"
    edits = [edit for node in nodes for edit in _edits(problem, node, target)]
    yield quick_fix(problem, title, edits, is_lossless)


def _edits(problem: Problem, node: ast.Expression, target: Type) -> list[Edit]:
    if isinstance(node, ast.Parenthesized):
        return surround(problem, node, " " * problem.text[node.start - 1].isalnum() + str(target))
    return surround(problem, node, f"{target}(", ")")


def _type_for_whole(
    problem: Problem, whole: ast.Node, operand: ast.Expression, agreed: Type
) -> Type | None:
    """The type that is expected of the whole operation, if it still differs after the cast."""
    if len(problem.text) > _LONGEST_ITEM_CHECKED_FOR_A_TITLE:
        return None
    text = apply_edits(problem.text, _edits(problem, operand, agreed))
    span = (whole.start, whole.end + len(text) - len(problem.text))
    lacking = check_edited(problem.analysis, text).expected.items()
    return next((t for n, t in lacking if (n.start, n.end) == span and _is_castable(t)), None)


def _is_lossless(source: Type, target: Type) -> bool:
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
