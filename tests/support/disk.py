"""An editor on a real folder, which keeps what the server has published."""

import os
import sys
import time
from pathlib import Path
from urllib.parse import unquote

from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import SourceText
from tests.support.raw_client import SERVER, RawClient, did_open

PATIENCE_SECONDS = 60
"""Every wait is for a condition. This is how long a busy machine may take to meet one."""


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


class DiskEditor(RawClient):
    """Files are named from `root`. With `watches`, it offers to watch, but reports only if told."""

    def __init__(self, root, folders=("",), watches=False, refuses=False, setup="", code_action=()):
        run = f"{setup}\nimport runpy; runpy.run_module('ferrule.lsp', run_name='__main__')"
        super().__init__([sys.executable, "-c", run, "--stdio"] if setup else SERVER)
        self.root, self.messages, self._refuses, self._published = root, [], refuses, {}
        literals = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}
        capabilities = {
            "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": watches}},
            "textDocument": {"codeAction": literals | dict(code_action)},
        }
        self.initialize(capabilities=capabilities, workspaceFolders=self.folders(folders))
        self.shown()

    def uri(self, name):
        return (self.root / name).as_uri()

    def folders(self, names):
        return [{"uri": self.uri(name), "name": name} for name in names]

    def tell(self, method, **params):
        self.send({"method": method, "params": params})

    def ask(self, method, name, **params):
        params["textDocument"] = {"uri": self.uri(name)}
        return self.request(f"textDocument/{method}", params)["result"]

    def open(self, name):
        self.send(did_open(self.uri(name), (self.root / name).read_text()))
        self.shown()

    def shown(self):
        """The diagnostics of each file that has any, once the server has no work left."""
        for message in self.settle():
            method, params = message["method"], message.get("params")
            if method == "textDocument/publishDiagnostics":
                self._published[params["uri"]] = params["diagnostics"]
            elif method == "window/showMessage":
                self.messages.append(params["message"])
            elif "id" in message:
                refusal = {"error": {"code": -32601, "message": "no"}}
                self.send({"id": message["id"], **(refusal if self._refuses else {"result": None})})
        return {
            os.path.relpath(_path(uri), self.root): found
            for uri, found in self._published.items()
            if found
        }

    def wait_until(self, read, expected=True):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (found := read()) != expected and time.monotonic() < deadline:
            time.sleep(0.02)
        assert found == expected, f"\nfound    {found}\nexpected {expected}"

    def wait_for_codes(self, name, codes):
        self.wait_until(lambda: [each["code"] for each in self.shown().get(name, [])], codes)

    def apply(self, workspace_edit):
        """Writes the edits to disk."""
        for uri, edits in workspace_edit["changes"].items() if workspace_edit else ():
            source = SourceText(_path(uri).read_text())
            placed = [Edit(*_span(source, edit["range"]), edit["newText"]) for edit in edits]
            _path(uri).write_text(apply_edits(source.text, placed))

    def move(self, old, new):
        files = [{"oldUri": self.uri(old), "newUri": self.uri(new)}]
        self.apply(self.request("workspace/willRenameFiles", {"files": files})["result"])
        (self.root / old).rename(self.root / new)


def _path(uri):
    return Path(unquote(uri.removeprefix("file://")))


def _span(source, range):
    ends = range["start"], range["end"]
    return [source.offset(at["line"], at["character"], "utf-16") for at in ends]
