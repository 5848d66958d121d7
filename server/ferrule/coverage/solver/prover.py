"""Puts each question to the cheapest encoding of a match that can answer it.

An approximate encoding allows all that really can happen, and more. So its "impossible" is a proof,
while its "possible" sends the question on to a more exact one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from ferrule.coverage.solver.encoding import Encoding
from ferrule.coverage.solver.session import Session, TooHardWhenWarmError
from ferrule.coverage.verdicts import Match

# The premises and the question proper, as conditions of one encoding.
Question = Callable[[Encoding], tuple[list[str], Sequence[str]]]

_Result = TypeVar("_Result")


class Tier:
    """An encoding, and the session that knows it."""

    def __init__(self, encoding: Encoding, is_warm: bool) -> None:
        self.encoding = encoding
        self.session = Session(encoding.script, is_warm)


class Prover:
    def __init__(self, match: Match, is_warm: bool) -> None:
        self.questions_asked = 0
        self._match = match
        numbers = Tier(Encoding(match, uses_bits=False, computes_floats=False), is_warm)
        self._tiers = {(False, False): numbers}

    def is_impossible(self, question: Question) -> bool:
        """True only with a proof."""
        first = self._tiers[False, False]
        if exact_when := first.encoding.operators.exact_when:
            # Most guards can hold with `y` at 1 or 2, where `x * y` needs no bits.
            premises, facts = question(first.encoding)
            if first.session.ask(premises, [*facts, *exact_when])[0]:
                self.questions_asked += 1
                return False
        return self.find(question, computes_floats=False) is None

    def find(self, question: Question, computes_floats: bool) -> list[Tier] | None:
        """The tiers that find it possible, the most exact first. None if one finds it impossible.

        Exact float arithmetic takes tenths of a second, so it is only for questions that are
        worth that.
        """
        self.questions_asked += 1
        first = self._tiers[False, False]
        operators = first.encoding.operators
        answer = first.session.ask(*question(first.encoding))[0]
        found = [first] if answer else []
        kinds = [(True, False)] if answer is None or operators.exact_when else []
        if computes_floats and operators.approximated_floats:
            kinds.append((True, True))
        for kind in kinds:
            if answer is False:
                break
            if kind not in self._tiers:
                self._tiers[kind] = Tier(Encoding(self._match, *kind), is_warm=False)
            tier = self._tiers[kind]
            answer = tier.session.ask(*question(tier.encoding))[0]
            if answer:
                found.insert(0, tier)
        return None if answer is False else found

    def forgive_failures(self) -> None:
        for tier in self._tiers.values():
            tier.session.forgive_failures()

    def close(self) -> None:
        for tier in self._tiers.values():
            tier.session.close()


def with_prover(match: Match, work: Callable[[Prover], _Result]) -> _Result:
    """Run `work`, and run it again from the start if a warm context proves not to be enough."""

    def attempt(is_warm: bool) -> _Result:
        prover = Prover(match, is_warm)
        try:
            return work(prover)
        finally:
            prover.close()

    try:
        return attempt(is_warm=True)
    except TooHardWhenWarmError:
        return attempt(is_warm=False)
