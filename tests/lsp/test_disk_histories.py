"""Whatever happens on disk, the editor ends up showing what `ferrule check` says.

Each seed is a history of changes to files, folders, links, settings, workspace folders and unsaved
buffers. To try more of them, set `FERRULE_HISTORIES` to their number.
"""

import os
import random
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

from ferrule.cli.check_report import check_paths
from ferrule.cli.inputs import Inputs
from ferrule.source.text import SourceText
from tests.support.disk import DiskEditor, write
from tests.support.raw_client import did_change

SEEDS = range(int(os.environ.get("FERRULE_HISTORIES", 3)))
STEPS = 25

WORKSPACE_FOLDERS = ["p/src/app", "p/tests", "p", "q"]
FOLDERS = ["p/src", "p/src/app", "p/src/app/sub", "p/src/sub", "p/tests", "q", "q/src", "far"]
NAMES = ["lib.fe", "main.fe", "mod.fe"]
USE = "function f(s: S) -> i32 { const spare = 1; return match s { A -> 1; }; }\n"
SOURCES = [
    "pub type S = | A | B;\n",
    "pub type S = | A    ;\n",
    "    type S = | A | B;\n",
    *[f"pub import {path} {{ S }};\n{USE}" for path in ("lib", "lib", "sub", "sub.lib", "app.lib")],
]
RULES = [
    ("ferrule.toml", '[lints]\nunused-binding = "error"\n'),
    ("ferrule.toml", '[lints]\nunused-binding = "ignore"\n'),
    ("ferrule.toml", 'exclude = ["sub/", "mod.fe"]\n'),
    (".gitignore", "main.fe\n"),
    (".gitignore", "sub/\n!main.fe\n"),
    (".git/info/exclude", "lib.fe\n"),
]
SEVERITIES = {"error": 1, "warning": 2, "hint": 4}


class History:
    def __init__(self, root, seed):
        self.root, self.random = root, random.Random(seed)
        self.folders = [self.random.choice(WORKSPACE_FOLDERS)]
        self.editor = None
        self.unsaved = {}
        self.versions = count(2)
        for _ in range(16):
            self.write_source()

    def step(self):
        changes = [self.write_source] * 3 + [self.write_rules, self.link] * 2
        changes += [self.delete, self.move, self.replace_folder, self.visit, self.change_folders]
        changes += [self.type] * 3 + [self.save, self.discard]
        with suppress(OSError):  # A path may lead through a broken link, or into itself.
            self.random.choice(changes)()

    def write_source(self):
        path = self._any_file()
        before = path.stat() if path.exists() else None
        write(self.root, {path: self.random.choice(SOURCES)})
        if before:
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def write_rules(self):
        name, text = self.random.choice(RULES)
        write(self.root / self.random.choice(["", "p", *FOLDERS]), {name: text})

    def link(self):
        pick = self.random.choice([self._any_file, self._any_inner_folder])
        path = pick()
        target = self._any_folder() if pick == self._any_inner_folder else self._any_file()
        _remove(path)
        path.symlink_to(target)

    def delete(self):
        _remove(self.root / self.random.choice(sorted(_entries(self.root))))

    def move(self):
        pick = self.random.choice([self._any_file, self._any_inner_folder])
        pick().rename(pick())

    def replace_folder(self):
        folder = self._any_folder()
        _remove(folder)
        write(folder, {self.random.choice(NAMES): self.random.choice(SOURCES)})

    def visit(self):
        path = self._any_file()
        if path not in self.unsaved:
            self.editor.open(path)
            self.close(path)

    def type(self):
        path = self.random.choice(sorted(self.files() or [self._any_file()]))
        if path not in self.unsaved:
            self.editor.open(path)
        text = self.unsaved[path] = "\n" + self.random.choice(SOURCES)
        self.editor.send(did_change(self.editor.uri(path), next(self.versions), {"text": text}))

    def save(self):
        for path, text in list(self.unsaved.items())[:1]:
            path.write_text(text)
            self.editor.tell("textDocument/didSave", textDocument={"uri": self.editor.uri(path)})

    def discard(self):
        for path in list(self.unsaved)[:1]:
            self.close(path)

    def close(self, path):
        self.unsaved.pop(path, None)
        self.editor.tell("textDocument/didClose", textDocument={"uri": self.editor.uri(path)})

    def close_strays(self):
        """`check` has nothing to say of a buffer whose file is gone, or no longer taken."""
        for path in sorted(self.unsaved.keys() - self.files()):
            self.close(path)

    def files(self, inputs=None):
        """The real paths of the files that `check` takes."""
        folders = [os.path.realpath(self.root / each) for each in self.folders]
        found = (inputs or Inputs()).find(list(filter(os.path.isdir, folders)) or [os.devnull])
        return {Path(path) for path in found if os.path.isfile(path)}

    def change_folders(self):
        old, self.folders = self.folders, self.random.sample(WORKSPACE_FOLDERS, 2)
        added = self.editor.folders(each for each in self.folders if each not in old)
        removed = self.editor.folders(each for each in old if each not in self.folders)
        event = {"added": added, "removed": removed}
        self.editor.tell("workspace/didChangeWorkspaceFolders", event=event)
        self.folders.sort(key=lambda each: each not in old)

    def _any_folder(self):
        return self.root / self.random.choice(FOLDERS)

    def _any_inner_folder(self):
        return self.root / self.random.choice([f for f in FOLDERS if f not in WORKSPACE_FOLDERS])

    def _any_file(self):
        return self._any_folder() / self.random.choice(NAMES)


