"""Gets diagnostics to the client: the server *pushes* them, unless the client *pulls* them.

A file is *outdated* while the client may lack its diagnostics. Its *report* is the latest list of
them, with an id that changes when the list does. Say the user adds a variant in `shapes.fe`, which
`main.fe` imports. Both become outdated. `after_notification` reports on `shapes.fe` at once, and
`step` checks `main.fe` item by item while no message waits. If its report has changed, the server
pushes it, or asks a client that pulls to pull again.
"""

import os
from itertools import count

from lsprotocol import types

from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Diagnostic
from ferrule.lsp.session import Session
from ferrule.project.discovery import Discovery
from ferrule.project.document import Document, analyse

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "hint": types.DiagnosticSeverity.Hint,
}


def to_protocol(session: Session, document: Document, found: Diagnostic) -> types.Diagnostic:
    lines = [found.message, *[f"note: {note}" for note in found.notes]]
    lines += [f"help: {found.help}"] if found.help else []
    related = [
        types.DiagnosticRelatedInformation(session.location(anchor.file, start, end), message)
        for start, end, message, anchor in found.related
        if anchor is not None
    ]
    return types.Diagnostic(
        range=session.range(document, found.start, found.end),
        message="\n".join(lines),
        severity=_SEVERITIES[found.severity],
        code=found.code,
        source="ferrule",
        tags=[types.DiagnosticTag.Unnecessary] if RULES[found.code].is_unnecessary else None,
        related_information=related or None,
    )


class Publisher:
    """Works off `session.outdated`: the open documents first, the others when there is time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.client_pulls = False
        self._reports: dict[str, tuple[str, list[types.Diagnostic]]] = {}
        self._report_ids = count(1)
        self._pushed_to: dict[str, str] = {}
        # Maps a file to the files with related locations in it, which move when it is edited.
        self._pointing_into: dict[str, set[str]] = {}
        self._settings_errors: list[str] = []
        self._needs_refresh = False
        self._register_pull_requests()

    def has_work(self) -> bool:
        return bool(self._session.outdated) or self._needs_refresh

    def after_notification(self, uri: str | None) -> None:
        """Reports on the buffer that changed at once, unless a newer change to it is waiting."""
        session = self._session
        if session.connection.inbox.has_change_to(uri):
            return
        session.refresh()
        for path in self._pointing_into.keys() & session.outdated.keys():
            session.outdated.update(dict.fromkeys(self._pointing_into.pop(path)))
        document = session.buffers.get(uri or "")
        if document is not None and document.path in session.outdated:
            self._update(document.path)

    def step(self) -> None:
        """Does a little of what is left."""
        session = self._session
        if not session.outdated:
            self._needs_refresh = False
            session.connection.workspace_diagnostic_refresh(None)
            return
        open_paths = (path for path in session.versions if path in session.outdated)
        path = next(open_paths, None) or next(iter(session.outdated))
        session.outdated.pop(path)  # It goes first, so that a fault here can't repeat for ever.
        if document := self._reported_document(path):
            for item in document.module.items:
                if not session.connection.inbox.is_empty():
                    session.outdated[path] = None
                    return
                analyse(item)
        had_changed = self._update(path)
        can_refresh = self.client_pulls and session.supports(
            "workspace.diagnostics.refresh_support"
        )
        self._needs_refresh |= bool(had_changed and can_refresh)

    def _reported_document(self, path: str) -> Document | None:
        session = self._session
        if path in session.versions and path not in session.members and os.path.isabs(path):
            if Discovery(session.workspace.settings).is_excluded(path):
                return None
        elif path not in session.versions and path not in session.members:
            return None
        return session.workspace.documents.get(path)

    def _update(self, path: str) -> bool:
        session = self._session
        session.outdated.pop(path, None)
        found: list[types.Diagnostic] = []
        if document := self._reported_document(path):
            placed = session.workspace.diagnostics(document)
            found = [to_protocol(session, document, each) for each in placed]
            for file in {each.anchor.file for one in placed for each in one.related if each.anchor}:
                self._pointing_into.setdefault(file, set()).add(path)
        has_changed = found != self._reports.get(path, ("", []))[1]
        if has_changed:
            self._reports[path] = str(next(self._report_ids)), found
        if not self.client_pulls and (
            has_changed or path in session.versions or path in self._pushed_to
        ):
            self._push(path, found)
        self._show_settings_errors()
        return has_changed

    def _push(self, path: str, found: list[types.Diagnostic]) -> None:
        session = self._session
        publish = session.connection.text_document_publish_diagnostics
        uri = session.uris.uri_of(path)
        if (earlier := self._pushed_to.pop(path, uri)) != uri:
            publish(types.PublishDiagnosticsParams(earlier, []))
        if found or path in session.versions:
            self._pushed_to[path] = uri
        publish(types.PublishDiagnosticsParams(uri, found, session.versions.get(path)))

    def _show_settings_errors(self) -> None:
        errors = self._session.workspace.settings.errors
        for error in errors:
            if error not in self._settings_errors:
                message = types.ShowMessageParams(types.MessageType.Warning, error)
                self._session.connection.window_show_message(message)
        self._settings_errors = list(errors)

    def _current_report(self, path: str) -> tuple[str, list[types.Diagnostic]]:
        if path in self._session.outdated:
            self._update(path)
        return self._reports.get(path, ("0", []))

    def _register_pull_requests(self) -> None:
        session = self._session
        options = types.DiagnosticOptions(True, True, identifier="ferrule")

        @session.connection.handles(types.TEXT_DOCUMENT_DIAGNOSTIC, options)
        def pull(params: types.DocumentDiagnosticParams) -> types.DocumentDiagnosticReport:
            document = session.document(params.text_document.uri)
            if document is None:
                return types.RelatedFullDocumentDiagnosticReport([])
            if not document.is_open and document.path not in session.members:
                placed = session.workspace.diagnostics(document)
                found = [to_protocol(session, document, each) for each in placed]
                return types.RelatedFullDocumentDiagnosticReport(found)
            report_id, found = self._current_report(document.path)
            if report_id == params.previous_result_id:
                return types.RelatedUnchangedDocumentDiagnosticReport(report_id)
            return types.RelatedFullDocumentDiagnosticReport(found, result_id=report_id)

        @session.connection.handles(types.WORKSPACE_DIAGNOSTIC)
        def pull_all(params: types.WorkspaceDiagnosticParams) -> types.WorkspaceDiagnosticReport:
            known = {previous.uri: previous.value for previous in params.previous_result_ids}
            reports: list[types.WorkspaceDocumentDiagnosticReport] = []
            for path, (report_id, found) in self._reports.items():
                uri, version = session.uris.uri_of(path), session.versions.get(path)
                reports.append(
                    types.WorkspaceUnchangedDocumentDiagnosticReport(uri, report_id, version)
                    if known.get(uri) == report_id
                    else types.WorkspaceFullDocumentDiagnosticReport(
                        uri=uri, items=found, version=version, result_id=report_id
                    )
                )
            return types.WorkspaceDiagnosticReport(reports)
