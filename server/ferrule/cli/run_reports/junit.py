"""JUnit's XML, which CI services read: a suite for each file, and a case for each test."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ferrule.cli.failures import TestResult
from ferrule.cli.findings import Finding, Span
from ferrule.cli.formats import full
from ferrule.cli.run_reports.text import failure_text
from ferrule.cli.terminal import PLAIN
from ferrule.source.printable import printable


def render(errors: list[Finding], results: list[TestResult]) -> str:
    # An error stands as a case too, since a service would take an empty report for a success.
    suites: dict[str, Element] = {}
    for case in [*map(_error_case, errors), *map(_test_case, results)]:
        name = case.attrib["file"]
        suites.setdefault(name, Element("testsuite", name=name)).append(case)
    root = Element("testsuites", name="ferrule")
    root.extend(suites.values())
    for group in (root, *root):
        group.attrib |= _totals(list(group.iter("testcase")))
    indent(root)
    # GitHub's runner obeys a line that starts with `::`, and `##[` anywhere in one.
    text = tostring(root, "unicode").replace("##[", "##&#91;")
    text = re.sub(r"(?m)^(\s*)::", r"\1&#58;:", text)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _test_case(result: TestResult) -> Element:
    case = _case(result.name, result.span, result.seconds)
    if failure := result.failure:
        fields = {
            "type": failure.trap or "err",
            "message": failure.message,
            **_place(failure.place),
        }
        if failure.expected is not None and failure.actual is not None:
            fields |= {"expected": failure.expected, "actual": failure.actual}
        _add(case, "failure", fields.items(), failure_text(failure, PLAIN))
    if result.output:
        _add(case, "system-out", [], result.output)
    return case


def _error_case(error: Finding) -> Element:
    code, start = error.diagnostic.code, error.span.start
    case = _case(f"{code} at {start.line}:{start.column}", error.span, 0)
    fields = {"type": code, "message": error.diagnostic.message}
    _add(case, "error", fields.items(), full.render([error], PLAIN))
    return case


def _case(name: str, span: Span, seconds: float) -> Element:
    fields = {"name": name, "classname": span.file, **_place(span), "time": f"{seconds:.6f}"}
    return Element("testcase", {key: _as_text(value) for key, value in fields.items()})


def _add(case: Element, tag: str, fields: Iterable[tuple[str, str]], text: str) -> None:
    SubElement(case, tag, {key: _as_text(value) for key, value in fields}).text = _as_text(text)


def _place(span: Span) -> dict[str, str]:
    return {"file": span.file, "line": str(span.start.line)}


def _totals(cases: list[Element]) -> dict[str, str]:
    return {
        "tests": str(len(cases)),
        "failures": str(sum(case.find("failure") is not None for case in cases)),
        "errors": str(sum(case.find("error") is not None for case in cases)),
        "time": f"{sum(float(case.attrib['time']) for case in cases):.6f}",
    }


def _as_text(text: str) -> str:
    """XML can't hold most control characters, U+FFFE or U+FFFF, not even as references."""
    text = "\n".join(map(printable, text.split("\n")))
    return text.replace("\ufffe", "\\u{fffe}").replace("\uffff", "\\u{ffff}")
