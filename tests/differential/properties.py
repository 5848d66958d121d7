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
from ferrule.syntax import ast
from tests.differential.reference.execution import run_reference
from tests.differential.reference.frame import TooLong
from tests.differential.reference.values import Unsound, Unspecified
from tests.support import fixture

REFUTED_BY = {
    "unreachable-arm": ["arm ran"],
    "unreachable-pattern": ["alternative matched"],
    "unreachable-branch": ["branch ran"],
    "unsatisfiable-guard": ["guard held"],
    "redundant-guard": ["guard failed"],
    "irrefutable-pattern": ["arm was passed"],
    "ruled-out": ["arm ran", "branch ran", "condition held"],
}
"""For each verdict, the events of the reference evaluator that can't happen where it points."""
_MENDED = ("non-exhaustive-match", "unproved-refinement")
_MOST_ROUNDS_OF_FIXES = 6


class Trial(NamedTuple):
    outcome: str
    """`passed`, `refused`, `too long`, `unspecified` or `failed`."""
    promise: str = ""
    """The promise that a failure broke. Shrinking keeps it."""
    detail: str = ""
    exercised: frozenset = frozenset()


def try_program(source, with_rewrites=True):
    try:
        return _try_program(source, with_rewrites)
    except TooLong:
        return Trial("too long")
    except Unspecified:
        return Trial("unspecified")
    except Unsound as broken:
        return Trial("failed", broken.promise, broken.detail)
    except Exception as crash:
        where = traceback.extract_tb(crash.__traceback__)[-1].name
        promise = f"nothing crashes ({type(crash).__name__} in {where})"
        return Trial("failed", promise, traceback.format_exc(limit=-4))


def _try_program(source, with_rewrites):
    program = fixture(source)
    if errors := _errors_after_fixes(program):
        return Trial("refused", detail="\n".join(_located(program, each) for each in errors))
    _require_known_types(program)
    run, ending = run_reference(program.document.module)
    for each in program.diagnostics():
        if _is_refuted(each, run):
            raise Unsound(f"`{each.code}` is true", _located(program, each))
    expected = [*run.output.splitlines(), *ending]
    _require_behaviour(program, expected, "both evaluators agree")
    exercised = run.exercised | {ending[0], *program.codes(), *_uses_of_facts(program, run)}
    if with_rewrites:
        exercised |= _try_rewrites(program, expected)
    return Trial("passed", exercised=frozenset(exercised))


def _uses_of_facts(program, run):
    """Names what ran although only facts show that it is safe."""
    for item in program.document.module.items:
        analysis = analysis_of(item)
        ran = {(start - item.start, end - item.start) for start, end in run.completed}
        if any((each.node.start, each.node.end) in ran for each in analysis.obligations):
            yield "proved refinement"
        for site in analysis.match_sites:
            first, *others = site.patterns
            is_partial = not others and isinstance(first, ast.LiteralPattern | ast.RangePattern)
            if is_partial and site.kind == "match" and (site.node.start, site.node.end) in ran:
                yield "excused arm"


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


def _errors_after_fixes(program):
    """Adds missing arms and casts. The run then shows if the arms that were left out are needed."""
    errors = _errors(program)
    for _ in range(_MOST_ROUNDS_OF_FIXES):
        if not errors or not all(each.code in _MENDED and each.fixes for each in errors):
            break
        edits = [edit for each in errors for edit in each.fixes[0].edits]
        program.document.set_text(apply_edits(program.document.text, edits))
        errors = _errors(program)
        for each in errors:
            if each.code not in _MENDED:
                raise Unsound("added arms and casts bring no error", _located(program, each))
    return errors


def _is_refuted(verdict, run):
    if verdict.code == "certain-trap":
        return (verdict.start, verdict.end) in run.completed
    return any((event, verdict.start) in run.events for event in REFUTED_BY.get(verdict.code, ()))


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
