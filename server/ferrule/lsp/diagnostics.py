"""Gets diagnostics to the client: the server *pushes* them, unless the client *pulls* them.

A file is *outdated* while the client may lack its diagnostics. Its *report* is the latest list of
them, with an id that changes when the list does. Say the user adds a variant in `shapes.fe`, which
`main.fe` imports. Both become outdated. `after_notification` checks the edited item and a few of
its dependants, and reports what is known of `shapes.fe`. While no message waits, `step` checks the
rest item by item, and then `main.fe`. A file is *unproved* while a proof for it is left to the
`prover`, after which it is outdated again. Whenever a report has changed, the server pushes it, or
asks a client that pulls to pull again.
"""

import os
from itertools import count

from lsprotocol import types

from ferrule.coverage.effort import PATIENCE, working_with
from ferrule.lsp.diagnostic_encoding import Json, encode
from ferrule.lsp.session import Session
from ferrule.project.discovery import MANIFESTS
from ferrule.project.document import Document, analyse
from ferrule.project.known_diagnostics import KnownDiagnostics, first_unfinished_item, stale_items
from ferrule.semantic.model.symbols import Item

CHARACTERS_CHECKED_AT_ONCE = 6_000
"""A message checks items until it has passed this much of their text. The rest can wait."""


class Publisher:
    """Works off `session.outdated`: the open documents first, the others when there is time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.client_pulls = False
        self._reports: dict[str, tuple[str, list[Json]]] = {}
        self._known: dict[str, KnownDiagnostics] = {}
        # The file that was reported last comes last.
        self._unproved: dict[str, None] = {}
        self._owed_early_report: set[str] = set()
        self._report_ids = count(1)
        self._pushed_to: dict[str, str] = {}
        # Maps a file to the files with related locations in it, which move when it is edited.
        self._pointing_into: dict[str, set[str]] = {}
        self._settings_errors: list[str] = []
        self._needs_refresh = False
        self._register_pull_requests()

    def has_work(self) -> bool:
        return bool(self._session.outdated) or self._needs_refresh

    def is_settled(self) -> bool:
        return not self.has_work() and not self._unproved

    def can_answer_pull(self, uri: str | None) -> bool:
        """A client that can't be told to pull again must get the whole report the first time."""
        document = self._session.buffers.get(uri or "")
        if document is None or self._can_refresh():
            return True
        return document.path not in self._session.outdated and document.path not in self._unproved

    def item_to_prove(self) -> Item | None:
        """The open files come first, and of those the one that changed last."""
        session = self._session
        newest_first = reversed(self._unproved)
        for path in sorted(newest_first, key=lambda at: at not in session.versions):
            document = self._reported_document(path)
            if document and (item := first_unfinished_item(document)):
                return item
            session.outdated[path] = None  # A request has finished or replaced its items.
        return None

    def after_proof(self, path: str) -> None:
        self._session.outdated[path] = None

    def after_notification(self, uri: str | None, is_edit: bool) -> None:
        """Reports on the buffer that changed at once, unless a newer change to it is waiting."""
        session = self._session
        if session.connection.inbox.has_change_to(uri):
            return
        session.refresh()
        for path in self._pointing_into.keys() & session.outdated.keys():
            session.outdated.update(dict.fromkeys(self._pointing_into.pop(path)))
        document = session.buffers.get(uri or "")
        if document is None or document.path not in session.outdated:
            return
        if self._check_some(document.path):
            self._update(document.path, is_checked=True)
        elif is_edit and not self.client_pulls:
            # Linking so many dependants has taken long enough, so waiting requests go first.
            self._owed_early_report.add(document.path)

    def step(self) -> None:
        """Does a little of what is left."""
        session = self._session
        if not session.outdated:
            self._needs_refresh = False
            session.connection.workspace_diagnostic_refresh(None)
            return
        open_paths = (path for path in session.versions if path in session.outdated)
        path = next(open_paths, None) or next(iter(session.outdated))
        if path in self._owed_early_report:
            self._update(path, is_checked=False)
            return
        session.outdated.pop(path)  # It goes first, so that a fault here can't repeat for ever.
        if document := self._reported_document(path):
            for item in stale_items(document):
                analyse(item)
                if not session.connection.inbox.is_empty():
                    session.outdated[path] = None
                    return
        self._needs_refresh |= self._update(path, is_checked=True) and self._can_refresh()

    def _can_refresh(self) -> bool:
        return self.client_pulls and bool(
            self._session.supports("workspace.diagnostics.refresh_support")
        )

    def _check_some(self, path: str) -> bool:
        """Returns whether that was all."""
        document, checked = self._reported_document(path), 0
        for item in stale_items(document) if document else ():
            if checked > CHARACTERS_CHECKED_AT_ONCE:
                return False
            analyse(item)
            checked += len(item.parsed.text)
        return True

    def _reported_document(self, path: str) -> Document | None:
        session = self._session
        is_known = path in session.versions or path in session.members
        if not is_known or os.path.basename(path) in MANIFESTS or session.is_excluded(path):
            return None
        return session.workspace.documents.get(path)

    def _update(self, path: str, is_checked: bool) -> bool:
        """Reports what is known. Unless `is_checked`, the file has stale items left."""
        session = self._session
        if is_checked:
            session.outdated.pop(path, None)
        self._owed_early_report.discard(path)
        self._unproved.pop(path, None)
        known = self._known.pop(path, None) or KnownDiagnostics()
        found: list[Json] = []
        if document := self._reported_document(path):
            placed = known.update(document, session.workspace.levels_for(document))
            found = encode(session, document, placed)
            self._known[path] = known
            if known.has_unfinished_items:
                self._unproved[path] = None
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

    def _push(self, path: str, found: list[Json]) -> None:
        session = self._session
        uri = session.uris.uri_of(path)
        earlier = self._pushed_to.pop(path, uri)
        # A URI passes to another file when a link is pointed elsewhere. It is then not cleared.
        if earlier != uri and earlier not in self._pushed_to.values():
            self._publish({"uri": earlier, "diagnostics": []})
        if found or path in session.versions:
            self._pushed_to[path] = uri
        elif uri in self._pushed_to.values():
            return
        version = {"version": session.versions[path]} if path in session.versions else {}
        self._publish({"uri": uri, "diagnostics": found, **version})

    def _publish(self, params: Json) -> None:
        method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        message = {"jsonrpc": "2.0", "method": method, "params": params}
        self._session.connection.protocol._send_data(message)

    def _show_settings_errors(self) -> None:
        errors = self._session.workspace.settings.errors
        for error in errors:
            if error not in self._settings_errors:
                message = types.ShowMessageParams(types.MessageType.Warning, error)
                self._session.connection.window_show_message(message)
        self._settings_errors = list(errors)

    def _current_report(self, document: Document) -> tuple[str, list[Json]]:
        path = document.path
        if not document.is_open and not self._can_refresh():
            with working_with(PATIENCE):
                for item in document.module.items:
                    analyse(item)
            self._update(path, is_checked=True)
        elif path in self._session.outdated:
            self._update(path, self._check_some(path))
        return self._reports.get(path, ("0", []))

    def _register_pull_requests(self) -> None:
        session = self._session
        options = types.DiagnosticOptions(True, True, identifier="ferrule")

        @session.connection.handles(types.TEXT_DOCUMENT_DIAGNOSTIC, options)
        def pull(params: types.DocumentDiagnosticParams) -> Json:
            document = session.document(params.text_document.uri)
            if document is None:
                return {"kind": "full", "items": []}
            if not document.is_open and document.path not in session.members:
                with working_with(PATIENCE):  # Nothing will report on this file again.
                    placed = session.workspace.diagnostics(document)
                return {"kind": "full", "items": encode(session, document, placed)}
            return _pulled(*self._current_report(document), params.previous_result_id)

        @session.connection.handles(types.WORKSPACE_DIAGNOSTIC)
        def pull_all(params: types.WorkspaceDiagnosticParams) -> Json:
            known = {previous.uri: previous.value for previous in params.previous_result_ids}
            cleared: Json = {"kind": "full", "items": [], "version": None}
            reports = dict.fromkeys(known, cleared)
            # Where a link has passed from one file to another, the one that is reported wins.
            for path in sorted(self._reports, key=self._known.__contains__):
                uri, version = session.uris.uri_of(path), session.versions.get(path)
                reports[uri] = {**_pulled(*self._reports[path], known.get(uri)), "version": version}
            return {"items": [{**report, "uri": uri} for uri, report in reports.items()]}


def _pulled(report_id: str, found: list[Json], known_id: str | None) -> Json:
    if report_id == known_id:
        return {"kind": "unchanged", "resultId": report_id}
    return {"kind": "full", "resultId": report_id, "items": found}
