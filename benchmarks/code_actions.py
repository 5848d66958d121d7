"""Times the code actions that an editor asks for on each cursor move, in CPU time.

Run it as `python -m benchmarks.code_actions`. Every action is worked out and tried, as for a client
that can't resolve them later.
"""

import re
import statistics
import time

from benchmarks.programs import program
from ferrule.ide.actions import actions_at
from ferrule.project.workspace import Workspace

_PLACES = 1500


def main() -> None:
    print("lines   guards  median  95%     worst   median where an action is offered (ms)")
    for guards in (False, True):
        for lines in (1_000, 10_000):
            everywhere, with_actions = _timings(program(lines, guards))
            figures = [
                statistics.median(everywhere),
                statistics.quantiles(everywhere, n=20)[-1],
                max(everywhere),
                statistics.median(with_actions),
            ]
            print(f"{lines:<8}{guards!s:<8}" + "".join(f"{each:<8.2f}" for each in figures))


def _timings(text: str) -> tuple[list[float], list[float]]:
    """At the start of each word in a stretch from the middle of the file."""
    workspace = Workspace()
    document = workspace.open("untitled:benchmark", text)
    workspace.refresh()
    workspace.diagnostics(document)
    everywhere, with_actions = [], []
    for word in list(re.compile(r"\S+").finditer(text, len(text) // 2))[:_PLACES]:
        started = time.process_time()
        actions = actions_at(workspace, document, word.span(), ["quickfix", "refactor.rewrite"])
        changes = [action.changes for action in actions]
        everywhere.append((time.process_time() - started) * 1000)
        if any(changes):
            with_actions.append(everywhere[-1])
    return everywhere, with_actions


if __name__ == "__main__":
    main()
