"""Puts each question to the cheaper of a match's two encodings first. Each is a *tier*.

The first tier has integers as numbers, and takes `x & y` for an unknown. That allows all that can
really happen, and more. So its "impossible" is a proof, while its "possible" may have to be
confirmed in the second tier, which has integers as bits and computes them exactly.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

from ferrule.coverage.effort import STEPS_OF_SLOW_WORK, current_effort
from ferrule.coverage.solver.encoding import Encoding
from ferrule.coverage.solver.z3_session import Session, TooHardWhenWarmError
from ferrule.coverage.verdicts import Match

# A question gives two lists of formulas: premises, which the next may share, and its own.
Question = Callable[[Encoding], tuple[list[str], Sequence[str]]]

_Result = TypeVar("_Result")


class Tier:
    """An encoding, and the Z3 session to which it is sent."""

    def __init__(self, encoding: Encoding, is_warm: bool) -> None:
        self.encoding = encoding
        self.session = Session(encoding.script, is_warm)


class Prover:
    def __init__(self, match: Match, is_warm: bool) -> None:
        self.questions_asked = 0
        self._match = match
        self._tiers = [Tier(Encoding(match, uses_bits=False), is_warm)]

    def is_impossible(self, question: Question) -> bool:
        """True only with a proof."""
        return self.find(question, prefers_bits=False) is None

    def find(self, question: Question, prefers_bits: bool) -> list[Tier] | None:
        """The tiers that find it possible, the most exact first. None if one finds it impossible.

        The list is empty if it is undecided. A caller that will go on to search for a value sets
        `prefers_bits`, to get the exact tier whenever that is cheap.
        """
        self.questions_asked += 1
        effort = current_effort()
        if effort.is_cut_short:
            return []
        numbers = self._tiers[0]
        approximations = numbers.encoding.operators.approximations
        premises, facts = question(numbers.encoding)
        answer = numbers.session.ask(premises, facts)[0]
        if answer is False:
            return None
        if answer and not approximations.would_be_exact_in_bits():
            return [numbers]
        if answer and (approximations.is_costly_in_bits or not prefers_bits):
            for is_thorough in (False, True)[: 1 + approximations.is_costly_in_bits]:
                is_exact = approximations.integers_are_exact(is_thorough)
                if numbers.session.ask(premises, [*facts, is_exact])[0]:
                    return [numbers]
        if not effort.spend(STEPS_OF_SLOW_WORK if approximations.is_costly_in_bits else 0):
            return []
        if len(self._tiers) == 1:
            self._tiers.append(Tier(Encoding(self._match, uses_bits=True), is_warm=False))
        bits = self._tiers[1]
        confirmed = bits.session.ask(*question(bits.encoding))[0]
        return None if confirmed is False else [bits] * bool(confirmed) + [numbers] * bool(answer)

    def reset_failures(self) -> None:
        for tier in self._tiers:
            tier.session.reset_failures()

    def close(self) -> None:
        for tier in self._tiers:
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
        current_effort().spend(STEPS_OF_SLOW_WORK)
        return attempt(is_warm=False)
