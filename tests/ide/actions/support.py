"""Applies actions to fixtures, and holds each result to what all actions promise."""

import os
from collections import Counter
from textwrap import dedent

from ferrule.ide.actions.registry import actions_at
from ferrule.project.settings import levels_named
from ferrule.source.edits import apply_edits
from ferrule.syntax.skeleton import skeleton_of
from tests.support import FOLDER, fixture


def strict_fixture(text, others=None):
    """With the strict lints on."""
    case = fixture(text, others)
    case.workspace.levels = levels_named("strict", "warning")
    return case


def offered(case):
    """The actions at the fixture's cursor that pass their trial."""
    actions = actions_at(case.workspace, case.document, (case.offset, case.end))
    return [action for action in actions if action.changes]


def titles(text, others=None):
    return [action.title for action in offered(strict_fixture(text, others))]


def texts_after(case, action):
    """By file name, those that the action changes."""
    return {
        os.path.relpath(path, FOLDER): apply_edits(case.workspace.documents[path].text, edits)
        for path, edits in action.changes.edits.items()
    }


def apply(title, text, others=None):
    """The changed files, after the one action whose title starts so."""
    case = strict_fixture(text, others)
    before = {path: document.text for path, document in case.workspace.documents.items()}
    errors = errors_in(case)
    actions = offered(case)
    assert {path: case.workspace.documents[path].text for path in before} == before
    assert errors_in(case) == errors
    chosen = [action for action in actions if action.title.startswith(title)]
    assert len(chosen) == 1, [action.title for action in actions]
    changed = texts_after(case, chosen[0])
    files = {os.path.relpath(path, FOLDER): text for path, text in before.items()}
    for name, after in changed.items():
        assert comments_in(after) == comments_in(files[name])
    files |= changed
    assert not errors_in(fixture(files.pop("main.fe"), files)) - errors
    return changed


def assert_gives(title, before, after, others=None):
    """Also with tabs and CRLF, which the result must keep to."""
    before, after = dedent(before), dedent(after)
    assert apply(title, before, others)["main.fe"] == after
    if "\n " in before:
        assert apply(title, restyled(before), others)["main.fe"] == restyled(after)


def restyled(text):
    lines = [(line, line.lstrip(" ")) for line in text.split("\n")]
    return "\r\n".join("\t" * ((len(line) - len(code)) // 2) + code for line, code in lines)


def errors_in(case):
    case.workspace.refresh()
    return Counter(
        diagnostic.code
        for document in case.workspace.documents.values()
        for diagnostic in case.workspace.diagnostics(document)
        if diagnostic.severity == "error"
    )


def comments_in(text):
    return {" ".join(text[start:end].split()) for start, end in skeleton_of(text).comments}
