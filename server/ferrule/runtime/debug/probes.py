"""The numbers and flags through which compiled code asks whether to stop.

A *probe* is the code at a stop point: `if armed[7]: reached(7)`. All instances of a generic
function share the number. So a program pays one test for each statement, and any thread can *arm*
a probe at any time. Each item has one more number, for the probes just after its calls, at which a
step out of the callee ends.
"""

from collections.abc import Callable
from typing import NamedTuple

from ferrule.runtime.debug.frames import Scopes
from ferrule.runtime.debug.retention import Retention
from ferrule.runtime.debug.stop_points import StopPoint, StopPoints
from ferrule.runtime.values import Value
from ferrule.semantic.model.mentions import modules_under
from ferrule.semantic.model.symbols import Item, Module
from ferrule.semantic.model.types import Type

UNLISTED = 0
"""The number of each probe in a watch or in the standard library, which only a pause stops at."""


class Probes:
    def __init__(self, root: Module) -> None:
        # The stop point of each number, if it has one.
        self.points: list[StopPoint | None] = [None]
        # The numbers of each item. The first is for the probes after calls.
        self.of_items: dict[Item, range] = {}
        self._numbers: dict[tuple[Item, int, int], int] = {}
        for module in modules_under(root):
            for item in [] if module.standard_name else module.items:
                first = len(self.points)
                self.points.append(None)
                for point in StopPoints(item.parsed).before.values():
                    self._numbers[item, point.span.start, point.span.end] = len(self.points)
                    self.points.append(point)
                self.of_items[item] = range(first, len(self.points))
        self.armed = [False] * len(self.points)

    def number_of(self, item: Item, point: StopPoint) -> int:
        return self._numbers.get((item, point.span.start, point.span.end), UNLISTED)

    def arm_only(self, numbers: set[int]) -> None:
        self.armed[:] = [number in numbers for number in range(len(self.armed))]

    def arm_all(self) -> None:
        self.armed[:] = [True] * len(self.armed)


class Hooks(NamedTuple):
    """All that ties a debugged build to its debugger."""

    probes: Probes
    retention: Retention
    scopes: Scopes
    reached: Callable[[int], None]
    returned: Callable[[Value, Type], None]
    run_deferred: Callable[[list[Callable[[], object]]], None]
    started: Callable[[], None]
    """Called between the constants and `main`."""
