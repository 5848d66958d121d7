"""Turns a simple guard into patterns, so that the matrix decides it and Z3 is never loaded.

`{ age, .. } where age < 18 || age == 65` matches just what `{ age: 0..=17 | 65, .. }` does. This
works for `!`, `&&` and `||` over comparisons of a part of the matched value with a constant.
"""

from ferrule.coverage.integer_sets import compared
from ferrule.coverage.patterns import (
    WILDCARD,
    Alternatives,
    Constructed,
    Elements,
    Literal,
    Pattern,
    Range,
    Wildcard,
    any_of_constructor,
    child_shapes,
)
from ferrule.coverage.shapes import ArrayShape, ChoiceShape, IntegerShape, Shape
from ferrule.coverage.terms import (
    TRUE,
    Constant,
    Construct,
    Field,
    Matches,
    Operation,
    Term,
    Variable,
    identity_of,
    integer_of,
)
from ferrule.coverage.verdicts import Match
from ferrule.language.comparisons import COMPARISONS, MIRRORED, NEGATED

# A path leads from the matched value to a part of it, by a constructor and a child at each step.
_Path = tuple[tuple[int, int], ...]

_MOST_PATTERNS = 64
_LONGEST_LENGTH = 16


def lower_guards(match: Match) -> list[Pattern | None]:
    """For each arm, a pattern for exactly the values that it would take, if there is one."""
    subject_paths: dict[object, _Path] = {}
    are_distinct = match.subject is None or _name_subject(match.subject, (), subject_paths)
    lowered: list[Pattern | None] = []
    for arm in match.arms:
        if arm.guard is None:
            lowered.append(arm.pattern)
            continue
        lowering = _Lowering(match.shape, subject_paths if are_distinct else {})
        try:
            lowering.find_bindings(arm.pattern, ())
            parts = lowering.restrict([arm.pattern], arm.guard, True)
        except _NotSimpleError:
            lowered.append(None)
        else:
            lowered.append(parts[0] if len(parts) == 1 else Alternatives(tuple(parts)))
    return lowered


def _name_subject(term: Term, path: _Path, paths: dict[object, _Path]) -> bool:
    """Record the path of each named part of the subject. False if a name is in it twice."""
    if isinstance(term, Operation) and term.operator == "given":
        return _name_subject(term.operands[-1], path, paths)
    if isinstance(term, Construct) and isinstance(term.shape, ChoiceShape):
        are_distinct = True
        for position, operand in enumerate(term.operands):
            are_distinct &= _name_subject(operand, (*path, (term.index, position)), paths)
        return are_distinct
    identity = identity_of(term)
    return identity is None or paths.setdefault(identity, path) == path


class _NotSimpleError(Exception):
    """The guard is left to the solver."""


class _Lowering:
    def __init__(self, shape: Shape, subject_paths: dict[object, _Path]) -> None:
        self._shape = shape
        self._subject_paths = subject_paths
        self._bound_paths: dict[object, _Path] = {}

    def find_bindings(self, pattern: Pattern, path: _Path) -> None:
        if isinstance(pattern, Alternatives):
            raise _NotSimpleError
        for key in pattern.binds:
            self._bound_paths[key] = path
        index = pattern.index if isinstance(pattern, Constructed) else -1
        for position, child in enumerate(pattern.children()):
            self.find_bindings(child, (*path, (index, position)))

    def restrict(self, patterns: list[Pattern], term: Term, wanted: bool) -> list[Pattern]:
        """Patterns for those values of `patterns` on which the Bool `term` is `wanted`."""
        if isinstance(term, Construct):
            return patterns if bool(term.index) == wanted else []
        if isinstance(term, Matches):
            found = self._match(patterns, term, wanted)
        elif not isinstance(term, Operation):
            found = self._compare(patterns, term, "==" if wanted else "!=", TRUE)
        elif term.operator == "!":
            return self.restrict(patterns, term.operands[0], not wanted)
        elif term.operator in COMPARISONS:
            left, right = term.operands
            operator = term.operator if wanted else NEGATED[term.operator]
            if isinstance(left, (Constant, Construct)):
                left, operator, right = right, MIRRORED[operator], left
            found = self._compare(patterns, left, operator, right)
        elif term.operator in ("&&", "||"):
            left, right = term.operands
            found = self.restrict(patterns, left, wanted)
            if (term.operator == "&&") == wanted:
                return self.restrict(found, right, wanted)
            found = found + self.restrict(patterns, right, wanted)
        else:
            raise _NotSimpleError
        if len(found) > _MOST_PATTERNS:
            raise _NotSimpleError
        return found

    def _match(self, patterns: list[Pattern], term: Matches, wanted: bool) -> list[Pattern]:
        if not wanted:
            raise _NotSimpleError
        path = self._path_of(term.operands[0])
        self.find_bindings(term.pattern, path)
        return self._test(patterns, path, [term.pattern])

    def _compare(
        self, patterns: list[Pattern], term: Term, operator: str, constant: Term
    ) -> list[Pattern]:
        if isinstance(term, Operation) and term.operator == "len":
            term = term.operands[0]
            tests = _length_tests(term.shape, operator, integer_of(constant))
        else:
            tests = _value_tests(term.shape, operator, constant)
        return self._test(patterns, self._path_of(term), tests)

    def _test(self, patterns: list[Pattern], path: _Path, tests: list[Pattern]) -> list[Pattern]:
        return [
            narrowed
            for pattern in patterns
            for test in tests
            if (narrowed := _intersect_at(pattern, self._shape, path, test)) is not None
        ]

    def _path_of(self, term: Term) -> _Path:
        if isinstance(term, Operation) and term.operator == "given":
            return self._path_of(term.operands[-1])
        if isinstance(term, Variable) and term.key in self._bound_paths:
            return self._bound_paths[term.key]
        if (path := self._subject_paths.get(identity_of(term))) is not None:
            return path
        if isinstance(term, Field):
            return (*self._path_of(term.operands[0]), (term.index, term.field))
        raise _NotSimpleError


