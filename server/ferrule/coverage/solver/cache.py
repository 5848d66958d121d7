"""Remembers the solver's latest verdicts, by the form of the match.

Typing anywhere in a function rechecks all its matches, and a hard one would stall each keystroke.
A verdict depends on nothing but the form, so remembering it changes no answer.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy

from ferrule.coverage.patterns import Elements, Pattern, head_of, walk
from ferrule.coverage.shapes import ChoiceShape, Shape
from ferrule.coverage.terms import (
    Call,
    Constant,
    Construct,
    Field,
    Matches,
    Operation,
    Term,
    Variable,
    subterms,
)
from ferrule.coverage.verdicts import Coverage, Match

_MOST_REMEMBERED = 64

# The verdicts, and where in its arm each dead alternative is. The latest used come last.
_remembered: dict[object, tuple[Coverage, list[int | None]]] = {}


def remembered(match: Match, settings: object, check: Callable[[], Coverage]) -> Coverage:
    form = settings, _Form(match).parts()
    if (entry := _remembered.pop(form, None)) is None:
        found = check()
        places = [
            walk(match.arms[dead.arm].pattern).index(dead.option) if dead.option else None
            for dead in found.dead
        ]
        entry = found, places
        for dead in found.dead:
            dead.option = None  # It would keep the syntax tree alive.
    _remembered[form] = entry
    if len(_remembered) > _MOST_REMEMBERED:
        del _remembered[next(iter(_remembered))]

    coverage = copy(entry[0])
    coverage.dead = [copy(dead) for dead in coverage.dead]
    for dead, place in zip(coverage.dead, entry[1], strict=True):
        dead.option = None if place is None else walk(match.arms[dead.arm].pattern)[place]
    return coverage


class _Form:
    """A flat description of a match, in which variables and terms are numbered as they come."""

    def __init__(self, match: Match) -> None:
        self._match = match
        self._numbers: dict[object, int] = {}

    def parts(self) -> tuple[object, ...]:
        match = self._match
        parts = [match.must_cover, _outline(match.shape), self._term(match.subject)]
        for arm in match.arms:
            parts += [self._pattern(arm.pattern), self._term(arm.guard)]
        return tuple(parts)

    def _number(self, key: object) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def _pattern(self, pattern: Pattern) -> object:
        return tuple(
            (head_of(part), len(part.children()), *map(self._number, part.binds))
            + ((self._number(part.rest_binds),) if isinstance(part, Elements) else ())
            for part in walk(pattern)
        )

    def _term(self, term: Term | None) -> object:
        return term and tuple(
            (
                type(part),
                None if part.shape is self._match.shape else part.shape,
                self._detail(part),
                *map(self._number, (part, *part.operands)),
            )
            for part in subterms(term)
        )

    def _detail(self, term: Term) -> object:
        if isinstance(term, Constant):
            return repr(term.value)
        if isinstance(term, Variable):
            return self._number(term.key), term.name
        if isinstance(term, Call):
            return None if term.function is None else self._number((Call, term.function))
        if isinstance(term, Construct):
            return term.index
        if isinstance(term, Field):
            return term.index, term.field
        if isinstance(term, Matches):
            return self._pattern(term.pattern)
        assert isinstance(term, Operation)
        return term.operator


def _outline(shape: Shape) -> object:
    """A narrowed union's shape, and an `else if` chain's, are made anew for each match."""
    if not isinstance(shape, ChoiceShape):
        return shape
    constructors = [(each.name, each.field_names, each.fields()) for each in shape.constructors]
    return (*constructors, *shape.allowed)
