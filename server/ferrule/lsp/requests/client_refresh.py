"""Tells the client when an edit to one file has outdated what it shows for another."""

from collections.abc import Callable

from ferrule.lsp.session import Session
from ferrule.project.document import Document


class Refresher:
    """A client asks again only for the edited buffer, so that request checks the others too."""

    def __init__(self, session: Session, capability: str, send: Callable[[None], object]) -> None:
        self._session = session
        self._capability = capability
        self._send = send
        self._revisions: dict[str, int] = {}
        session.on_disk_change.append(self._refresh_if_outdated)

    def is_supported(self) -> bool:
        return bool(self._session.supports(self._capability))

    def refresh(self) -> None:
        if self.is_supported():
            self._send(None)

    def note_answer_for(self, document: Document) -> None:
        self._revisions[document.path] = document.module.revision
        self._refresh_if_outdated()

    def _refresh_if_outdated(self) -> None:
        current = {
            each.path: each.module.revision
            for each in self._session.buffers.values()
            if each.path in self._revisions
        }
        is_outdated = any(self._revisions[path] != revision for path, revision in current.items())
        self._revisions = current
        if is_outdated:
            self.refresh()
