"""SARIF 2.1.0, for code scanning services."""

import json
import os
from pathlib import Path
from urllib.parse import quote

from ferrule import __version__
from ferrule.cli.findings import Finding, Position, Span
from ferrule.cli.formats.json import inert_json
from ferrule.cli.formats.repository_paths import from_repository_root
from ferrule.cli.terminal import Painter
from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.catalogue.rule import Rule
from ferrule.source.printable import printable

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}

_Object = dict[str, object]


def render(findings: list[Finding], paint: Painter) -> str:
    codes = sorted({finding.diagnostic.code for finding in findings})
    rules = [_rule(RULES[code]) for code in codes]
    run = {
        "tool": {"driver": {"name": "ferrule", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(each, codes.index(each.diagnostic.code)) for each in findings],
    }
    log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
    return inert_json(json.dumps(log, indent=2)) + "\n"


def _rule(rule: Rule) -> _Object:
    example = f"\n\n```ferrule\n{rule.example}\n```" if rule.example else ""
    explanation = _literal(rule.explanation)
    return {
        "id": rule.code,
        "shortDescription": {"text": _literal(rule.summary)},
        "fullDescription": {"text": explanation},
        "help": {"text": explanation, "markdown": explanation + _literal(example)},
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _result(finding: Finding, rule_index: int) -> _Object:
    diagnostic = finding.diagnostic
    result: _Object = {
        "ruleId": diagnostic.code,
        "ruleIndex": rule_index,
        "level": _LEVELS[diagnostic.severity],
        "message": _message(diagnostic.message, *finding.remark_lines()),
        "locations": [_location(finding.span)],
    }
    if finding.related:
        result["relatedLocations"] = [
            {"id": index, **_location(span), "message": _message(span.label)}
            for index, span in enumerate(finding.related)
        ]
    if diagnostic.fixes:
        result["fixes"] = [
            {"description": _message(fix.title), "artifactChanges": [_change(finding.span, edits)]}
            for fix, edits in zip(diagnostic.fixes, finding.edits, strict=True)
        ]
    return result


def _change(span: Span, edits: list[tuple[Position, Position, str]]) -> _Object:
    replacements = [
        {"deletedRegion": _region(start, end), "insertedContent": {"text": text}}
        for start, end, text in edits
    ]
    return {"artifactLocation": _artifact(span.file), "replacements": replacements}


def _message(*lines: str) -> _Object:
    """Even a plain SARIF message makes a link of `[text](target)`."""
    return {"text": _literal("\n".join(map(printable, lines))).replace("](", "]\\(")}


def _literal(text: str) -> str:
    """In a message, `{0}` is a placeholder, so a brace that stands for itself is doubled."""
    return text.replace("{", "{{").replace("}", "}}")


def _location(span: Span) -> _Object:
    region = _region(span.start, span.end)
    return {"physicalLocation": {"artifactLocation": _artifact(span.file), "region": region}}


def _artifact(file: str) -> _Object:
    if os.path.isabs(file := from_repository_root(file)):
        return {"uri": Path(file).as_uri()}
    return {"uri": quote(file.replace(os.sep, "/"), errors="surrogateescape")}


def _region(start: Position, end: Position) -> _Object:
    return {
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    }
