"""`ferrule run`."""

import argparse
import gc
import io
import os
import sys

from ferrule.cli.budget_options import add_budget_arguments, budgets_of
from ferrule.cli.failure_report import failure_report, report_errors
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, UsageError, print_error
from ferrule.diagnostics.wording import counted
from ferrule.runtime.execution import Failed, Finished, NotRunnable, run_main, takes_arguments
from ferrule.runtime.host import Host

TRAP_STATUS = 101


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "ferrule run [OPTIONS] FILE [ARGS ...]"
    parser.add_argument("file", metavar="FILE", help="the file that holds `main`")
    rest = parser.add_argument(
        "arguments", nargs=argparse.REMAINDER, metavar="ARGS", help="passed to the program"
    )
    rest.required = False
    add_budget_arguments(parser)


def main(arguments: argparse.Namespace) -> int:
    name = arguments.file
    if os.path.isdir(name):
        raise UsageError(f"{name} is a folder: name the file that holds `main`")
    gc.disable()  # Nearly all that a check allocates lives until the process ends.
    inputs = Inputs()
    paths = inputs.find([name])
    if not paths:
        raise UsageError(f"{name} is a manifest, not a program")
    document = inputs.load(paths[0])
    if document is None:
        return 2
    inputs.workspace.refresh()
    if errors := report_errors(inputs, [document]):
        print_error(f"can't run {name}: it has {counted(errors, 'error')}")
        return 1
    gc.freeze()  # The syntax trees stay, so the collector need not walk them.
    gc.enable()
    stream = sys.stdin and sys.stdin.buffer
    stdin = stream if isinstance(stream, io.BufferedIOBase) else io.BytesIO()
    host = Host(stdin, sys.stdout, sys.stderr, budgets_of(arguments))
    misplaced = [each for each in arguments.arguments if each.startswith(("--max-", "--deny"))]
    try:
        if misplaced and not takes_arguments(document.module):
            raise UsageError(f"write {misplaced[0]} before {name}: what follows is the program's")
        outcome = run_main(document.module, arguments.arguments, host)
    except NotRunnable as reason:
        print_error(f"can't run {name}: {reason}")
        return 1
    if isinstance(outcome, Finished):
        return outcome.status
    sys.stdout.flush()
    sys.stderr.write(failure_report(outcome, "`main`", inputs, Painter(sys.stderr)))
    return 1 if isinstance(outcome, Failed) else TRAP_STATUS
