"""Runs the cases in the Markdown files under this folder.

A case is a `## heading` and the `ferrule` blocks under it. A block fenced as `ferrule a/b.fe` is
that file; the others are each checked as `main.fe`. A comment says what starts on its line:

    const byte: u8 = 256; // expect: literal-out-of-range "doesn't fit"

Each quoted text must be in the message, label, notes, help, missing patterns or example. Any other
diagnostic fails the case, but for `unused-binding` where the block expects none. A block that
starts with `// strict` is checked with the strict lints on.
"""

import re
from pathlib import Path

import pytest

from ferrule.project.settings import levels_named
from tests.support import fixture

HERE = Path(__file__).parent
BLOCK = re.compile(r"^```ferrule ?(\S*)\n(.*?)^```$", re.M | re.S)


def cases():
    for path in sorted(HERE.rglob("*.md")):
        for section in re.split(r"^## ", path.read_text("utf-8"), flags=re.M)[1:]:
            name = f"{path.relative_to(HERE).with_suffix('')}: {section.splitlines()[0]}"
            yield pytest.param(BLOCK.findall(section), id=name)


def expectations(text):
    for number, line in enumerate(text.split("\n"), 1):
        for expectation in line.split("// expect: ")[1:]:
            yield number, expectation.split()[0], re.findall(r'"(.*?)"(?= |$)', expectation)


def wording(found):
    parts = [found.message, found.label, *found.notes, found.help, "; ".join(found.missing or ())]
    return "\n".join([*parts, found.example or "", *[each.message for each in found.related]])


@pytest.mark.parametrize("blocks", list(cases()))
def test_case(blocks):
    others = {name: text for name, text in blocks if name}
    mains = [text for name, text in blocks if not name]
    assert mains
    for main in mains:
        workspace = fixture(main, others).workspace
        if main.startswith("// strict\n"):
            workspace.levels = levels_named("strict", "warning")
        for document in workspace.documents.values():
            expected = sorted(expectations(document.text))
            found = [
                (document.source.position(each.start)[0] + 1, each.code, wording(each))
                for each in workspace.diagnostics(document)
                if each.code != "unused-binding" or "expect: unused-binding" in document.text
            ]
            found.sort(key=lambda each: each[:2])
            assert [each[:2] for each in found] == [each[:2] for each in expected], found
            for (_, _, text), (_, _, quotes) in zip(found, expected, strict=True):
                assert all(quote in text for quote in quotes), text
