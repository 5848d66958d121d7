"""Gives one type to several expressions: the branches of an `if`, arms, or array elements.

With an expected type, each is checked against it. Without one, their types are joined: in
`if c { ok 1 } else { err E }`, `Result<i32, Never>` and `Result<Never, E>` make `Result<i32, E>`.
"""

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.numbers import is_number
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.subtyping import join, loosened
from ferrule.semantic.model.types import (
    HOLDS_HOLE,
    HOLE,
    NEVER,
    UNIT,
    UNKNOWN,
    FunctionType,
    Type,
    with_any_effects,
)
from ferrule.semantic.typecheck.checker import BRANCHING, Checker, Returned
from ferrule.semantic.typecheck.flow import IN_DOUBT
from ferrule.semantic.typecheck.literals import ANY_NUMBER, flexibility
from ferrule.semantic.typecheck.mismatches import mismatch
from ferrule.semantic.typecheck.narrowing import is_optional_literal, is_unwrapped, rewrapped
from ferrule.semantic.typecheck.results import check_returned
from ferrule.syntax import ast


class Branches:
    def __init__(self, checker: Checker, expected: Type | None, are_elements: bool = False) -> None:
        self._checker = checker
        self._expected = None if expected is HOLE else expected
        self._drops = not are_elements and expected is UNIT
        # An array's element type is just what is expected, as a view may write to it.
        self._keeps_refinements = not are_elements
        self._found: Type = NEVER
        self._values: list[ast.Expression] = []
        # Plain numbers wait for the other branches: in `0 -> 0; _ -> total;` both are `total`'s.
        self._literals: list[ast.Expression] = []

    def add(self, node: ast.Expression) -> None:
        checker, expected = self._checker, self._expected
        if self._drops:
            found = discard(checker, node)
        elif isinstance(expected, Returned):
            found = check_returned(checker, node, expected)
        elif expected is not None and not expected.contents & HOLDS_HOLE:
            found = checker.check(node, expected)
        elif _is_plain_number(node):
            self._literals.append(node)
            return
        else:
            self._join(node)
            return
        if self._keeps_refinements and found is not expected and base_of(found) is expected:
            self._found = join(self._found, found) or expected
        elif found is not NEVER:
            self._found = expected.type if isinstance(expected, Returned) else expected or UNIT

    def type(self) -> Type:
        """The type of the whole, which is `Never` if no branch has a value."""
        checker = self._checker
        if self._literals:
            state = checker.flow.save()
            may_agree = is_number(base_of(self._found))
            if not may_agree and self._values and self._literals[0].start < self._values[0].start:
                # They don't agree: blame the later branch, as a reader would.
                later, later_type = self._values[0], self._found
                self._values, self._found = [], NEVER
                self._add_literals()
                self._agree(later, later_type)
            else:
                self._add_literals()
            checker.flow.restore(state)
        return self._found

    def _add_literals(self) -> None:
        checker = self._checker
        for node in sorted(self._literals, key=lambda n: flexibility(checker, n) == ANY_NUMBER):
            self._join(node)
        self._literals = []

    def _join(self, node: ast.Expression) -> None:
        checker, earlier = self._checker, self._values
        if is_optional_literal(node) and all(is_unwrapped(checker, each) for each in earlier):
            # In `if x != null { x } else { None }`, the `x` turns out to be meant as its `T?`.
            for value in earlier:
                rewrapped(checker, value)
            if earlier and self._found is not UNKNOWN:
                self._found = checker.maybe_of(self._found)
        hint = self._expected if self._found is NEVER else loosened(base_of(self._found))
        if hint is UNIT:
            hint = None  # Nobody asked for `Unit`, so another value is a mismatch, not dropped.
        elif self._found is not NEVER and hint is not None and result_parts(hint):
            hint = hint.with_parts((hint.parts[0], HOLE))  # The errors of the branches add up.
        elif self._found is not NEVER and isinstance(hint, FunctionType):
            hint = with_any_effects(hint)  # So do their effects.
        self._agree(node, self._checker.infer_refined(node, hint))

    def _agree(self, node: ast.Expression, found: Type) -> None:
        earlier = self._values
        joined = join(self._found, found)
        if joined is None and earlier:
            related = Related(earlier[0].start, earlier[0].end, f"this is `{self._found}`")
            analysis = self._checker.analysis
            analysis.expected[node] = self._found
            self._checker.report(
                mismatch(analysis, node, found, self._found)._replace(related=(related,))
            )
        if found is not NEVER:
            earlier.append(node)
        self._found = joined or UNKNOWN


def discard(checker: Checker, node: ast.Expression) -> Type:
    """Checks an expression whose value nobody uses."""
    if type(node) in BRANCHING:
        return checker.infer(node, UNIT)
    found = checker.infer(node, None)
    if found is UNIT or found is NEVER:
        return found
    checker.analysis.discarded.add(node)
    if found is UNKNOWN:
        checker.flow.reach = min(checker.flow.reach, IN_DOUBT)
    elif result_parts(found):
        checker.report(
            Diagnostic(
                "unused-result",
                node.start,
                node.end,
                "this may fail, and nothing looks at the result",
                label=f"this is `{found}`",
                help="pass the error on with `check`, `match` on it, or write `const _ = …;`",
            )
        )
    return UNIT


def _is_plain_number(node: ast.Expression) -> bool:
    if isinstance(node, ast.Block) and not node.statements and node.value is not None:
        node = node.value
    return type(node) in (ast.IntegerLiteral, ast.FloatLiteral)