def _value_tests(shape: Shape, operator: str, constant: Term) -> list[Pattern]:
    number = integer_of(constant)
    if isinstance(shape, IntegerShape) and number is not None:
        return [Range(*ends) for ends in compared(operator, number, shape.low, shape.high)]
    if isinstance(constant, Constant) and isinstance(constant.value, str) and operator == "==":
        return [Literal(constant.value)]
    if isinstance(shape, ChoiceShape) and isinstance(constant, Construct) and not constant.operands:
        if operator == "==":
            return [Constructed(constant.index)]
        if operator == "!=":
            return [any_of_constructor(shape, i) for i in shape.allowed if i != constant.index]
    raise _NotSimpleError


def _length_tests(shape: Shape, operator: str, length: int | None) -> list[Pattern]:
    if not isinstance(shape, ArrayShape) or length is None or length > _LONGEST_LENGTH:
        raise _NotSimpleError
    endless = _LONGEST_LENGTH + 1
    tests: list[Pattern] = []
    for low, high in compared(operator, length, 0, endless):
        if high == endless:
            tests.append(Elements((WILDCARD,) * low, low))
        else:
            tests += [Elements((WILDCARD,) * count) for count in range(low, high + 1)]
    return tests


def _intersect_at(pattern: Pattern, shape: Shape, path: _Path, test: Pattern) -> Pattern | None:
    """The pattern, also asking for `test` at `path`. None if nothing then matches."""
    if not path:
        return _intersect(pattern, test)
    index, position = path[0]
    if isinstance(pattern, Wildcard) and isinstance(shape, ChoiceShape) and shape.is_record():
        pattern = any_of_constructor(shape, 0)
    if index >= 0 and not (isinstance(pattern, Constructed) and pattern.index == index):
        raise _NotSimpleError
    children = pattern.children()
    child_shape = child_shapes(pattern, shape)[position]
    child = _intersect_at(children[position], child_shape, path[1:], test)
    if child is None:
        return None
    return pattern.with_children((*children[:position], child, *children[position + 1 :]))


def _intersect(pattern: Pattern, test: Pattern) -> Pattern | None:
    if isinstance(pattern, Wildcard):
        return test
    if any(not isinstance(child, Wildcard) for child in test.children()):
        raise _NotSimpleError
    if isinstance(pattern, Range) and isinstance(test, Range):
        low, high = max(pattern.low, test.low), min(pattern.high, test.high)
        return Range(low, high) if low <= high else None
    if isinstance(pattern, Constructed) and isinstance(test, Constructed):
        return pattern if pattern.index == test.index else None
    if isinstance(pattern, Literal) and isinstance(test, Literal):
        return pattern if pattern.value == test.value else None
    if isinstance(pattern, Elements) and isinstance(test, Elements):
        if pattern.rest_at is None:
            return pattern if test.fits(len(pattern.items)) else None
        if test.rest_at is not None and len(test.items) <= len(pattern.items):
            return pattern
    # Padding an array pattern would move the paths of its bindings.
    raise _NotSimpleError
