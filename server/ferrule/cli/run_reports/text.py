"""Failures and test results, for people."""

import sys

from ferrule.cli.failures import Failure, Frame, TestResult
from ferrule.cli.findings import Finding
from ferrule.cli.formats.full import excerpt, render
from ferrule.cli.terminal import Painter, inert, print_error
from ferrule.diagnostics.wording import counted


def print_refusal(errors: list[Finding], refusal: str) -> None:
    """`refusal` is a sentence that the number of errors ends."""
    sys.stderr.write(render(errors, Painter(sys.stderr)))
    print_error(f"{refusal} {counted(len(errors), 'error')}")


def failure_text(failure: Failure, paint: Painter) -> str:
    title = f"trap[{failure.trap}]" if failure.trap else "error"
    message = "\n".join([inert(line) for line in failure.message.split("\n")])
    lines = [paint("error", title) + paint("strong", f": {message}")]
    if failure.trap and failure.inner_frames:
        lines += excerpt(failure.inner_frames[0].span, [], "error", paint)
    lines += [f"  {inert(note)}" for note in failure.notes]
    lines += map(_frame_text, failure.inner_frames)
    lines += [f"  … {failure.omitted} more"] if failure.omitted else []
    lines += map(_frame_text, failure.outer_frames)
    return "\n".join([*lines, ""])


def result_text(result: TestResult, shows_output: bool, paint: Painter) -> str:
    verdict = paint("error", "FAIL") if result.failure else paint("success", "ok  ")
    lines = [f"  {verdict} {inert(result.name)}"]
    if result.output and (shows_output or result.failure):
        printed = result.output.removesuffix("\n").split("\n")
        lines += [f"       {paint('frame', '│')} {inert(line)}" for line in printed]
    if result.failure:
        lines += ["", failure_text(result.failure, paint)]
    return "\n".join(lines)


def summary_text(results: list[TestResult], filtered_out: int) -> str:
    if not results:
        return "There are no tests."
    failed = sum(result.failure is not None for result in results)
    counts = f"{len(results) - failed} passed, {failed} failed"
    return f"\n{counts}, {filtered_out} filtered out." if filtered_out else f"\n{counts}."


def _frame_text(frame: Frame) -> str:
    span = frame.span
    times = f", {frame.times} times" if frame.times > 1 else ""
    lines = [f"  at {frame.function} ({span.file}:{span.start.line}:{span.start.column}){times}"]
    return "\n".join(map(inert, lines + [f"      with {context}" for context in frame.contexts]))
