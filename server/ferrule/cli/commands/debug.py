"""`ferrule debug`."""

import argparse
import os
import sys
import time
from functools import partial

from ferrule.cli.commands.run import TRAP_STATUS, name_of_main
from ferrule.cli.failures import TestResult, errors_under, failure_of
from ferrule.cli.findings import Finding, span_of
from ferrule.cli.formats import full
from ferrule.cli.inputs import Inputs
from ferrule.cli.run_reports import json, report_file
from ferrule.cli.run_reports.text import failure_text, result_text
from ferrule.cli.terminal import PLAIN, UsageError, inert
from ferrule.dap.connection import Connection
from ferrule.dap.launching import Loaded, Refusal
from ferrule.dap.session import Session
from ferrule.dap.terminal import relay
from ferrule.diagnostics.wording import counted
from ferrule.ide.runnables import runnables
from ferrule.project.document import Document
from ferrule.runtime.execution import Failed, Finished, Outcome
from ferrule.transport import end_with_process


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "An editor starts it, and talks to it on standard input and output."
    parser.add_argument("--terminal", help=argparse.SUPPRESS)


def main(arguments: argparse.Namespace) -> int:
    if arguments.terminal:
        relay(arguments.terminal)
        return 0
    if sys.stdin is None or sys.stdin.isatty():
        raise UsageError("an editor starts `ferrule debug`, and talks to it on standard input")
    # The protocol gets its own copies of the streams, which a program can't reach as `/dev/stdout`.
    input, output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    end_with_process(os.getppid())
    Session(Connection(input, output), _load, _own_command()).serve()
    return 0


def _own_command() -> list[str]:
    is_stand_alone = hasattr(sys, "frozen")
    return [sys.executable, *([] if is_stand_alone else ["-P", "-m", "ferrule"]), "debug"]


def _load(name: str, test: str | None) -> Loaded:
    if not os.path.isfile(name):
        raise Refusal(f"can't debug {name}: there is no such file")
    inputs = Inputs()
    try:
        paths = inputs.find([name])
        if not paths:
            raise Refusal(f"{name} is a manifest, not a program")
        document = inputs.workspace.load(paths[0])
    except UsageError as error:
        raise Refusal(str(error)) from None
    except OSError as error:
        raise Refusal(f"can't read {name}: {error.strerror}") from None
    inputs.workspace.refresh()
    if errors := errors_under([document], inputs):
        _tell_editor(errors, [], inputs)
        (diagnostic, span), number = errors[0][:2], counted(len(errors), "error")
        first = f"{span.file}:{span.start.line}: error[{diagnostic.code}]: {diagnostic.message}"
        message = f"can't debug {name}: it has {number}\n{inert(first)}"
        raise Refusal(message, full.render(errors, PLAIN))
    if test is None:
        return Loaded(inputs.workspace, document, partial(_conclude_main, inputs, document))
    conclude = partial(_conclude_test, inputs, document, test, time.perf_counter())
    return Loaded(inputs.workspace, document, conclude)


def _conclude_main(inputs: Inputs, document: Document, outcome: Outcome) -> tuple[str, int]:
    if isinstance(outcome, Finished):
        return "", outcome.status
    failure = failure_of(outcome, "`main`", name_of_main(document, inputs), inputs)
    return failure_text(failure, PLAIN), 1 if isinstance(outcome, Failed) else TRAP_STATUS


def _conclude_test(
    inputs: Inputs, document: Document, name: str, started: float, outcome: Outcome
) -> tuple[str, int]:
    start, end, _ = next(each for each in runnables(document) if each.test == name)
    span = span_of(inputs.name_of(document.path), document.source, start, end)
    failure = (
        None if isinstance(outcome, Finished) else failure_of(outcome, "the test", span, inputs)
    )
    result = TestResult(name, span, time.perf_counter() - started, "", failure)
    _tell_editor([], [result], inputs)
    return result_text(result, False, PLAIN) + "\n", int(failure is not None)


def _tell_editor(errors: list[Finding], results: list[TestResult], inputs: Inputs) -> None:
    if report_file.is_wanted():
        report_file.write(json.render(errors, results), inputs)
