"""`ferrule test`."""

import argparse
import gc
import importlib
import io
import sys
import time
from collections.abc import Iterator

from ferrule.cli.budget_options import add_budget_arguments, budgets_of
from ferrule.cli.failures import TestResult, errors_under, failure_of
from ferrule.cli.findings import Finding, span_of
from ferrule.cli.inputs import Inputs
from ferrule.cli.run_reports import json, report_file
from ferrule.cli.run_reports.text import print_refusal, result_text, summary_text
from ferrule.cli.terminal import Painter, UsageError, inert, print_error
from ferrule.diagnostics.wording import closest
from ferrule.project.document import Document
from ferrule.runtime.execution import Finished, TestRunner, tests_of
from ferrule.runtime.host import Host


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files and folders (default: .)")
    add("--filter", metavar="TEXT", help="run only the tests whose name holds this text")
    add("--exact", action="store_true", help="the filter is a test's whole name")
    add("--show-output", action="store_true", help="show what passing tests print, too")
    add(
        "--output-format",
        choices=["text", "json", "json-lines", "junit"],
        default="text",
        metavar="FORMAT",
        help="text (default), json, json-lines or junit",
    )
    add_budget_arguments(parser)


def main(arguments: argparse.Namespace) -> int:
    if arguments.exact and arguments.filter is None:
        raise UsageError("--exact needs --filter")
    gc.disable()  # Nearly all that a check allocates lives until the process ends.
    inputs = Inputs()
    documents = list(filter(None, map(inputs.load, inputs.find(arguments.paths))))
    inputs.workspace.refresh()
    results: list[TestResult] = []
    if errors := errors_under(documents, inputs):
        print_refusal(errors, "can't run the tests: the code has")
        is_success = False
    else:
        gc.freeze()  # The syntax trees stay, so the collector need not walk them.
        gc.enable()
        results = [each for file in documents for each in _run_file(file, inputs, arguments)]
        if results or not inputs.has_failed:
            _print_summary(documents, results, arguments)
        has_matched = bool(results) or arguments.filter is None
        is_success = has_matched and not any(result.failure for result in results)
    if arguments.output_format in ("json", "junit"):
        sys.stdout.write(_report(arguments.output_format, errors, results))
    elif arguments.output_format == "json-lines" and not results:
        sys.stdout.write(json.render_line(errors, []))
    if report_file.is_wanted():
        report_file.write(_report("json", errors, results), inputs)
    return 2 if inputs.has_failed else int(not is_success)


def _run_file(
    document: Document, inputs: Inputs, arguments: argparse.Namespace
) -> Iterator[TestResult]:
    """Runs the chosen tests. As text or JSON lines, each result is printed once it is known."""
    chosen = [
        test for test in tests_of(document.module) if _is_chosen(test[1].name.value, arguments)
    ]
    if not chosen:
        return
    paint, output, file = Painter(sys.stdout), io.StringIO(), inputs.name_of(document.path)
    runner = TestRunner(document.module, Host(io.BytesIO(), output, output, budgets_of(arguments)))
    if arguments.output_format == "text":
        print(paint("strong", inert(file)), flush=True)
    for item, node in chosen:
        started = time.perf_counter()
        outcome = runner.run(item, node)
        seconds = time.perf_counter() - started
        name = node.name
        span = span_of(file, document.source, item.start + name.start, item.start + name.end)
        failure = (
            None if isinstance(outcome, Finished) else failure_of(outcome, "the test", span, inputs)
        )
        result = TestResult(name.value, span, seconds, output.getvalue(), failure)
        if arguments.output_format == "text":
            print(result_text(result, arguments.show_output, paint), flush=True)
        elif arguments.output_format == "json-lines":
            print(json.render_line([], [result]), end="", flush=True)
        yield result
        output.seek(0)
        output.truncate()


def _is_chosen(name: str, arguments: argparse.Namespace) -> bool:
    wanted: str = arguments.filter or ""
    return name == wanted if arguments.exact else wanted in name


def _print_summary(
    documents: list[Document], results: list[TestResult], arguments: argparse.Namespace
) -> None:
    names = [node.name.value for document in documents for _, node in tests_of(document.module)]
    if arguments.filter is not None and not results:
        likely = closest(arguments.filter, names)
        advice = f': did you mean "{likely}"?' if likely else ""
        print_error(f'no test matches "{arguments.filter}"{advice}')
    elif arguments.output_format == "text":
        print(summary_text(results, len(names) - len(results)))
    else:
        print(summary_text(results, len(names) - len(results)).lstrip(), file=sys.stderr)


def _report(output_format: str, errors: list[Finding], results: list[TestResult]) -> str:
    writer = importlib.import_module(f"ferrule.cli.run_reports.{output_format}")
    report: str = writer.render(errors, results)
    return report