def _remove(path):
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def _entries(root):
    """What a watcher that follows no links can tell apart, for each path."""
    found = {}
    for folder, folders, files in os.walk(root):
        for name in folders + files:
            path = root / folder / name
            state = path.readlink() if path.is_symlink() else path.is_dir() or path.read_text()
            found[path.relative_to(root)] = state
    return found


def report_changes(history, before, after):
    """As VS Code does: only inside its folders, and nothing under a folder that came or went."""
    kinds = dict.fromkeys(after.keys() - before.keys(), 1)
    kinds |= dict.fromkeys(before.keys() - after.keys(), 3)
    kinds |= {path: 2 for path in before.keys() & after.keys() if before[path] != after[path]}
    folders = [os.path.realpath(history.root / each) for each in history.folders]
    changes = [
        {"uri": history.editor.uri(path), "type": kind}
        for path, kind in sorted(kinds.items())
        if any((history.root / path).is_relative_to(folder) for folder in folders)
        if path.parent not in kinds and ".git" not in path.parent.parts
    ]
    history.editor.tell("workspace/didChangeWatchedFiles", changes=changes)


def checked(history):
    inputs, found = Inputs(), {}
    paths = sorted(map(str, history.files(inputs)))
    for path, text in history.unsaved.items():
        inputs.workspace.open(str(path), text)
    check_paths(inputs, paths, jobs=1)
    for path in inputs.workspace.documents.keys() & paths:
        document = inputs.workspace.documents[path]
        for each in inputs.workspace.diagnostics(document):
            line, _ = SourceText(document.text).position(each.start, "utf-16")
            found.setdefault(path, []).append((line, each.code, SEVERITIES[each.severity]))
    return found


def shown(history):
    return {
        os.path.realpath(history.root / name): [
            (each["range"]["start"]["line"], each["code"], each["severity"]) for each in found
        ]
        for name, found in history.editor.shown().items()
    }


@pytest.mark.parametrize("watches", [True, False], ids=["client-watches", "server-watches"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_editor_shows_what_check_says(tmp_path, seed, watches):
    history = History(tmp_path.resolve(), seed)
    with DiskEditor(history.root, history.folders, watches) as history.editor:
        for _ in range(STEPS):
            for _ in range(history.random.randint(1, 3)):
                before = _entries(history.root)
                history.step()
                if watches:
                    report_changes(history, before, _entries(history.root))
            history.close_strays()
            history.editor.wait_until(lambda: shown(history), checked(history))
