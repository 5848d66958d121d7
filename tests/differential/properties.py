"""What must hold of every program that the checker accepts."""

import io
import traceback
from typing import NamedTuple

from ferrule.formatter.formatting import formatting_edits
from ferrule.project.autofix import fix_document
from ferrule.runtime.execution import Failed, Finished, run_main
from ferrule.runtime.host import Budgets, Host
from ferrule.semantic.model.types import HOLDS_UNKNOWN
from ferrule.semantic.passes import analysis_of
from ferrule.source.edits import apply_edits
from tests.differential.reference.execution import run_reference
from tests.differential.reference.frame import TooLong
from tests.differential.reference.values import Unsound
from tests.support import fixture

REFUTED_BY = {
    "unreachable-arm": "arm ran",
    "unreachable-pattern": "alternative matched",
    "unreachable-branch": "branch ran",
    "unsatisfiable-guard": "guard held",
    "redundant-guard": "guard failed",
    "irrefutable-pattern": "arm was passed",
}
"""For each verdict, the event of the reference evaluator that can't happen where it points."""


class Trial(NamedTuple):
    outcome: str
    """`passed`, `refused`, `too long` or `failed`."""
    promise: str = ""
    """The promise that a failure broke. Shrinking keeps it."""
    detail: str = ""
    exercised: frozenset = frozenset()


def try_program(source, with_rewrites=True):
    try:
        return _try_program(source, with_rewrites)
    except TooLong:
        return Trial("too long")
    except Unsound as broken:
        return Trial("failed", broken.promise, broken.detail)
    except Exception as crash:
        where = traceback.extract_tb(crash.__traceback__)[-1].name
        promise = f"nothing crashes ({type(crash).__name__} in {where})"
        return Trial("failed", promise, traceback.format_exc(limit=-4))


def _try_program(source, with_rewrites):
    program = fixture(source)
    if errors := _errors(program):
        _require_gaps_to_close(program, errors)
        return Trial("refused", detail=f"{errors[0].code}: {errors[0].message}")
    _require_known_types(program)
    run, ending = run_reference(program.document.module)
    for each in program.diagnostics():
        if (REFUTED_BY.get(each.code), each.start) in run.events:
            raise Unsound(f"`{each.code}` is true", _located(program, each))
    expected = [*run.output.splitlines(), *ending]
    _require_behaviour(program, expected, "both evaluators agree")
    exercised = run.exercised | {ending[0], *program.codes()}
    if with_rewrites:
        exercised |= _try_rewrites(program, expected)
    return Trial("passed", exercised=frozenset(exercised))


def _try_rewrites(program, expected):
    document = program.document
    if fixes := fix_document(program.workspace, document, False):
        _require_behaviour(program, expected, "`--fix` keeps the meaning")
    document.set_text(apply_edits(document.text, formatting_edits(document, None)))
    _require_behaviour(program, expected, "`fmt` keeps the meaning")
    return {"--fix"} if fixes else set()


def _errors(program):
    errors = [each for each in program.diagnostics() if each.severity == "error"]
    for each in errors:
        if each.code == "internal-error":
            raise Unsound("the checker doesn't crash", _located(program, each))
    return errors


def _require_gaps_to_close(program, errors):
    """The arms that a fix adds must mean, where they stand, what the fix meant by them."""
    if all(each.code == "non-exhaustive-match" and each.fixes for each in errors):
        edits = errors[0].fixes[0].edits
        program.document.set_text(apply_edits(program.document.text, edits))
        for each in _errors(program):
            if each.code != "non-exhaustive-match":
                raise Unsound("added arms bring no error", _located(program, each))


def _require_known_types(program):
    for item in program.document.module.items:
        for node, type in analysis_of(item).types.items():
            if type.contents & HOLDS_UNKNOWN:
                raise Unsound("no type is unknown", f"`{item.parsed.source_of(node)}` is `{type}`")


def _require_behaviour(program, expected, promise):
    if errors := _errors(program):
        raise Unsound(f"{promise}, and brings no error", _located(program, errors[0]))
    found = _behaviour(program.document.module)
    if found != expected:
        raise Unsound(promise, f"the reference gives {expected}\nthe interpreter gives {found}")


def _behaviour(module):
    """The lines that the real interpreter prints, and the words for how it ends."""
    output = io.StringIO()
    outcome = run_main(module, [], Host(io.BytesIO(), output, output, Budgets(max_time=60)))
    if isinstance(outcome, Finished):
        ending = ["exit", str(outcome.status)]
    elif isinstance(outcome, Failed):
        ending = ["err", outcome.error, *[remark.text() for remark in outcome.remarks]]
    else:
        ending = ["trap", outcome.trap.code]
    return [*output.getvalue().splitlines(), *ending]


def _located(program, diagnostic):
    text = program.document.text[diagnostic.start : diagnostic.end]
    line = program.document.source.position(diagnostic.start)[0] + 1
    return f"line {line}, `{text}`: {diagnostic.message}"
