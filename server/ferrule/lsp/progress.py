"""A progress bar in the editor for loading files."""

import time
import uuid
from concurrent.futures import Future

from lsprotocol import types

from ferrule.lsp.session import Session

_FILES_WORTH_A_BAR = 20
_SECONDS_BETWEEN_REPORTS = 0.1


class Progress:
    """Nothing is sent until the client has agreed to the token. The work never waits for that."""

    def __init__(self, session: Session, total: int) -> None:
        self._connection = session.connection
        self._total = total
        self._token = str(uuid.uuid4())
        self._is_shown = False
        self._has_ended = False
        self._reported_at = 0.0
        if total >= _FILES_WORTH_A_BAR and session.supports("window.work_done_progress"):
            params = types.WorkDoneProgressCreateParams(self._token)
            self._connection.window_work_done_progress_create(params).add_done_callback(self._begin)

    def report(self, done: int) -> None:
        if self._is_shown and time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            message, percentage = f"{done}/{self._total}", 100 * done // self._total
            self._send(types.WorkDoneProgressReport(message=message, percentage=percentage))

    def end(self) -> None:
        self._has_ended = True
        if self._is_shown:
            self._is_shown = False
            self._send(types.WorkDoneProgressEnd())

    def _begin(self, answer: Future[None]) -> None:
        if answer.cancelled() or answer.exception() or not self._connection.is_running:
            return
        self._is_shown = True
        self._send(types.WorkDoneProgressBegin("Loading Ferrule files", percentage=0))
        if self._has_ended:
            self.end()  # The client keeps a token until its progress ends.

    def _send(self, value: object) -> None:
        self._connection.progress(types.ProgressParams(self._token, value))
