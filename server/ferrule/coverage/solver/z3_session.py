"""Talks to Z3, within budgets counted in Z3's own steps.

What Z3 can decide within a budget depends on all that its context has seen, and a fresh context
costs as much as thirty easy questions. So easy questions go to a context that is kept warm, under
a budget twenty times smaller than the real one. At its first "unknown", the whole match
starts again in fresh contexts, so that no verdict depends on what was checked before.

In a hurry (see `effort`), every context has a budget that is smaller still, and an "unknown" cuts
the hurry short. Z3 itself is loaded by the first question.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from threading import Thread
from typing import Any

from ferrule.coverage.effort import current_effort
from ferrule.coverage.solver.smtlib import Script

_STEPS_FOR_A_QUESTION = 600_000
_STEPS_FOR_A_MATCH = 30_000_000
_WARM_SHARE = 20
_MOST_FAILURES = 3
# What a hurry is charged for the work that Z3 doesn't count.
_STEPS_TO_ASK = 150
_STEPS_TO_READ_A_CHARACTER = 1
_STEPS_TO_MAKE_A_CONTEXT = 15_000
_MATCHES_FOR_A_WARM_CONTEXT = 500  # A context never gives memory back.


class TooHardWhenWarmError(Exception):
    """The warm context ran out of steps, so the work must start again in a fresh one."""


class Session:
    """Answers questions about one script. Close it when done."""

    def __init__(self, script: Script, is_warm: bool) -> None:
        self._script = script
        self._effort = effort = current_effort()
        # A hurry that is cut short asks nothing, so it needs no context of its own.
        self._is_warm = is_warm = is_warm or not effort.spend(_STEPS_TO_MAKE_A_CONTEXT)
        steps = _STEPS_FOR_A_QUESTION // (_WARM_SHARE if is_warm else 1)
        self._context = _warm_contexts.pop() if is_warm and _warm_contexts else _Context()
        self._context.limit_questions_to(effort.steps_for_a_question or steps)
        self._step_limit = self._context.steps + _STEPS_FOR_A_MATCH // (
            _WARM_SHARE if is_warm else 1
        )
        self._failures_left = _MOST_FAILURES
        self._is_broken = False
        self._commands_sent = self._commands_below_premises = 0
        self._premises: list[str] | None = None

    def ask(
        self, premises: list[str], question: Sequence[str], shown: str | None = None
    ) -> tuple[bool | None, str]:
        """Whether all of this can hold at once (None if unknown), and then the value of `shown`.

        Premises that only add to those of the last question are not sent again.
        """
        answer: bool | None = None
        value = ""
        effort, steps_before = self._effort, self._context.steps
        unsent = [*self._script.commands[self._commands_sent :], *question]
        if not effort.spend(_STEPS_TO_ASK + _STEPS_TO_READ_A_CHARACTER * sum(map(len, unsent))):
            return answer, value
        if self._failures_left and not self._is_broken and self._context.steps < self._step_limit:
            self._is_broken = True  # Stays so if Z3 runs out of steps in the middle of a command.
            try:
                with effort.in_solver(self._context.interrupt):
                    answer, value = self._ask(premises, question, shown)
                self._is_broken = False
            except _z3().Z3Exception as error:
                if not _is_out_of_resources(str(error)):
                    raise
            self._failures_left -= answer is None
        effort.spend(self._context.steps - steps_before)
        if answer is None and effort.is_hurried:
            self._is_broken = effort.is_cut_short = True
        elif answer is None and self._is_warm:
            self._is_broken = True
            raise TooHardWhenWarmError
        return answer, value

    def reset_failures(self) -> None:
        """A session gives up after a few undecided questions. This lets it try again."""
        self._failures_left = _MOST_FAILURES

    def close(self) -> None:
        context = self._context
        context.matches += 1
        if self._is_warm and not self._is_broken and context.matches < _MATCHES_FOR_A_WARM_CONTEXT:
            if self._premises is not None:
                context.run("(pop 3)")
            _warm_contexts.append(context)
        elif self._effort.has_editor:
            # After a hard proof, freeing the memory alone would hold up the next request.
            Thread(target=_replace, args=(context,), daemon=True).start()
        else:
            context.delete()

    def _ask(
        self, premises: list[str], question: Sequence[str], shown: str | None
    ) -> tuple[bool | None, str]:
        """Z3's stack has three levels: the script, the premises and the question."""
        commands, known = self._script.commands, self._premises
        if known is not None and premises[: len(known)] == known:
            lines = ["(pop)", *commands[self._commands_sent :]]
        else:
            lines = ["(push)" if known is None else "(pop 2)"]
            lines += [*commands[self._commands_below_premises :], "(push)"]
            self._commands_below_premises, known = len(commands), []
        self._commands_sent, self._premises = len(commands), premises[:]
        lines += [f"(assert {premise})" for premise in premises[len(known) :]]
        lines += ["(push)", *(f"(assert {part})" for part in question)]
        lines.append("(check-sat)(get-info :rlimit)")
        verdict, _, steps = self._context.run("".join(lines)).split()
        self._context.steps = int(steps.rstrip(")"))
        if verdict == "sat" and shown is not None:
            return True, self._context.run(f"(eval {shown} :completion true)").strip()
        return {"sat": True, "unsat": False}.get(verdict), ""


@cache
def _z3() -> Any:
    import z3

    z3.Z3_global_param_set("ctrl_c", "false")  # Else Z3 turns Ctrl-C into "unknown".
    return z3


class _Context:
    """Z3's own context is made by the first `run`, during which the server's loop may go on."""

    def __init__(self) -> None:
        self._owner: Any = None
        self.steps = 0
        self.matches = 0
        self._steps_for_a_question = 0
        self._set_up = ["(declare-sort Value 0)"]

    def limit_questions_to(self, steps: int) -> None:
        if steps != self._steps_for_a_question:
            self._steps_for_a_question = steps
            self._set_up.append(f"(set-option :reproducible-resource-limit {steps})")

    def run(self, commands: str) -> str:
        z3 = _z3()
        if self._owner is None:
            self._owner = z3.Context()
        while self._set_up:
            z3.Z3_eval_smtlib2_string(self._owner.ref(), self._set_up.pop(0))
        return str(z3.Z3_eval_smtlib2_string(self._owner.ref(), commands))

    def interrupt(self) -> None:
        """This alone may be called from another thread. The context is of no use afterwards."""
        if self._owner is not None:
            with suppress(_z3().Z3Exception):  # It reports any error of the call that it ends.
                self._owner.interrupt()

    def delete(self) -> None:
        self._owner = None


# A context is out of this list while it is in use, so no two threads ever share one.
_warm_contexts: list[_Context] = []


def _replace(spent: _Context) -> None:
    spent.delete()
    if not _warm_contexts:
        context = _Context()
        # A context's first question costs many times more than its second.
        context.run("(push)(declare-const n Int)(assert (> n 0))(check-sat)(pop)")
        _warm_contexts.append(context)


def _is_out_of_resources(message: str) -> bool:
    return any(words in message for words in ("canceled", "resource limit", "memory"))
