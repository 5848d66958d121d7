"""The Ferrule calls on a Python stack, and their variables."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from types import FrameType, TracebackType
from typing import NamedTuple

from ferrule.runtime.lowering.lowerer import identifier_of
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.traps import COMPILED_FILE, CONTINUATION, Site, site_number
from ferrule.runtime.values import Value
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import Type
from ferrule.syntax import ast

_FURTHEST_MAKER = 100


class Variable(NamedTuple):
    name: str
    type: Type
    """The type in this instance of its function, with its refinements."""
    value: Value


class Scope:
    """What is in sight at one site, in one instance of a function."""

    def __init__(self, site: Site, storage: Storage) -> None:
        self.site = site
        self.storage = storage

    @cached_property
    def locals(self) -> list[Local]:
        return locals_in_sight(self.storage.analysis, self.site.start)


Scopes = dict[int, Scope]
"""The scope of each site, by the site's number."""


class Call:
    """A call of a function or a closure, or the run of a `defer`, that hasn't returned yet."""

    __slots__ = ("frame", "_innermost", "_entry", "_scopes")

    def __init__(
        self, frame: FrameType, innermost: FrameType, entry: TracebackType | None, scopes: Scopes
    ) -> None:
        self.frame = frame
        # This is the frame itself, unless the call is in a continuation (see `outlining.py`).
        self._innermost = innermost
        self._entry = entry
        self._scopes = scopes

    @property
    def scope(self) -> Scope:
        line = self._entry.tb_lineno if self._entry else self._innermost.f_lineno
        return self._scopes[site_number(self._innermost, line)]

    def variables(self) -> list[Variable]:
        """In the order of their declarations."""
        scope, values = self.scope, self._values()
        storage, found = scope.storage, []
        for local in scope.locals:
            if (identifier := identifier_of(local)) in values:
                held = values[identifier]
                value = held.value if storage.is_boxed(local) and held is not None else held
                found.append(Variable(local.name, storage.refined(local.type), value))
        return found

    def _values(self) -> dict[str, Value]:
        """Those of a closure or a `defer` include its maker's, while that is on the stack."""
        values, token = values_in(self.frame), token_of(self.frame.f_code.co_name)
        if token not in values or all(identifier_of(each) in values for each in self.scope.locals):
            return values
        for call in islice(_calls(_running(self.frame.f_back), self._scopes), _FURTHEST_MAKER):
            is_other = call.frame.f_code is not self.frame.f_code
            if is_other and values_in(call.frame).get(token) is values[token]:
                outer, shared = call._values(), map(identifier_of, self._locals_shared_with(call))
                return {name: outer[name] for name in shared if name in outer} | values
        return values

    def _locals_shared_with(self, maker: "Call") -> list[Local]:
        """A closure that was kept may be of an earlier turn, whose variables have gone."""
        own, there = self._scopes[self.frame.f_code.co_firstlineno - 1].site, maker.scope.site
        spans = self.scope.storage.usage.graph.spans
        is_deferred = any(isinstance(at, ast.Defer) and at.start == own.start for at in spans)
        if is_deferred or there.start < own.start < there.end:
            return self.scope.locals
        loops = [each for each in spans if isinstance(each, ast.For | ast.While)]
        return [
            local
            for local in self.scope.locals
            if not any(loop.start <= local.start < loop.end for loop in loops)
        ]


def token_of(function: str) -> str:
    """The name, in a closure and in its maker, of an object that only those two share."""
    return f"{function}.token"


def calls_from(frame: FrameType, scopes: Scopes) -> Iterator[Call]:
    """The calls that have led to a running frame, innermost first."""
    return _calls(_running(frame), scopes)


def calls_left_by(error: BaseException, scopes: Scopes) -> Iterator[Call]:
    """The calls as they were when `error` was raised, though some have ended since."""
    entries = []
    entry = error.__traceback__
    while entry is not None:
        entries.append((entry.tb_frame, entry))
        entry = entry.tb_next
    return _calls(iter([*reversed(entries), *_running(entries[0][0].f_back)]), scopes)


def locals_in_sight(analysis: Analysis, offset: int) -> list[Local]:
    """Those that code which starts at this offset can name."""
    visible = [each for each in analysis.locals if each.visible_from <= offset < each.visible_until]
    visible.sort(key=lambda each: (each.visible_from, each.start))
    latest = {local.name: local for local in visible if local.name != "_"}
    return [local for local in visible if latest.get(local.name) is local]


def values_in(frame: FrameType) -> dict[str, Value]:
    snapshot = frame.f_locals
    values = dict(snapshot)
    if isinstance(snapshot, dict):
        snapshot.clear()  # Before Python 3.13 the frame keeps it, and its values would be shared.
    return values


def _running(frame: FrameType | None) -> Iterator[tuple[FrameType, TracebackType | None]]:
    while frame is not None:
        yield frame, None
        frame = frame.f_back


def _calls(
    frames: Iterator[tuple[FrameType, TracebackType | None]], scopes: Scopes
) -> Iterator[Call]:
    innermost = None
    for frame, entry in frames:
        if frame.f_code.co_filename == COMPILED_FILE:
            innermost = innermost or (frame, entry)
            if frame.f_code.co_name != CONTINUATION:
                yield Call(frame, *innermost, scopes)
                innermost = None
