"""One JSON object. Its keys are a promise: add to them, but never change one."""

import json

from ferrule.cli.failures import Failure, Frame, TestResult
from ferrule.cli.findings import Finding, Span
from ferrule.cli.formats.json import entry_of, inert_json


def render(errors: list[Finding], results: list[TestResult]) -> str:
    return _dumped(errors, tests=[_test(result) for result in results])


def render_line(errors: list[Finding], results: list[TestResult]) -> str:
    return _dumped(errors, indent=None, tests=[_test(result) for result in results])


def render_run(errors: list[Finding], failure: Failure | None) -> str:
    return _dumped(errors, failure=failure and _failure(failure))


def _dumped(errors: list[Finding], indent: int | None = 2, **fields: object) -> str:
    report = {"errors": [entry_of(error) for error in errors], **fields}
    return inert_json(json.dumps(report, indent=indent)) + "\n"


def _test(result: TestResult) -> dict[str, object]:
    return {
        "name": result.name,
        **_place(result.span),
        "status": "failed" if result.failure else "passed",
        "seconds": round(result.seconds, 6),
        "output": result.output,
        "failure": result.failure and _failure(result.failure),
    }


def _failure(failure: Failure) -> dict[str, object]:
    return {
        "trap": failure.trap,
        "message": failure.message,
        "notes": failure.notes,
        **_place(failure.place),
        "expected": failure.expected,
        "actual": failure.actual,
        "stack": [_frame(frame) for frame in failure.inner_frames + failure.outer_frames],
        "omitted": failure.omitted,
    }


def _frame(frame: Frame) -> dict[str, object]:
    return {
        "function": frame.function,
        **_place(frame.span),
        "times": frame.times,
        "contexts": frame.contexts,
    }


def _place(span: Span) -> dict[str, object]:
    return {"file": span.file, "start": span.start._asdict(), "end": span.end._asdict()}
