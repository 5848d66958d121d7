"""Makes one error of the foreign spellings that are one habit to their author.

`if let Some(x) = slot` has a `let` and a payload in parentheses, and `Shape::Circle(1.0)` a `::`
and a call. The first report stays. It gets the others' messages as notes, and their fixes.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.lints.advice.equivalents import PATHS
from ferrule.semantic.model.analysis import Analysis
from ferrule.syntax import ast

_LET = re.compile(r"\blet\s+\Z")
_MOST_SPACES = 40


def merge_reports(analysis: Analysis) -> None:
    """The diagnostics must be in order."""
    found = analysis.diagnostics
    if len(found) < 2:
        return
    reports = [each for each in found if each.code == "foreign-syntax"]
    starts = [each.start for each in reports]
    outcomes: dict[int, Diagnostic | None] = {}
    for start, end, is_lost in sorted(_habits(analysis), key=lambda each: (each[0], -each[1])):
        group = reports[bisect_left(starts, start) : bisect_left(starts, end)]
        if not group or any(id(each) in outcomes for each in group):
            continue
        merged = None if is_lost else _merged(group)
        if merged or is_lost:
            outcomes.update(dict.fromkeys(map(id, group)))
            outcomes[id(group[0])] = merged
    found[:] = filter(None, [outcomes.get(id(each), each) for each in found])


def _habits(analysis: Analysis) -> Iterator[tuple[int, int, bool]]:
    """The stretch of each, and whether it names nothing, so that its spelling doesn't matter."""
    text = analysis.parsed.text
    unknown = [each.start for each in analysis.diagnostics if each.code == "unknown-name"]
    has_own_std = any(name.text == "std" for name in analysis.definitions)
    for node in analysis.types:
        if isinstance(node, ast.ConstructorPattern):
            let = _LET.search(text, max(node.start - _MOST_SPACES, 0), node.start)
            yield let.start() if let else node.start, node.end, False
        elif isinstance(node, ast.Call) and node in analysis.variants:
            yield node.callee.start, node.callee.end, False
        elif isinstance(node, ast.FieldAccess):
            path = text[node.start : node.end].replace("::", ".")
            is_standard = path.startswith("std.") and not has_own_std
            if is_standard or (
                path in PATHS and any(node.start <= at < node.end for at in unknown)
            ):
                yield node.start, node.end, True


def _merged(group: list[Diagnostic]) -> Diagnostic | None:
    """None unless each has one fix, and these are equally safe."""
    first, *others = group
    fixes = [each.fixes[0] for each in group if len(each.fixes) == 1]
    if not others or len(fixes) < len(group) or len({fix.applicability for fix in fixes}) > 1:
        return None
    edits = sorted([edit for fix in fixes for edit in fix.edits], key=lambda edit: edit[:2])
    if any(before.end > after.start for before, after in pairwise(edits)):
        edits = sorted(fixes[0].edits)  # The others are reported again once this is made.
    reach = min(first.start, edits[0].start), max([edit.end for edit in edits])
    fix = fixes[0]._replace(edits=tuple(edits), offered_in=reach)
    notes = {each.message: each.help for each in others if each.message != first.message}
    told = [f"{message}: {help}" if help else message for message, help in notes.items()]
    return first._replace(notes=(*first.notes, *told), fixes=(fix,))
