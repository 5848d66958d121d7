"""Reads an item that doesn't parse: rewrites its habits, one layer each, and then all the rest."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.source.edits import Edit
from ferrule.source.text import line_end, line_start
from ferrule.syntax.foreign.forms import UNKNOWN, ForeignForms, PendingFix, Translation, TypeFacts
from ferrule.syntax.foreign.habits import (
    constructors,
    functions,
    literals,
    macros,
    modules,
    operators,
    patterns,
    statements,
    tuples,
    type_declarations,
    types,
    variables,
)
from ferrule.syntax.foreign.habits.habit import Habit, Recogniser, Spot
from ferrule.syntax.foreign.habits.tokens import Span
from ferrule.syntax.grammar import parse
from ferrule.syntax.recovery.candidates import token_after
from ferrule.syntax.recovery.first_failure import Failure, Probe, first_error_start
from ferrule.syntax.recovery.planned_forms import with_stand_ins
from ferrule.syntax.skeleton import FILLER, skeleton_of
from ferrule.syntax.source_map import Rewritten

_TOPICS = (
    *(literals, modules, type_declarations, functions, statements),
    *(variables, constructors, types, tuples, patterns, macros, operators),
)
_RECOGNISERS: list[tuple[re.Pattern[str], Recogniser]] = [
    each for topic in _TOPICS for each in topic.HABITS
]
_MAX_FAILURES = 60
_BUDGET = 600_000
"""The work that one item may take, in characters parsed."""
_REACH = 400
"""How far from a failure the sign of a habit may be."""


class _Layer(NamedTuple):
    """One habit, in the offsets of `spot`, and the text with its stand-in."""

    habit: Habit
    spot: Spot
    rewritten: Rewritten


def read_habits(
    text: str, code: str, root: Node, read_rest: Callable[[str, str, Node], Translation]
) -> Translation:
    """`read_rest` is given the text with the stand-ins, its skeleton and the tree of that."""
    layers = list(_layers(text, code, root))
    if layers:
        text = layers[-1].rewritten.text
        code = _skeleton(text)
        root = parse(code)
    result = read_rest(text, code, root)
    for index, layer in reversed(list(enumerate(layers))):
        topic = layer.habit.topic
        is_repeated = bool(topic) and any(each.habit.topic == topic for each in layers[:index])
        result = _before(layer, result, is_repeated)
    return result


def _skeleton(text: str) -> str:
    return with_stand_ins(skeleton_of(text.replace(UNKNOWN, FILLER)).code)[0]


def _layers(text: str, code: str, root: Node) -> Iterator[_Layer]:
    # The parser is helped past other mistakes on a copy of the same length, to find later habits.
    passable = code
    for _ in range(min(_MAX_FAILURES, _BUDGET // (len(code) + 1))):
        if not root.has_error:
            return
        probe = Probe(passable, first_error_start(root))
        failure = probe.first_failure(passable, len(code), len(code) + 1)
        if failure is None:
            return
        spot = Spot(text, code, failure.position, probe, passable)
        if habit := _habit_at(spot):
            rewritten = Rewritten(text, spot.pieces(0, len(text), habit.stand_in))
            yield _Layer(habit, spot, rewritten)
            text, code = rewritten.text, _skeleton(rewritten.text)
            first = min(change.start for change in habit.stand_in)
            passable = passable[:first] + code[first:]
        elif (passed := _past(passable, failure)) != passable:
            passable = passed
        else:
            return
        root = parse(passable)


def _habit_at(spot: Spot) -> Habit | None:
    """The first habit that holds the token at which parsing fails, or ends just before it."""
    code = spot.code
    failed, _ = token_after(code, spot.failure)
    # The sign of a habit is in the statements on the failing line.
    start = max(code.rfind(";", 0, line_start(code, spot.failure)), spot.failure - _REACH, 0)
    end = min(code.find(";", max(line_end(code, failed) - 1, 0)) + 1 or len(code), failed + _REACH)
    for pattern, recognise in _RECOGNISERS:
        for found in pattern.finditer(code, start, end):
            if found.start() > failed:
                break
            habit = recognise(spot, found)
            if habit and spot.failure <= max(
                found.end(), (habit.covers or habit.span)[1], habit.span[1]
            ):
                return habit
    return None


def _past(code: str, failure: Failure) -> str:
    """The code with a `;` where a line lacks one, or else without the line, if it stands alone."""
    at = failure.position
    end = line_end(code, at)
    if ";" in failure.expected and end < len(code) and not code[at:end].strip():
        return f"{code[:at]};{code[at + 1 :]}"
    start = line_start(code, at)
    if re.fullmatch(r"[^{}]*;\s*", code[start:end]):
        return code[:start] + " " * (end - start) + code[end:]
    return code


def _before(layer: _Layer, result: Translation, is_repeated: bool) -> Translation:
    """Moves what was found after a layer to the text before it, and adds the layer's report."""
    habit, spot, rewritten = layer
    span = rewritten.original_span
    whole = _extent(habit)

    def moved(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
        placed = [_moved(layer, each) for each in diagnostics]
        return [each for each in placed if not _follows_from(habit, each)]

    reports, errors = moved(result.reports), moved(result.repaired.errors)
    inner = result.foreign or ForeignForms([], [])
    pending = [_moved_pending(layer, each) for each in inner.pending]
    pending = [each for each in pending if not _follows_from(habit, each.diagnostic)]
    if habit.is_reported and not is_repeated:
        edits = spot.edits(habit.stand_in)
        is_sure = habit.fix and not any(UNKNOWN in edit.text for edit in edits)
        fixes = (Fix(habit.fix, edits, habit.applicability, True),) if is_sure else ()
        report = Diagnostic(habit.code, *habit.span, habit.message, help=habit.help, fixes=fixes)
        if habit.unless_float:
            report = report._replace(fixes=())
            pending.append(PendingFix(report, habit.unless_float, (), partial(_by_type, fixes)))
        reports.insert(0, report)
    covered = [span(*each) for each in inner.covered]
    foreign = ForeignForms(
        pending,
        [whole, *[span(*each) for each in inner.spans]],
        (*covered, habit.covers) if habit.covers and not habit.fix else tuple(covered),
        inner.has_global or habit.is_global,
    )
    trusted = result.repaired.trusted_until
    repaired = result.repaired._replace(
        layers=[rewritten, *result.repaired.layers],
        errors=errors,
        trusted_until=span(0, trusted)[1] + (trusted > len(rewritten.text)),
    )
    is_rough = habit.is_reported and not habit.fix
    is_partial = result.is_partial or is_rough or len(errors) < len(result.repaired.errors)
    return Translation(repaired, reports, foreign, is_partial)


def _by_type(fixes: tuple[Fix, ...], operand: TypeFacts) -> tuple[Fix, ...]:
    if operand.sort != "float":
        return fixes
    return tuple([fix._replace(applicability="manual") for fix in fixes])


def _extent(habit: Habit) -> Span:
    return min(each.start for each in habit.stand_in), max(each.end for each in habit.stand_in)


def _follows_from(habit: Habit, diagnostic: Diagnostic) -> bool:
    return habit.covers is not None and habit.covers[0] <= diagnostic.start < habit.covers[1]


def _moved(layer: _Layer, diagnostic: Diagnostic) -> Diagnostic:
    moved = layer.rewritten.original_diagnostic(diagnostic)
    return moved._replace(fixes=_moved_fixes(layer, diagnostic.fixes))


def _moved_pending(layer: _Layer, pending: PendingFix) -> PendingFix:
    return pending._replace(
        diagnostic=_moved(layer, pending.diagnostic),
        depends_on=pending.depends_on and layer.rewritten.original_span(*pending.depends_on),
        fixes=lambda facts: _moved_fixes(layer, pending.fixes(facts)),
    )


def _moved_fixes(layer: _Layer, fixes: tuple[Fix, ...]) -> tuple[Fix, ...]:
    """Keeps the fixes that leave the stand-in alone, or that replace all of a faithful one."""
    habit, spot, rewritten = layer
    first, last = _extent(habit)
    is_faithful = habit.applicability == "safe" and (habit.fix or not habit.is_reported)
    kept = []
    for fix in fixes:
        moved = _moved_fix(rewritten, fix)
        if all(
            rewritten.text[new.start : new.end] == spot.text[old.start : old.end]
            or (is_faithful and old.start < first and last < old.end and UNKNOWN not in new.text)
            for new, old in zip(fix.edits, moved.edits, strict=True)
        ):
            kept.append(moved)
    return tuple(kept)


def _moved_fix(rewritten: Rewritten, fix: Fix) -> Fix:
    span = rewritten.original_span
    edits = tuple([Edit(*span(edit.start, edit.end), edit.text) for edit in fix.edits])
    return fix._replace(edits=edits, offered_in=fix.offered_in and span(*fix.offered_in))
