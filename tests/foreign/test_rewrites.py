"""Runs the cases in `rewrites/*.md`.

A case is a `## heading` with a `ferrule` block, which has only foreign forms wrong with it. After
`--fix` it has no error and every comment, prints the `output` block, and is the `fixed` block if
there is one. Fixing one form first, as in an editor, must come to the same output.
"""

import re
from pathlib import Path

import pytest

from tests.foreign.support import after_each_fix, errors, fixed
from tests.runtime.support import output_of
from tests.support import fixture


def cases():
    for path in sorted((Path(__file__).parent / "rewrites").glob("*.md")):
        for section in re.split(r"^## ", path.read_text("utf-8"), flags=re.M)[1:]:
            blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```$", section, re.M | re.S))
            yield pytest.param(blocks, id=f"{path.stem}: {section.splitlines()[0]}")


@pytest.mark.parametrize("blocks", list(cases()))
def test_case(blocks):
    result = fixed(blocks["ferrule"])
    assert result == blocks.get("fixed", result)
    assert output_of(result) == blocks["output"]
    assert "unreachable" not in " ".join(fixture(result).codes())
    for text in after_each_fix(blocks["ferrule"])[-2:]:
        assert output_of(fixed(text) if errors(fixture(text)) else text) == blocks["output"]


@pytest.mark.parametrize("ending", ["\r\n", "\r"], ids=["CRLF", "CR"])
def test_line_endings_are_kept(ending):
    text = (
        'func main() effects [io] {\n  switch n := 1; n { // é\n  case 1:\n    say "é{n}"\n  }\n}\n'
    )
    assert fixed(text.replace("\n", ending)) == fixed(text).replace("\n", ending)
