"""One JSON array. Its keys are a promise: add to them, but never change one."""

import json

from ferrule.cli.findings import Finding, Position, Span
from ferrule.cli.terminal import Painter


def render(findings: list[Finding], paint: Painter) -> str:
    entries = [inert_json(json.dumps(entry_of(finding))) for finding in findings]
    return "[\n  " + ",\n  ".join(entries) + "\n]\n" if entries else "[]\n"


def inert_json(text: str) -> str:
    """`json.dumps` writes only ASCII, which can't steer a terminal. This can't steer a CI log."""
    return text.replace("##[", "##\\u005b")


def entry_of(finding: Finding) -> dict[str, object]:
    diagnostic, span = finding.diagnostic, finding.span
    entry: dict[str, object] = {
        "file": span.file,
        "code": diagnostic.code,
        "severity": diagnostic.severity,
        "message": diagnostic.message,
        **_range(span.start, span.end),
    }
    if diagnostic.missing is not None:
        entry["missing"] = diagnostic.missing
    if diagnostic.example is not None:
        entry["example"] = diagnostic.example
    entry["notes"] = diagnostic.notes
    entry["help"] = diagnostic.help or None
    entry["related"] = [_related(each) for each in finding.related]
    entry["fixes"] = [
        {
            "title": fix.title,
            "applicability": fix.applicability,
            "edits": [{**_range(start, end), "text": text} for start, end, text in edits],
        }
        for fix, edits in zip(diagnostic.fixes, finding.edits, strict=True)
    ]
    return entry


def _related(span: Span) -> dict[str, object]:
    return {"file": span.file, "message": span.label, **_range(span.start, span.end)}


def _range(start: Position, end: Position) -> dict[str, object]:
    return {"start": start._asdict(), "end": end._asdict()}
