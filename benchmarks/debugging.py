"""Times programs under the debugger, with no breakpoint hit, beside ordinary runs of them.

    python -m benchmarks.debugging [--turns N] [--rounds N] [NAME ...]

The programs are those of `interpreter.py` and `growth.py`. The two builds take turns in one
process, and each figure is the least CPU time over the rounds, with compiling. The exit status is 1
if a result differs, or a ratio is above the target.
"""

import argparse
import io
import re
import sys
import time
from collections.abc import Callable
from functools import partial

from benchmarks.growth import PROGRAMS
from benchmarks.interpreter import CASES
from ferrule.project.workspace import Workspace
from ferrule.runtime.debug.debugger import Debugger
from ferrule.runtime.execution import Outcome, compile_main, run_main
from ferrule.runtime.host import Budgets, Host
from ferrule.semantic.model.symbols import Module

TARGET = 5


def sources(turns: int) -> dict[str, str]:
    found = {name: case.ferrule for name, case in CASES.items()}
    for path in sorted(PROGRAMS.glob("*.fe")):
        text = path.read_text("utf-8")
        for name, effects in re.findall(r"(?m)^pub function (\w+)[^{]*?(effects \[.*\])? \{", text):
            main = f"function main() -> i64 {effects} {{ return i64({name}({turns})); }}"
            found[f"{path.stem}.{name}"] = f"{text}\n{main}"
    return found


def ordinary(module: Module) -> Outcome:
    return run_main(module, [], Host(io.BytesIO(), sys.stdout, sys.stderr, Budgets()))


def debugged(module: Module) -> Outcome:
    debugger = Debugger(module, None, io.BytesIO(), sys.stdout, sys.stderr)
    return debugger.compile(partial(compile_main, module, []))()


def timed(run: Callable[[Module], Outcome], module: Module) -> tuple[float, Outcome]:
    start = time.process_time()
    outcome = run(module)
    return time.process_time() - start, outcome


def compare(name: str, source: str, rounds: int) -> bool:
    workspace = Workspace()
    document = workspace.open("untitled:benchmark", source)
    workspace.refresh()
    errors = [each for each in workspace.diagnostics(document) if each.severity == "error"]
    assert not errors, (name, errors)
    runs = [[timed(run, document.module) for run in (ordinary, debugged)] for _ in range(rounds)]
    (plain, expected), (probed, found) = map(min, zip(*runs, strict=True))
    remark = "" if found == expected else f"  {found} is not {expected}"
    figures = f"{plain * 1000:>7.0f} ms{probed * 1000:>7.0f} ms{probed / plain:>8.2f}"
    print(f"{name:<42}{figures}{remark}", flush=True)
    return not remark and probed / plain <= TARGET


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="the start of a case's name")
    parser.add_argument("--turns", type=int, default=200_000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    prefixes = (*options.names,) or ""
    chosen = {name: at for name, at in sources(options.turns).items() if name.startswith(prefixes)}
    if not chosen:
        parser.error("there is no such case")
    print(f"{'program':<42}{'run':>10}{'debug':>10}{'ratio':>8}")
    passed = [compare(name, source, max(options.rounds, 1)) for name, source in chosen.items()]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
