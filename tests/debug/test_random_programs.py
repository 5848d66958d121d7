"""Random programs, stepped through, against an ordinary run and the reference evaluator."""

import io
import os
import random
from functools import cache, partial

import pytest

from ferrule.runtime.debug.debugger import Debugger
from ferrule.runtime.debug.display import PREVIEW_LENGTH, fields, preview
from ferrule.runtime.debug.stop_points import StopPoints
from ferrule.runtime.execution import Failed, Finished, compile_main, run_main
from ferrule.runtime.host import Budgets, Host
from ferrule.runtime.printing import to_source
from ferrule.semantic.model.aliasing import state_in
from ferrule.semantic.model.refinements import erased
from ferrule.syntax import ast
from tests.differential.generator.programs import generate
from tests.differential.reference.execution import run_reference
from tests.differential.reference.frame import Frame, TooLong
from tests.differential.reference.values import written
from tests.support import fixture

SEEDS = range(int(os.environ.get("FERRULE_DEBUG_SEEDS", 50)))


@pytest.fixture(scope="module")
def modules():
    programs = {seed: fixture(generate(seed).source) for seed in SEEDS}
    found = {
        seed: program.document.module
        for seed, program in programs.items()
        if all(each.severity != "error" for each in program.diagnostics()) and ends(program)
    }
    assert len(found) > len(SEEDS) / 2
    return found


def ends(program):
    try:
        return bool(run_reference(program.document.module))
    except TooLong:
        return False


def behaviour(output, outcome):
    if isinstance(outcome, Finished | Failed):
        return output.getvalue(), outcome[0]
    return output.getvalue(), outcome.trap.message, [each.site[:4] for each in outcome.stack]


def ordinary_run(module):
    output = io.StringIO()
    return behaviour(output, run_main(module, [], Host(io.BytesIO(), output, output, Budgets())))


class Stepper:
    """Steps into everything, and looks at each variable of each call, as text and as a watch."""

    def __init__(self, module, motion):
        self.seen, self._module, self._motion, self._output = [], module, motion, io.StringIO()
        self._debugger = Debugger(module, self, io.BytesIO(), self._output, self._output)
        self._debugger.stops_on_entry = True

    def run(self):
        run = self._debugger.compile(partial(compile_main, self._module, []))
        return behaviour(self._output, run())

    def stopped(self, stop):
        call = stop.stack[0]
        if self._motion == "in":
            for variable in [each for call in stop.stack for each in call.variables()]:
                shown = preview(variable.value, variable.type)
                assert len(shown) > PREVIEW_LENGTH or shown == text_of(variable)
                fields(variable.value, variable.type)
            for variable in call.variables()[-1:]:
                watched = self._debugger.evaluate(variable.name, call)
                assert preview(*watched) == preview(variable.value, variable.type)
        if stop.reason != "trap" and stop.returned is None:
            site = call.scope.site
            plain = {at.name: text_of(at) for at in call.variables() if is_comparable(at)}
            self.seen.append(((site.item, site.start, site.end), plain))
        self._debugger.resume(self._motion)


def text_of(variable):
    return to_source(variable.value, erased(variable.type))


def is_comparable(variable):
    """The reference gives a trap no message, and has no text for a closure."""
    return not state_in(variable.type) and "Trap {" not in text_of(variable)


def reference_stops(module, monkeypatch):
    """Each stop point but those of a `for`, as it is passed, with the variables there."""
    stops, evaluate, points = [], Frame.evaluate, cache(StopPoints)

    def recording(frame, node, wanted=None):
        item, point = frame.analysis.item, points(frame.analysis.parsed).before.get(node)
        if point and not isinstance(node, ast.For):
            visible = frame.analysis.locals_at(point.span.start).values()
            cells = {at.name: frame.cells[at] for at in visible if at in frame.cells}
            shown = {name: written(cell.value) for name, cell in cells.items()}
            stops.append(((item, point.span.start, point.span.end), shown))
        return evaluate(frame, node, wanted)

    with monkeypatch.context() as patch:
        patch.setattr(Frame, "evaluate", recording)
        run_reference(module)
    return stops


def test_stepping_changes_nothing_and_shows_what_the_reference_has(modules, monkeypatch):
    compared = 0
    for seed, module in modules.items():
        stepper = Stepper(module, "in")
        assert stepper.run() == ordinary_run(module), seed
        expected = reference_stops(module, monkeypatch)
        # The constants come before the first stop, and the reference works them out on demand.
        places = {place for place, _ in expected} & {place for place, _ in stepper.seen}
        found, expected = (
            [at for at in each if at[0] in places] for each in (stepper.seen, expected)
        )
        assert [place for place, _ in found] == [place for place, _ in expected], seed
        for (_, shown), (_, held) in zip(found, expected, strict=True):
            assert shown == {name: held.get(name) for name in shown}, seed
            compared += len(shown)
    assert compared > 100 * len(modules)


def test_letting_go_of_values_changes_nothing(modules):
    for seed, module in modules.items():
        output = io.StringIO()
        debugger = Debugger(module, None, io.BytesIO(), output, output)
        debugger.stops_on_traps = False
        run = debugger.compile(partial(compile_main, module, []))
        gates = debugger._retention.is_open
        gates[:] = random.Random(seed).choices([True, True, False], k=len(gates))
        debugger._retention.passed.update(range(next(debugger._retention.spots)))
        assert behaviour(output, run()) == ordinary_run(module), seed
