"""Traps, and the way back from a Python traceback to the Ferrule source.

Compiled code has no lines, so the line number of a Python node is an index into a list of *sites*.
If `xs[i]` is site 7, its `IndexError` comes from "line 7". That site has the place in the source,
and reads `xs` and `i` from the dead frame to word the message. So nothing is paid until a trap.
"""

from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any, NamedTuple

from ferrule.semantic.model.symbols import Item

COMPILED_FILE = "<ferrule>"
CONTINUATION = "<continuation>"
"""The name of a Python function that holds a part of its caller, and is no Ferrule call."""

Locals = Mapping[str, Any]


class Trap(Exception):
    def __init__(self, code: str, message: str, notes: tuple[str, ...] = ()) -> None:
        self.code = code
        self.message = message
        self.notes = notes


class ValuesDiffer(Trap):
    """A failed `assert_eq(actual, expected)`. Both values are written as source."""

    def __init__(self, actual: str, expected: str) -> None:
        notes = f" left: {actual}", f"right: {expected}"
        super().__init__("panic", "assertion failed: the values differ", notes)
        self.actual = actual
        self.expected = expected


class BudgetExceeded(BaseException):
    """Ends the run: `attempt` doesn't catch it, and nothing deferred runs."""


CATCHABLE = (Trap, IndexError, ZeroDivisionError, RecursionError, MemoryError)
"""Compiled code leaves to Python the checks that Python makes anyway."""


class Site(NamedTuple):
    """A stretch of source, relative to its item."""

    function: str
    item: Item
    start: int
    end: int
    contexts: tuple[Callable[[Locals], str], ...] = ()
    """Each words the context of one `check … with` that the stretch is inside."""
    explain: Callable[[Locals], str] | None = None
    """Where the site is an index, this says why it was out of bounds."""


class Remark(NamedTuple):
    """The context that one `check … with` gave an error."""

    site: Site
    text: Callable[[], str]


class StackEntry:
    """A call, or `times` calls from one place, each inside the last. `frame` is the innermost."""

    def __init__(self, site: Site, frame: FrameType) -> None:
        self.site = site
        self.frame = frame
        self.times = 1

    def values(self) -> Locals:
        return {**self.frame.f_globals, **self.frame.f_locals}

    def contexts(self) -> list[str]:
        return [describe(self.values()) for describe in self.site.contexts]


def trap_of(error: BaseException, stack: list[StackEntry]) -> Trap:
    """The trap that a `BudgetExceeded`, or an exception that is `CATCHABLE`, stands for."""
    if isinstance(error, Trap):
        return error
    if isinstance(error, BudgetExceeded):
        return Trap("budget-exceeded", str(error))
    if isinstance(error, ZeroDivisionError):
        return Trap("division-by-zero", "the divisor is zero")
    if isinstance(error, RecursionError):
        return Trap("stack-overflow", "calls are nested too deeply")
    if isinstance(error, MemoryError):
        return Trap("out-of-memory", "there is no memory left")
    if not stack or stack[0].site.explain is None:
        raise error  # No index in the program raised it, so the interpreter is at fault.
    return Trap("out-of-bounds", stack[0].site.explain(stack[0].values()))


def site_number(frame: FrameType, line: int | None) -> int:
    """The jump that closes a loop may have no line, and then the function's own site serves."""
    return (line if line and line > 0 else frame.f_code.co_firstlineno) - 1


def stack_of(error: BaseException, sites: list[Site]) -> list[StackEntry]:
    """The Ferrule calls that `error` has left, innermost first."""
    stack: list[StackEntry] = []
    entry = error.__traceback__
    while entry is not None:
        frame, line, entry = entry.tb_frame, entry.tb_lineno, entry.tb_next
        if frame.f_code.co_filename != COMPILED_FILE:
            continue
        if entry is not None and entry.tb_frame.f_code.co_name == CONTINUATION:
            continue
        site = sites[site_number(frame, line)]
        if stack and stack[-1].site is site:
            stack[-1].frame = frame
            stack[-1].times += 1
        else:
            stack.append(StackEntry(site, frame))
    stack.reverse()
    return stack
