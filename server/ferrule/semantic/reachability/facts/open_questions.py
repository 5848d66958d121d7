"""Tells from its form alone that a question needs no asking, as it could go either way.

A variable is *free* if no fact mentions it: `free + x` doesn't always overflow, and `free > 3` is
neither always true nor always false. `reads` lists the variables that an expression names.
"""

from collections.abc import Mapping

from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.places import is_slice
from ferrule.semantic.model.symbols import Local, TypeSymbol
from ferrule.semantic.model.types import I64, ArrayType, IntegerType
from ferrule.semantic.reachability.facts.dry_values import divides_any_integer_by_zero
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

_LITERALS = (ast.StringLiteral, ast.NullLiteral, ast.FloatLiteral)


class OpenQuestions:
    """`known` says, at any moment of the walk, whether a variable has a fact."""

    def __init__(self, analysis: Analysis, known: Mapping[object, object]) -> None:
        self._analysis = analysis
        self._types = analysis.types
        self._known = known
        self._refined = analysis.refinements

    def is_any_value(self, site: MatchSite) -> bool:
        """Whether the subject may be any value that the patterns can tell from another."""
        parts = (part for pattern in site.patterns for part in descendants(pattern))
        has_refinement = self._refined and any(part in self._refined for part in parts)
        return not has_refinement and self._is_unlimited(site.subject)

    def is_open(self, condition: ast.Expression, reads: list[object]) -> bool:
        """Whether it may be true and may be false. One of constants alone is never asked about."""
        if Local not in map(type, reads):
            return True
        if any(map(self._known.get, reads)) or len(reads) > len(set(reads)):
            return False
        return self._is_open(condition)

    def may_always_trap(self, node: ast.Expression, reads: list[object]) -> bool:
        """False if an operator, an index or a cast surely succeeds for some values."""
        kind = self._types.get(node)
        if type(node) is ast.Binary and type(kind) is IntegerType:
            operator, right = node.operator, node.right
            if operator in ("&", "|", "^") or self._is_free(right, reads):
                return False
            if operator in ("+", "-", "*"):
                return not self._is_free(node.left, reads)
            # No divisor above zero traps, and no shift by less than the width.
            limit = kind.bits if operator in ("<<", ">>") else kind.maximum + 1
            return not (type(right) is ast.IntegerLiteral and 0 < right.value < limit)
        if type(node) is ast.Binary:
            return divides_any_integer_by_zero(self._analysis, node)
        if type(node) is ast.Unary:
            return node.operator == "-" and type(kind) is IntegerType
        if type(node) is ast.Index:
            is_any_array = self._is_unlimited(node.value) and not any(map(self._known.get, reads))
            is_empty = getattr(self._types.get(node.value), "length", None) == 0
            return is_empty or not (is_any_array and self._is_free(node.index, reads))
        return True

    def _is_open(self, node: ast.Expression) -> bool:
        if isinstance(node, ast.Unary | ast.Parenthesized):
            return self._is_open(node.operand if isinstance(node, ast.Unary) else node.inner)
        if not isinstance(node, ast.Binary):
            return self._is_unlimited(node)
        left, right = node.left, node.right
        if node.operator == "&&" or node.operator == "||":
            return self._is_open(right) and self._is_open(left)
        if not self._is_unlimited(left):
            return False
        if type(right) is ast.IntegerLiteral and type(kind := self._types.get(left)) is IntegerType:
            return node.operator in ("==", "!=") or kind.minimum < right.value < kind.maximum
        return isinstance(right, _LITERALS) or self._is_unlimited(right)

    def _is_unlimited(self, node: ast.Expression) -> bool:
        """Whether it may have any value of its type, so long as its variables may."""
        analysis = self._analysis
        if node in self._refined:
            return False
        if type(node) is ast.Name:
            return type(analysis.definitions.get(node)) is Local
        if isinstance(node, ast.Parenthesized):
            return self._is_unlimited(node.inner)
        if isinstance(node, ast.FieldAccess):
            is_signed_length = node.field.text == "len" and self._types.get(node) is I64
            is_fixed_length = isinstance(self._types.get(node.value), ArrayType)
            is_limited = is_signed_length or is_fixed_length or node.field.text == "tag"
            return not is_limited and self._is_unlimited(node.value)
        if isinstance(node, ast.Index):
            return not is_slice(node) and self._is_unlimited(node.value)
        if isinstance(node, ast.Call):
            is_cast = isinstance(analysis.symbol_of(node.callee), TypeSymbol)
            return not is_cast and node.callee in self._types
        return isinstance(node, ast.Match | ast.Check | ast.MapError)

    def _is_free(self, node: ast.Expression, reads: list[object]) -> bool:
        if type(node) is not ast.Name or node in self._refined:
            return False
        local = self._analysis.definitions.get(node)
        return type(local) is Local and not self._known.get(local) and reads.count(local) == 1
