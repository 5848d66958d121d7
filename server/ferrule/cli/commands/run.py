"""`ferrule run`."""

import argparse
import gc
import io
import os
import sys

from ferrule.cli.budget_options import add_budget_arguments, budgets_of
from ferrule.cli.failures import Failure, errors_under, failure_of
from ferrule.cli.findings import Finding, Span, span_of
from ferrule.cli.inputs import Inputs
from ferrule.cli.run_reports import report_file
from ferrule.cli.run_reports.json import render_run
from ferrule.cli.run_reports.text import failure_text, print_refusal
from ferrule.cli.terminal import Painter, UsageError, print_error
from ferrule.ide.runnables import runnables
from ferrule.project.document import Document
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
    if errors := errors_under([document], inputs):
        print_refusal(errors, f"can't run {name}: it has")
        _tell_editor(errors, None, inputs)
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
        _tell_editor([], None, inputs)
        return outcome.status
    sys.stdout.flush()
    failure = failure_of(outcome, "`main`", name_of_main(document, inputs), inputs)
    sys.stderr.write(failure_text(failure, Painter(sys.stderr)))
    _tell_editor([], failure, inputs)
    return 1 if isinstance(outcome, Failed) else TRAP_STATUS


def name_of_main(document: Document, inputs: Inputs) -> Span:
    """The start of the file stands for a `main` that is imported."""
    places = [(start, end) for start, end, test in runnables(document) if test is None]
    start, end = places[0] if places else (0, 0)
    return span_of(inputs.name_of(document.path), document.source, start, end)


def _tell_editor(errors: list[Finding], failure: Failure | None, inputs: Inputs) -> None:
    if report_file.is_wanted():
        report_file.write(render_run(errors, failure), inputs)
