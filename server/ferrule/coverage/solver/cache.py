"""Remembers the solver's latest answers, keyed by the structure of the match.

Typing anywhere in a function rechecks all its matches, and a hard one would stall each keystroke.
An answer depends on nothing but that structure, so remembering it changes none. The guess
of a hurry that was cut short is no answer: only the next hurry gets it, and is cut short at once.
"""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar

from ferrule.coverage.effort import current_effort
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

_MOST_REMEMBERED = 512

_Result = TypeVar("_Result")

# The entry that was used last comes last.
_remembered: dict[object, Any] = {}
_guesses: dict[object, Any] = {}


def cached(match: Match, question: object, compute: Callable[[], _Result]) -> _Result:
    key = question, _Key(match).parts()
    effort = current_effort()
    result: _Result
    if key in _remembered:
        result, table = _remembered.pop(key), _remembered
    elif effort.is_hurried and key in _guesses:
        result, table = _guesses.pop(key), _guesses
        effort.is_cut_short = True
    elif effort.is_cut_short:
        return compute()  # This says nothing of how hard the question is.
    else:
        result = compute()
        table = _guesses if current_effort().is_cut_short else _remembered
        _guesses.pop(key, None)
    table[key] = result
    if len(table) > _MOST_REMEMBERED:
        del table[next(iter(table))]
    return result


def cached_coverage(match: Match, settings: object, check: Callable[[], Coverage]) -> Coverage:
    """A dead alternative is stored as its position, as it would keep the syntax tree alive."""

    def detached() -> tuple[Coverage, list[int | None]]:
        found, positions = check(), []
        for dead in found.dead:
            parts = walk(match.arms[dead.arm].pattern)
            positions.append(parts.index(dead.option) if dead.option else None)
            dead.option = None
        return found, positions

    stored, positions = cached(match, settings, detached)
    coverage = copy(stored)
    coverage.dead = [copy(dead) for dead in stored.dead]
    for dead, position in zip(coverage.dead, positions, strict=True):
        dead.option = None if position is None else walk(match.arms[dead.arm].pattern)[position]
    return coverage


class _Key:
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
    """A choice is keyed by its contents, as some choices are made anew for each match."""
    if not isinstance(shape, ChoiceShape):
        return shape
    constructors = [(each.name, each.field_names, each.fields()) for each in shape.constructors]
    return (*constructors, *shape.allowed)
