"""Declare an effect

Adds the effect to the function's clause, and to those of its callers that lack it, in every file.
It isn't offered where the function must stay pure, as when a top-level constant calls it.

    function greet() {
      $0println("Hello");
    }

    function main() effects [fs] {
      greet();
    }

"Declare the effect `io`" gives:

    function greet() effects [io] {
      println("Hello");
    }

    function main() effects [fs, io] {
      greet();
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.cascading_fixes import Step, cascading_fix, step_in

CODES = ("undeclared-effect",)


def offer(problem: Problem) -> Iterator[Action]:
    for fix in problem.diagnostic.fixes:
        yield cascading_fix(problem, fix.title, _mend)


def _mend(problem: Problem) -> Step:
    fixes = problem.diagnostic.fixes
    return step_in(problem, fixes[0].edits) if problem.diagnostic.code in CODES and fixes else []
