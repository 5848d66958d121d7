"""Turns a condition on a subject into a pattern and a guard.

The *terms* of a condition are the operands of its `&&`. The first one or two become the pattern if
they compare the subject with constants: `n >= 1 && n < 9 && odd` gives `1..9 where odd`.
"""

from ferrule.ide.actions.rewriting.code_builder import Part
from ferrule.ide.actions.rewriting.expressions import are_alike
from ferrule.language.comparisons import MIRRORED
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.types import CHAR, IntegerType
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy
from ferrule.syntax.walk import unparenthesized

_ORDERED = (ast.IntegerLiteral, ast.CharacterLiteral)
_LITERALS = (*_ORDERED, ast.FloatLiteral, ast.StringLiteral, ast.BooleanLiteral, ast.NullLiteral)


def leading_operands(condition: ast.Expression) -> list[ast.Expression]:
    """The operands of the condition's first comparison, which no `&&` or `||` can skip."""
    node = unparenthesized(condition)
    while isinstance(node, ast.Binary) and node.operator in ("&&", "||"):
        node = unparenthesized(node.left)
    if not isinstance(node, ast.Binary) or node.operator not in MIRRORED:
        return []
    return [unparenthesized(node.left), unparenthesized(node.right)]


class PatternBuilder:
    """Turns the conditions on one subject into arms."""

    def __init__(self, analysis: Analysis, subject: ast.Expression) -> None:
        self._analysis = analysis
        self._subject = subject
        self._type = analysis.type_of(subject)

    def as_arm(self, condition: ast.Expression, catch_all: Part) -> list[Part]:
        """As much of the condition's start as a pattern can say, and the rest as a guard."""
        terms = _terms(unparenthesized(condition), "&&")
        for count in (2, 1):
            if len(terms) >= count and (pattern := self._pattern(terms[:count])):
                rest = terms[count:]
                return [*pattern, " where ", Copy(rest[0].start, rest[-1].end)] if rest else pattern
        return [catch_all, " where ", unparenthesized(condition)]

    def _pattern(self, terms: list[ast.Expression]) -> list[Part] | None:
        """The pattern that matches just where all the terms hold, if there is one."""
        options = _terms(unparenthesized(terms[0]), "||")
        if len(terms) == 1 and len(options) > 1:
            parts: list[Part] = []
            for option in options:
                pattern = self._pattern(_terms(unparenthesized(option), "&&"))
                if pattern is None:
                    return None
                parts += [" | ", *pattern]
            return parts[1:]
        comparisons = dict(filter(None, map(self._comparison, terms)))
        if len(comparisons) != len(terms):
            return None
        if comparisons.keys() == {"=="}:
            return self._constant(comparisons["=="])
        return self._range(comparisons)

    def _comparison(self, term: ast.Expression) -> tuple[str, ast.Expression] | None:
        """The operator and the other operand, with the subject on the left."""
        node = unparenthesized(term)
        if not isinstance(node, ast.Binary) or node.operator not in MIRRORED:
            return None
        if are_alike(self._analysis, self._subject, node.left):
            return node.operator, unparenthesized(node.right)
        if are_alike(self._analysis, self._subject, node.right):
            return MIRRORED[node.operator], unparenthesized(node.left)
        return None

    def _constant(self, node: ast.Expression) -> list[Part] | None:
        """A pattern that matches just the value of `node`."""
        is_variant = node in self._analysis.variants
        if isinstance(node, _LITERALS) or (is_variant and not isinstance(node, ast.RecordLiteral)):
            return [node]
        if not isinstance(node, ast.RecordLiteral):
            return None
        parts: list[Part] = []
        for field in node.fields:
            if (pattern := self._constant(unparenthesized(field.value))) is None:
                return None
            parts += [", " if parts else "", f"{field.name.text}: ", *pattern]
        name: list[Part] = [node.name, " "] if node.name else []
        return [*name, "{ ", *parts, " }"] if parts else [*name, "{}"]

    def _range(self, bounds: dict[str, ast.Expression]) -> list[Part] | None:
        """An open end is spelt out only where it is short: an unsigned 0, or the 255 of `u8`."""
        type = self._type
        if type is not CHAR and not isinstance(type, IntegerType):
            return None
        lows = [(operator, node) for operator, node in bounds.items() if operator[0] == ">"]
        highs = [(operator, node) for operator, node in bounds.items() if operator[0] == "<"]
        is_plain = all(isinstance(node, _ORDERED) for node in bounds.values())
        if not is_plain or len(lows) > 1 or len(highs) > 1 or len(lows + highs) < len(bounds):
            return None
        low: Part
        match lows, type:
            case [(">=", node)], _:
                low = node
            case [(_, ast.IntegerLiteral(value=value))], _:
                low = str(value + 1)
            case [], IntegerType(is_signed=False):
                low = "0"
            case _:
                return None
        if highs:
            return [low, ".." if highs[0][0] == "<" else "..=", highs[0][1]]
        is_byte = isinstance(type, IntegerType) and type.maximum == 255
        return [low, "..=255"] if is_byte else None


def _terms(node: ast.Expression, operator: str) -> list[ast.Expression]:
    terms = []
    while isinstance(node, ast.Binary) and node.operator == operator:
        terms.append(node.right)
        node = node.left
    return [node, *reversed(terms)]
