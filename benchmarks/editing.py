"""Times a language server over real stdio, as an editor would drive it."""

import gc
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ferrule.source.edits import Edit
from ferrule.source.text import SourceText
from tests.support.raw_client import RawClient, did_change, did_open, framed

URI = "file:///benchmark/main.fe"

_CAPABILITIES = {
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "publishDiagnostics": {"relatedInformation": True},
    }
}
_SECONDS_BETWEEN_HOVERS = 0.005


class Buffer:
    """One open file. Each method returns the seconds until the server's answer."""

    def __init__(self, client: RawClient, text: str) -> None:
        self.client = client
        sync = client.initialize(capabilities=_CAPABILITIES)["capabilities"]["textDocumentSync"]
        self._is_incremental = (sync["change"] if isinstance(sync, dict) else sync) == 2
        self.source = SourceText(text)
        self._version = 1
        self.diagnostics: list[dict] = []
        self.seconds_to_open = self._until_diagnostics(did_open(URI, text))

    def middle(self, landmark: str) -> int:
        """The end of the first `landmark` past the middle of the file."""
        text = self.source.text
        return text.index(landmark, len(text) // 2) + len(landmark)

    def edit(self, start: int, end: int, text: str) -> float:
        return self._until_diagnostics(self._change(start, end, text))

    def hovers_after_edit(self, start: int, end: int, text: str, at: int) -> list[float]:
        """Hovers at once, and then again and again until the server has no work left."""
        client, times = self.client, []
        settled = {"id": 1, "method": "workspace/diagnostic", "params": {"previousResultIds": []}}
        first = [self._change(start, end, text), settled]
        position = {"textDocument": {"uri": URI}, "position": self._at(at)}
        hover = {"id": 0, "method": "textDocument/hover", "params": position}
        replies: set[object] = set()
        while 1 not in replies:
            started = time.perf_counter()
            client.send(*first, hover)
            first = []
            replies.discard(0)
            while 0 not in replies:
                replies.add((reply := client.reply())["id"])
            times.append(time.perf_counter() - started)
            assert reply["result"], "hover found nothing"
            time.sleep(_SECONDS_BETWEEN_HOVERS)
        self.diagnostics = client.notifications[-1]["params"]["diagnostics"]
        client.notifications.clear()
        return times

    def _change(self, start: int, end: int, text: str) -> dict:
        change = {"range": {"start": self._at(start), "end": self._at(end)}, "text": text}
        self.source = self.source.edited(Edit(start, end, text))
        self._version += 1
        change = change if self._is_incremental else {"text": self.source.text}
        return did_change(URI, self._version, change)

    def type_digits(self, offset: int, count: int) -> list[float]:
        """Each keystroke gives a text that the server hasn't seen."""
        self.edit(offset, offset, "1000")
        times = [self.edit(offset, offset + 4, str(1001 + n % 8999)) for n in range(count)]
        self.edit(offset, offset + 4, "")
        return times

    def ask(self, method: str, offset: int) -> float:
        at = self._at(offset)
        params = {"textDocument": {"uri": URI}, "position": at}
        if method == "codeAction":
            params |= {"range": {"start": at, "end": at}, "context": {"diagnostics": []}}
        started = time.perf_counter()
        reply = self.client.request(f"textDocument/{method}", params)
        elapsed = time.perf_counter() - started
        assert reply["result"] or method == "codeAction", f"{method} found nothing"
        return elapsed

    def resident_megabytes(self) -> float:
        pid = str(self.client.process.pid)
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", pid])) / 1024

    def _at(self, offset: int) -> dict[str, int]:
        line, character = self.source.position(offset)
        return {"line": line, "character": character}

    def _until_diagnostics(self, message: dict) -> float:
        data, pipe = framed(message), self.client.process.stdin
        started = time.perf_counter()
        pipe.write(data)
        pipe.flush()
        while (answer := self.client.receive()).get("method") != "textDocument/publishDiagnostics":
            pass
        elapsed = time.perf_counter() - started
        self.diagnostics = answer["params"]["diagnostics"]
        return elapsed


@contextmanager
def opened(command: list[str], text: str) -> Iterator[Buffer]:
    with RawClient(command, subprocess.DEVNULL) as client:
        buffer = Buffer(client, text)
        # A server that stops at a syntax error would look fast.
        assert not buffer.diagnostics, buffer.diagnostics[0]
        gc.disable()  # As in `timeit`: this process's pauses are not the server's.
        try:
            yield buffer
        finally:
            gc.enable()
