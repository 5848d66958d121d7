"""Writes diagnostics as JSON, in the forms that the client declared.

One keystroke can change thousands, and pygls's objects would take ten times as long.
"""

from collections.abc import Iterable
from typing import Any

from lsprotocol import types

from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Diagnostic
from ferrule.lsp.session import Session
from ferrule.project.document import Document

Json = dict[str, Any]

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error.value,
    "warning": types.DiagnosticSeverity.Warning.value,
    "hint": types.DiagnosticSeverity.Hint.value,
}
_UNNECESSARY = types.DiagnosticTag.Unnecessary.value


def encode(session: Session, document: Document, diagnostics: Iterable[Diagnostic]) -> list[Json]:
    takes_related = _declared(session, "related_information")
    takes_tag = _UNNECESSARY in (_declared(session, "tag_support.value_set") or ())
    # The explanations are on no web site, so only a client that can show them gets links.
    link = session.options.get("explanationLink")
    # Many diagnostics may point at one place, such as a new variant.
    locations: dict[tuple[str, int, int], Json | None] = {}

    def location(*place: Any) -> Json | None:
        if place not in locations:
            locations[place] = _location(session, *place)
        return locations[place]

    encoded = []
    for found in diagnostics:
        lines = [found.message, *[f"note: {note}" for note in found.notes]]
        lines += [f"help: {found.help}"] if found.help else []
        fields: Json = {
            "range": _range(session, document, found.start, found.end),
            "message": "\n".join(lines),
            "severity": _SEVERITIES[found.severity],
            "code": found.code,
            "source": "ferrule",
        }
        if isinstance(link, str):
            fields["codeDescription"] = {"href": link.replace("{code}", found.code)}
        if takes_tag and RULES[found.code].is_unnecessary:
            fields["tags"] = [_UNNECESSARY]
        related = [
            {"location": at, "message": message}
            for start, end, message, anchor in (found.related if takes_related else ())
            if anchor is not None and (at := location(anchor.file, start, end))
        ]
        if related:
            fields["relatedInformation"] = related
        encoded.append(fields)
    return encoded


def to_protocol(session: Session, document: Document, found: Diagnostic) -> types.Diagnostic:
    [fields] = encode(session, document, [found])
    return session.connection.protocol._converter.structure(fields, types.Diagnostic)


def _declared(session: Session, name: str) -> Any:
    pushed = session.supports(f"text_document.publish_diagnostics.{name}")
    return pushed or session.supports(f"text_document.diagnostic.{name}")


def _location(session: Session, path: str, start: int, end: int) -> Json | None:
    """None if a stale finding points at text that is gone."""
    try:
        document = session.workspace.document_at(path)
    except KeyError:
        return None
    if end > len(document.text):
        return None
    return {"uri": session.uris.uri_of(path), "range": _range(session, document, start, end)}


def _range(session: Session, document: Document, start: int, end: int) -> Json:
    line, column = document.source.position(start, session.unit)
    end_line, end_column = document.source.position(end, session.unit)
    return {
        "start": {"line": line, "character": column},
        "end": {"line": end_line, "character": end_column},
    }
