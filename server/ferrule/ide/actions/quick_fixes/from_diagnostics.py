"""Fixes that come with a diagnostic

These are the fixes that `ferrule check` knows too: add the missing arms, remove a dead arm or
alternative, drop a guard, move a shadowed arm up, correct a misspelt name, add `inout` or
`.clone()`, mend a syntax error, and rewrite another language's syntax. "Add missing arms" is
offered anywhere in the match, and each `panic("todo")` is a tab stop.

    type Light = | Red | Amber { seconds: u8 } | Green;

    function may_go(light: Light) -> Bool {
      return match light {
        Green -> $0true;
      };
    }

"Add missing arms" gives:

    type Light = | Red | Amber { seconds: u8 } | Green;

    function may_go(light: Light) -> Bool {
      return match light {
        Green -> true;
        Red -> panic("todo");
        Amber { seconds } -> panic("todo");
      };
    }

An unknown name or a syntax error keeps the code around it from being checked, so mending one, or
importing the name, may show a mistake that it hid.

    function half(total: i32) -> i32 {
      return $0totl / 2;
    }

"Change to `total`" gives:

    function half(total: i32) -> i32 {
      return total / 2;
    }
"""

import re
from collections.abc import Iterator
from functools import partial

from ferrule.diagnostics.model import Fix
from ferrule.ide.actions.action import Action, Changes, Problem, Span
from ferrule.ide.actions.arm_imports import ArmImports
from ferrule.ide.actions.quick_fixes import declare_effect
from ferrule.ide.actions.validation import quick_fix
from ferrule.project.safe_fixes import tried_alone
from ferrule.source.edits import Edit

# Mending one of these may uncover other errors, so their fixes are not validated.
_HIDING_CODES = ("syntax-error", "foreign-syntax", "unknown-", "ambiguous-variant")


def offer(problem: Problem, fix: Fix) -> Iterator[Action]:
    code = problem.diagnostic.code
    if code in declare_effect.CODES:
        return
    fix = tried_alone(problem.analysis, problem.diagnostic, fix)
    tab_stops = _tab_stops(fix)
    if code == "non-exhaustive-match" and (imports := ArmImports(problem)).all:
        compute = partial(_with_imports, problem, fix, imports)
        yield Action(fix.title, "quickfix", compute, "workspace", fix.is_preferred)
    elif fix.applicability == "manual" and not code.startswith(_HIDING_CODES):
        yield quick_fix(problem, fix.title, fix.edits, fix.is_preferred, tab_stops)
    else:
        yield Action.ready(fix.title, problem.changes(fix.edits, tab_stops), fix.is_preferred)


def _with_imports(problem: Problem, fix: Fix, imports: ArmImports) -> Changes:
    edits, fix = imports.with_fix(fix)
    changes = problem.changes(fix.edits, _tab_stops(fix))
    changes.edits[problem.document.path][:0] = edits
    return changes


def _tab_stops(fix: Fix) -> dict[Edit, list[Span]]:
    return {
        edit: [found.span() for found in re.finditer(re.escape(fix.placeholder), edit.text)]
        for edit in fix.edits
        if fix.placeholder
    }
