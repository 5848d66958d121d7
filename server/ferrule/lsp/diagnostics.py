"""Gets diagnostics to the client: the server *pushes* them, unless the client *pulls* them.

A file is *outdated* while the client may lack its diagnostics. Its *report* is the latest list of
them, with an id that changes when the list does. Say the user adds a variant in `shapes.fe`, which
`main.fe` imports. Both become outdated. If little of `shapes.fe` is stale, `after_notification`
checks and reports it. Otherwise, while no message waits, `step` checks the edited item and a few
dependants, makes an early report, checks the rest, and then `main.fe`. Whenever a report has
changed, the server pushes it, or asks a client that pulls to pull again.

A file is *unproved* while a proof for it is left to the `prover`, after which it is outdated again.
Most proofs are quick, so an open file's report is *withheld* until they end or one turns out slow.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from weakref import WeakSet

from lsprotocol import types

from ferrule.coverage.effort import PATIENCE, working_with
from ferrule.diagnostics.model import Diagnostic
from ferrule.lsp.diagnostic_encoding import Json, encode
from ferrule.lsp.json_text import JsonText, array, elements, record
from ferrule.lsp.prover import ProofNews
from ferrule.lsp.session import Session
from ferrule.project.discovery import MANIFESTS
from ferrule.project.document import Document, analyse
from ferrule.project.known_diagnostics import KnownDiagnostics, first_unfinished_item, stale_items
from ferrule.semantic.model.symbols import Item

CHARACTERS_CHECKED_AT_ONCE = 6_000
"""A message checks items until it has passed this much of their text. The rest can wait."""

_CHARACTERS_IN_A_STEP = 1_500
_DIAGNOSTICS_IN_A_STEP = 200
_MOST_PROOFS_AWAITED = 16

_NONE = array([])
_NO_REPORT = "0", _NONE


class Publisher:
    """Works off `session.outdated`: the open documents first, the others when there is time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.client_pulls = False
        self._reports: dict[str, tuple[str, JsonText]] = {}
        # The reports that are being written.
        self._writing: dict[str, Iterator[None]] = {}
        self._known: dict[str, KnownDiagnostics] = {}
        # The file that was reported last comes last.
        self._unproved: dict[str, None] = {}
        self._withheld: set[str] = set()
        # The items whose proofs have turned out slow, and haven't ended since.
        self._slow: WeakSet[Item] = WeakSet()
        # How much more text to check in a file before its early report.
        self._until_early_report: dict[str, int] = {}
        self._report_ids = count(1)
        self._pushed_to: dict[str, str] = {}
        # Maps a file to the files with related locations in it, which move when it is edited.
        self._pointing_into: dict[str, set[str]] = {}
        self._settings_errors: list[str] = []
        self._needs_refresh = False
        self._register_pull_requests()

    def has_work(self) -> bool:
        return bool(self._session.outdated or self._writing) or self._needs_refresh

    def has_urgent_work(self) -> bool:
        """Whether a report is half written, or an open file is outdated."""
        session = self._session
        return bool(self._writing) or not session.outdated.keys().isdisjoint(session.versions)

    def is_settled(self) -> bool:
        return not self.has_work() and not self._unproved

    def can_answer_pull(self, uri: str | None) -> bool:
        """A client that can't be told to pull again must get the whole report the first time."""
        document = self._session.buffers.get(uri or "")
        if document is None:
            return True
        if document.path in self._withheld or document.path in self._writing:
            return False
        if self._can_refresh():
            return True
        return document.path not in self._session.outdated and document.path not in self._unproved

    def awaits_proof(self) -> bool:
        """Whether a report is withheld, and only the prover can bring it nearer."""
        outdated = self._session.outdated.keys()
        return bool(self._withheld) and outdated.isdisjoint(self._withheld)

    def item_to_prove(self) -> Item | None:
        """Withheld files come first, then open ones, and of those the one that changed last."""
        session = self._session
        newest_first = reversed(self._unproved)
        for path in sorted(
            newest_first, key=lambda at: (at not in self._withheld, at not in session.versions)
        ):
            document = self._reported_document(path)
            if document and (item := first_unfinished_item(document)):
                return item
            session.outdated[path] = None  # A request has finished or replaced its items.
        return None

    def after_proof_news(self, news: ProofNews) -> None:
        if news.is_done:
            self._slow.discard(news.item)
            self._session.outdated[news.item.file] = None
        else:
            self._slow.add(news.item)
            self._session.outdated.update(dict.fromkeys(self._withheld))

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
        items, is_all = self._first_stale(document.path, CHARACTERS_CHECKED_AT_ONCE)
        if is_all:
            _check(items)
            self._report(document.path, is_checked=True, is_expected=True)
        elif is_edit and not self.client_pulls:
            self._until_early_report[document.path] = CHARACTERS_CHECKED_AT_ONCE

    def step(self) -> None:
        """Does a little of what is left."""
        session = self._session
        if self._writing:
            self._write_on(next(iter(self._writing)))
        elif session.outdated:
            open_paths = (path for path in session.versions if path in session.outdated)
            path = next(open_paths, None) or next(iter(session.outdated))
            try:
                self._check_on(path)
            except Exception:
                session.outdated.pop(path, None)  # Or the fault would repeat for ever.
                raise
        else:
            self._needs_refresh = False
            session.connection.workspace_diagnostic_refresh(None)

    def _check_on(self, path: str) -> None:
        if self._until_early_report.get(path, 1) <= 0:
            self._report(path, is_checked=False)
            return
        items, is_all = self._first_stale(path, _CHARACTERS_IN_A_STEP)
        for item in items:
            analyse(item)
            if path in self._until_early_report:
                self._until_early_report[path] -= len(item.parsed.text)
            if not self._session.connection.inbox.is_empty():
                return
        if is_all:
            self._report(path, is_checked=True)

    def _can_refresh(self) -> bool:
        return self.client_pulls and bool(
            self._session.supports("workspace.diagnostics.refresh_support")
        )

    def _first_stale(self, path: str, characters: int) -> tuple[list[Item], bool]:
        """The stale items that start within that much text, and whether they are all."""
        document, items = self._reported_document(path), list[Item]()
        for item in stale_items(document) if document else ():
            if characters < 0:
                return items, False
            items.append(item)
            characters -= len(item.parsed.text)
        return items, True

    def _reported_document(self, path: str) -> Document | None:
        session = self._session
        is_known = path in session.versions or path in session.members
        if not is_known or os.path.basename(path) in MANIFESTS or session.is_excluded(path):
            return None
        return session.workspace.documents.get(path)

    def _report(
        self, path: str, is_checked: bool, is_expected: bool = False, may_wait: bool = True
    ) -> None:
        """Starts a report of what is known. Unless `is_checked`, the file has stale items left.

        A client that pulls needn't be told of a report that `is_expected`.
        """
        session = self._session
        if is_checked:
            session.outdated.pop(path, None)
        self._until_early_report.pop(path, None)
        self._withheld.discard(path)
        self._unproved.pop(path, None)
        self._writing.pop(path, None)
        known = self._known.pop(path, None) or KnownDiagnostics()
        document = self._reported_document(path)
        if document is None:
            self._deliver(path, _NONE, is_expected)
            return
        found = known.update(document, session.workspace.levels_for(document))
        self._known[path] = known
        if known.unfinished:
            self._unproved[path] = None
            may_wait = may_wait and is_checked and document.is_open
            if may_wait and self._may_be_quick(known.unfinished):
                self._withheld.add(path)
                return
        for file in {each.anchor.file for one in found for each in one.related if each.anchor}:
            self._pointing_into.setdefault(file, set()).add(path)
        self._writing[path] = self._write(document, found, is_expected)
        self._write_on(path)

    def _may_be_quick(self, proofs: list[Item]) -> bool:
        return len(proofs) <= _MOST_PROOFS_AWAITED and self._slow.isdisjoint(proofs)

    def _write_on(self, path: str) -> None:
        writing = self._writing.pop(path)
        with suppress(StopIteration):
            next(writing)
            self._writing[path] = writing

    def _write(
        self, document: Document, found: list[Diagnostic], is_expected: bool
    ) -> Iterator[None]:
        """Takes one step for most reports, and several for a long one."""
        session, source, runs = self._session, document.source, []
        for start in range(0, len(found), _DIAGNOSTICS_IN_A_STEP):
            if start:
                yield
                if document.source is not source:
                    return  # The edit has made it outdated again.
            some = found[start : start + _DIAGNOSTICS_IN_A_STEP]
            runs.append(elements(encode(session, document, some)))
        self._deliver(document.path, array(runs), is_expected)

    def _deliver(self, path: str, found: JsonText, is_expected: bool) -> None:
        has_changed = found != self._reports.get(path, _NO_REPORT)[1]
        if has_changed:
            self._reports[path] = str(next(self._report_ids)), found
            self._needs_refresh |= not is_expected and self._can_refresh()
        if not self.client_pulls and (
            has_changed or path in self._session.versions or path in self._pushed_to
        ):
            self._push(path, found)
        self._show_settings_errors()

    def _push(self, path: str, found: JsonText) -> None:
        session = self._session
        uri = session.uris.uri_of(path)
        earlier = self._pushed_to.pop(path, uri)
        # A URI passes to another file when a link is pointed elsewhere. It is then not cleared.
        if earlier != uri and earlier not in self._pushed_to.values():
            self._publish({"uri": earlier, "diagnostics": []})
        if found != _NONE or path in session.versions:
            self._pushed_to[path] = uri
        elif uri in self._pushed_to.values():
            return
        version = {"version": session.versions[path]} if path in session.versions else {}
        self._publish({"uri": uri, "diagnostics": found, **version})

    def _publish(self, params: Json) -> None:
        method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        self._session.connection.protocol.send_fields({"method": method, "params": record(params)})

    def _show_settings_errors(self) -> None:
        errors = self._session.workspace.settings.errors
        for error in errors:
            if error not in self._settings_errors:
                message = types.ShowMessageParams(types.MessageType.Warning, error)
                self._session.connection.window_show_message(message)
        self._settings_errors = list(errors)

    def _current_report(self, document: Document) -> tuple[str, JsonText]:
        path = document.path
        if not document.is_open and not self._can_refresh():
            with working_with(PATIENCE):
                _check(document.module.items)
            self._report(path, is_checked=True, is_expected=True, may_wait=False)
        elif path in self._session.outdated:
            items, is_all = self._first_stale(path, CHARACTERS_CHECKED_AT_ONCE)
            _check(items)
            self._report(path, is_all, is_expected=True, may_wait=False)
        while path in self._writing:
            self._write_on(path)
        return self._reports.get(path, _NO_REPORT)

    def _register_pull_requests(self) -> None:
        session = self._session
        options = types.DiagnosticOptions(True, True, identifier="ferrule")

        @session.connection.handles(types.TEXT_DOCUMENT_DIAGNOSTIC, options)
        def pull(params: types.DocumentDiagnosticParams) -> JsonText:
            document = session.document(params.text_document.uri)
            if document is None:
                return record({"kind": "full", "items": []})
            if not document.is_open and document.path not in session.members:
                with working_with(PATIENCE):  # Nothing will report on this file again.
                    placed = session.workspace.diagnostics(document)
                return record({"kind": "full", "items": encode(session, document, placed)})
            return record(_pulled(*self._current_report(document), params.previous_result_id))

        @session.connection.handles(types.WORKSPACE_DIAGNOSTIC)
        def pull_all(params: types.WorkspaceDiagnosticParams) -> JsonText:
            known = {previous.uri: previous.value for previous in params.previous_result_ids}
            cleared: Json = {"kind": "full", "items": [], "version": None}
            reports = dict.fromkeys(known, cleared)
            # Where a link has passed from one file to another, the one that is reported wins.
            for path in sorted(self._reports, key=self._known.__contains__):
                uri, version = session.uris.uri_of(path), session.versions.get(path)
                reports[uri] = {**_pulled(*self._reports[path], known.get(uri)), "version": version}
            return record(
                {"items": array([record({**r, "uri": uri}) for uri, r in reports.items()])}
            )


def _check(items: list[Item]) -> None:
    for item in items:
        analyse(item)


def _pulled(report_id: str, found: JsonText, known_id: str | None) -> Json:
    if report_id == known_id:
        return {"kind": "unchanged", "resultId": report_id}
    return {"kind": "full", "resultId": report_id, "items": found}
