"""`ferrule test`."""

import argparse
import gc
import io
import sys

from ferrule.cli.budget_options import add_budget_arguments, budgets_of
from ferrule.cli.failure_report import failure_report, report_errors
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, UsageError, inert, print_error
from ferrule.diagnostics.wording import closest, counted
from ferrule.project.document import Document
from ferrule.runtime.execution import Finished, TestRunner, tests_of
from ferrule.runtime.host import Host


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files and folders (default: .)")
    add("--filter", metavar="TEXT", help="run only the tests whose name holds this text")
    add("--exact", action="store_true", help="the filter is a test's whole name")
    add("--show-output", action="store_true", help="show what passing tests print, too")
    add_budget_arguments(parser)


def main(arguments: argparse.Namespace) -> int:
    if arguments.exact and arguments.filter is None:
        raise UsageError("--exact needs --filter")
    gc.disable()  # Nearly all that a check allocates lives until the process ends.
    inputs = Inputs()
    documents = list(filter(None, map(inputs.load, inputs.find(arguments.paths))))
    inputs.workspace.refresh()
    if errors := report_errors(inputs, documents):
        print_error(f"can't run the tests: the code has {counted(errors, 'error')}")
        return 2 if inputs.has_failed else 1
    gc.freeze()  # The syntax trees stay, so the collector need not walk them.
    gc.enable()
    passes = [each for document in documents for each in _run_file(document, inputs, arguments)]
    names = [node.name.value for document in documents for _, node in tests_of(document.module)]
    if inputs.has_failed and not passes:
        return 2
    if arguments.filter is not None and not passes:
        likely = closest(arguments.filter, names)
        advice = f': did you mean "{likely}"?' if likely else ""
        print_error(f'no test matches "{arguments.filter}"{advice}')
        return 1
    print(_summary(passes, len(names) - len(passes)))
    return 2 if inputs.has_failed else int(not all(passes))


def _run_file(document: Document, inputs: Inputs, arguments: argparse.Namespace) -> list[bool]:
    """Whether each chosen test passed."""
    chosen = [
        test for test in tests_of(document.module) if _is_chosen(test[1].name.value, arguments)
    ]
    if not chosen:
        return []
    paint, output = Painter(sys.stdout), io.StringIO()
    runner = TestRunner(document.module, Host(io.BytesIO(), output, output, budgets_of(arguments)))
    print(paint("strong", inert(inputs.name_of(document.path))), flush=True)
    passes = []
    for item, node in chosen:
        outcome = runner.run(item, node)
        passes.append(isinstance(outcome, Finished))
        verdict = paint("success", "ok  ") if passes[-1] else paint("error", "FAIL")
        print(f"  {verdict} {inert(node.name.value)}")
        if output.tell() and (arguments.show_output or not passes[-1]):
            for line in output.getvalue().removesuffix("\n").split("\n"):
                print(f"       {paint('frame', '│')} {inert(line)}")
        if not isinstance(outcome, Finished):
            print(f"\n{failure_report(outcome, 'the test', inputs, paint)}")
        sys.stdout.flush()
        output.seek(0)
        output.truncate()
    return passes


def _is_chosen(name: str, arguments: argparse.Namespace) -> bool:
    wanted: str = arguments.filter or ""
    return name == wanted if arguments.exact else wanted in name


def _summary(passes: list[bool], skipped: int) -> str:
    if not passes:
        return "There are no tests."
    counts = f"{passes.count(True)} passed, {passes.count(False)} failed"
    return f"\n{counts}, {skipped} filtered out." if skipped else f"\n{counts}."
