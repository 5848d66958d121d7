"""Repairs an item by trial: at each failure, it makes the change after which parsing gets furthest.

A failure is the place where the parser can't go on, and a repair inserts or blanks tokens near it.
Small repairs are tried first, then large ones that skip code. In `f(a b);` parsing fails after `a`.
Inserting `,` there lets the rest parse, so that is both the error's wording and its fix.
"""

from collections.abc import Iterable
from typing import NamedTuple

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic
from ferrule.source.edits import Edit
from ferrule.syntax.grammar import parse
from ferrule.syntax.recovery.candidates import (
    HOLE,
    Repair,
    large_repairs,
    small_repairs,
    token_after,
)
from ferrule.syntax.recovery.first_failure import Failure, Probe, first_error_start
from ferrule.syntax.recovery.messages import Mistake, describe
from ferrule.syntax.skeleton import FILLER
from ferrule.syntax.source_map import Rewritten

_MAX_REPAIRS = 24
_HORIZON = 120
"""If this many more characters parse after a repair, it is taken without trying the others."""
_PROBE_BUDGET = 3_000_000
"""The work that one item may take, in characters parsed."""


class Repaired(NamedTuple):
    root: Node | None
    """None if the item is beyond repair."""
    layers: list[Rewritten]
    """Each is rewritten from the one before it. `root` is the tree of the last."""
    errors: list[Diagnostic]
    trusted_until: int
    """From this offset on, the tree may not be what the author meant."""
    code: str
    """The skeleton of the last layer."""


def repair(text: str, code: str, root: Node) -> Repaired:
    """`root` is the tree of the skeleton `code`, and has errors."""
    return _Repairer(text, code).run(root)


class _Repairer:
    def __init__(self, text: str, code: str) -> None:
        self._text = text
        self._original_code = code
        self._code = code
        self._insertions: list[Edit] = []
        self._rewritten = Rewritten.from_edits(text, [])
        self._mistakes: list[Mistake] = []
        self._budget = _PROBE_BUDGET

    def run(self, root: Node) -> Repaired:
        valid_until = 0
        while root.has_error and len(self._mistakes) < _MAX_REPAIRS:
            valid_until = max(valid_until, first_error_start(root))
            code = self._code
            self._budget -= len(code)
            failure = Probe(code, valid_until).first_failure(code, len(code), len(code) + 1)
            failure = failure or Failure(valid_until, frozenset())
            probe = Probe(code, failure.position)
            chosen = self._best(small_repairs(code, failure, probe), failure, probe)
            chosen = chosen or self._best(large_repairs(code, failure), failure, probe)
            self._record(failure, chosen)
            if chosen is None:
                break
            self._apply(chosen)
            valid_until = min(chosen.start, failure.position)
            root = parse(self._code)
        whole = None if root.has_error else root
        errors = describe(self._mistakes, self._text, self._original_code, whole, self._rewritten)
        body = self._body_start(whole)
        doubtful = [each.doubt_from for each in self._mistakes if not each.is_unambiguous(body)]
        trusted_until = min(doubtful, default=len(self._text) + 1)
        return Repaired(whole, [self._rewritten], errors, trusted_until, self._code)

    def _body_start(self, root: Node | None) -> int:
        body = root.children[-1].child_by_field_name("body") if root and root.children else None
        start = body.start_byte if body else len(self._code)
        return self._rewritten.original_span(start, start)[0]

    def _best(self, candidates: Iterable[Repair], failure: Failure, probe: Probe) -> Repair | None:
        best = None
        # To count, a repair must get past the token that failed and the two after it.
        furthest = failure.position
        for _ in range(2):
            furthest = token_after(self._code, furthest)[1]
        for candidate in candidates:
            if _is_idle(self._code, candidate):
                continue
            self._budget -= len(self._code) // 4 + 2_000
            if self._budget < 0:
                break
            code = _applied(self._code, candidate)
            growth = len(code) - len(self._code)
            horizon = max(failure.position, candidate.end) + growth + _HORIZON
            next_failure = probe.first_failure(code, candidate.start, horizon)
            if next_failure is None:
                return candidate._replace(is_convincing=True)
            reached = next_failure.position - growth
            if reached > max(furthest, candidate.end) or self._only_braces_remain(
                code, next_failure, best
            ):
                best, furthest = candidate, reached
        return best

    def _only_braces_remain(self, code: str, failure: Failure, best: Repair | None) -> bool:
        """At the end of an unfinished item, progress is being able to close one more brace."""
        unclosed = code.count("{") - code.count("}")
        return (
            best is None
            and 0 < unclosed <= self._code.count("{") - self._code.count("}")
            and "}" in failure.expected
            and not code[failure.position :].strip()
        )

    def _record(self, failure: Failure, chosen: Repair | None) -> None:
        def original(offset: int) -> int:
            return self._rewritten.original_span(offset, offset)[0]

        if chosen is not None:
            chosen = chosen._replace(start=original(chosen.start), end=original(chosen.end))
        self._mistakes.append(Mistake(original(failure.position), failure.expected, chosen))

    def _apply(self, chosen: Repair) -> None:
        self._code = _applied(self._code, chosen)
        if chosen.tokens:
            at = self._rewritten.original_span(chosen.start, chosen.start)[0]
            self._insertions.append(Edit(at, at, _spelt(chosen.tokens)))
            self._rewritten = Rewritten.from_edits(self._text, self._insertions)


def _is_idle(code: str, change: Repair) -> bool:
    """Whether it mends nothing. At an item's end, it would pass for progress again and again."""
    if code[change.start : change.end].strip():
        return False
    return not change.tokens or (
        change.tokens == [";"] and code[: change.start].rstrip().endswith(";")
    )


def _spelt(tokens: list[str]) -> str:
    return f" {' '.join(tokens)} " if tokens else ""


def _applied(code: str, change: Repair) -> str:
    blanked = "\n".join(" " * len(line) for line in code[change.start : change.end].split("\n"))
    inserted = _spelt(change.tokens).replace(HOLE, FILLER)
    return code[: change.start] + inserted + blanked + code[change.end :]
