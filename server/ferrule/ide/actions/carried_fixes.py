"""Fixes that come with a diagnostic."""

import re
from collections.abc import Iterator

from ferrule.diagnostics.model import Fix
from ferrule.ide.actions.kit.model import Action, Changes, Problem


def offer(problem: Problem) -> Iterator[Action]:
    for fix in problem.diagnostic.fixes:
        yield _action(problem, fix)


def _action(problem: Problem, fix: Fix) -> Action:
    edits = [problem.placed(edit) for edit in fix.edits]
    tab_stops = {
        edit: [found.span() for found in re.finditer(re.escape(fix.placeholder), edit.text)]
        for edit in edits
        if fix.placeholder
    }
    changes = Changes({problem.document.path: edits}, tab_stops)
    return Action(fix.title, "quickfix", lambda: changes, is_preferred=fix.is_preferred)
