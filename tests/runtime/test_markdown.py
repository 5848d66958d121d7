"""Runs the cases in the Markdown files in this folder.

A case is a `## heading`, a `ferrule` block, and a `text` block of what `output_of` gives for it. A
block fenced as `ferrule a/b.fe` is that file. `main.fe` also gets `show(value)`, which prints a
line, and `try(f)`, which shows the result of `f` or its trap.
"""

import re
from pathlib import Path

import pytest

from tests.runtime.support import output_of

BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.M | re.S)
HELPERS = """
function show<T>(value: T) effects [io] { println(format("{}", value)); }
function try<T>(f: () -> T effects [io]) effects [io] {
  match attempt(f) {
    ok { value } -> show(value);
    err { error } -> println(format("{}: {}", error.code, error.message));
  }
}
"""
CASES = {
    f"{path.stem}: {section.splitlines()[0]}": BLOCK.findall(section)
    for path in sorted(Path(__file__).parent.glob("*.md"))
    for section in re.split(r"^## ", path.read_text("utf-8"), flags=re.M)[1:]
}


@pytest.mark.parametrize("name", CASES)
def test_case(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {file or language: text for language, file, text in CASES[name]}
    main, expected = files.pop("ferrule"), files.pop("text")
    assert output_of(main + HELPERS, files) == expected
