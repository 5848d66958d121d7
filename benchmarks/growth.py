"""Times loops that change large values, for some turns and for ten times as many.

    python benchmarks/growth.py [--turns N] [--rounds N] [NAME ...]

Each public function in `growth_programs/` is a case, which is given the number of turns. The
figures are the CPU times of the round with the median ratio. Checking and compiling are not timed.
The exit status is 1 if a ratio is above the target.
"""

import argparse
import io
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ferrule.project.workspace import Workspace
from ferrule.runtime.host import Budgets, Host
from ferrule.runtime.program import Program
from ferrule.semantic.model.symbols import FunctionSymbol

TARGET = 12
PROGRAMS = Path(__file__).with_name("growth_programs")


def cases() -> dict[str, Callable[[], Callable[[int], int]]]:
    """For each name, a function that compiles the case."""
    found = {}
    for path in sorted(PROGRAMS.glob("*.fe")):
        workspace = Workspace()
        document = workspace.open(f"untitled:{path.stem}", path.read_text("utf-8"))
        workspace.refresh()
        errors = [each for each in workspace.diagnostics(document) if each.severity == "error"]
        assert not errors, (path.name, errors)
        for name, symbol in document.module.exports.values.entries.items():
            if isinstance(symbol, FunctionSymbol):
                found[f"{path.stem}.{name}"] = partial(compiled, workspace, symbol)
    return found


def compiled(workspace: Workspace, symbol: FunctionSymbol) -> Callable[[int], int]:
    host = Host(io.BytesIO(), sys.stdout, sys.stderr, Budgets())
    program = Program(symbol.item.module, host)
    function = program.compile_function(symbol)
    program.initialize_constants()

    def run(turns: int) -> int:
        with host.running():
            return function(turns)

    return run


def timed(run: Callable[[int], int], turns: int) -> float:
    start = time.process_time()
    run(turns)
    return time.process_time() - start


def compare(name: str, run: Callable[[int], int], turns: int, rounds: int) -> bool:
    # Ten short runs are timed together, so that both figures last long enough to be steady.
    runs = [
        (sum(timed(run, turns) for _ in range(10)) / 10, timed(run, 10 * turns))
        for _ in range(rounds)
    ]
    # The machine's speed drifts, so only the two figures of one round are compared.
    few, many = sorted(runs, key=lambda run: run[1] / run[0])[rounds // 2]
    print(f"{name:<42}{few * 1000:>7.1f} ms{many * 1000:>7.1f} ms{many / few:>8.1f}", flush=True)
    return many / few <= TARGET


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="the start of a case's name")
    parser.add_argument("--turns", type=int, default=5000)
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    chosen = {
        name: make for name, make in cases().items() if name.startswith((*options.names,) or "")
    }
    if not chosen:
        parser.error("there is no such case")
    print(f"{'program':<42}{options.turns:>10}{10 * options.turns:>10}{'ratio':>8}")
    rounds = max(options.rounds, 1)
    passed = [compare(name, make(), options.turns, rounds) for name, make in chosen.items()]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
