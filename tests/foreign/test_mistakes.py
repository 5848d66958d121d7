"""Each mistake of a newcomer gets one error, which shows the Ferrule way."""

import pytest

from ferrule.project.autofix import fix_document
from tests.foreign import mistakes
from tests.foreign.support import comments_of, errors
from tests.support import fixture

CASES = [case for table in mistakes.tables() for case in mistakes.read(table)]


def outcome(text):
    """What a user sees, in the notation of the tables."""
    program = fixture(text)
    lines = []
    for each in program.diagnostics():
        if each.code != "unused-binding":
            lines += [f"! {each.code}: {each.message}", *[f"? {each.help}"] * bool(each.help)]
    fix_document(program.workspace, program.document, unsafe=False)
    if program.document.text != text:
        assert comments_of(text) <= comments_of(program.document.text)
        left = errors(program)
        lines.append(f"= leaves {left[0].message}" if left else "= fixed")
    return lines


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(case.code.split())[:50])
def test_a_mistake_gets_one_error(case):
    assert [line[0] for line in case.expected].count("!") == 1
    assert outcome(case.program) == case.expected
