"""The pages in docs/coming-from/ and their programs say what is true."""

import re

import pytest

from tests.runtime.support import output_of
from tests.support import ROOT, fixture, run_ferrule

LANGUAGES = ["a0", "edge", "forge", "ori"]
EXAMPLES = ROOT / "examples/coming-from"


def page_of(language):
    return (ROOT / f"docs/coming-from/{language}.md").read_text("utf-8")


def program_of(language):
    return (EXAMPLES / f"{language}.fe").read_text("utf-8")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_program_checks_and_runs(language):
    assert fixture(program_of(language)).codes() == []
    expected = (EXAMPLES / f"expected/{language}.txt").read_text("utf-8")
    assert output_of(program_of(language)) == expected


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_program_has_a_part_for_each_row(language):
    table = page_of(language).split("\n\n")[2]
    rows = re.findall(r"^\| (.*?) \|", table, re.M)[2:]
    assert len(rows) > 10
    assert [row for row in rows if f"// {row}." not in program_of(language)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_diagnostics_shown_are_those_reported(language):
    shown = re.findall(r"```ferrule\n(.*?)```\n\n```text\n(.*?)\n", page_of(language), re.S)
    assert shown
    for program, heading in shown:
        [found] = fixture(program).diagnostics()
        assert f"{found.severity}[{found.code}]: {found.message}" == heading


@pytest.mark.parametrize(
    ("option", "trap"),
    [
        ("--max-iterations=10", "budget-exceeded"),
        ("--max-calls=3", "budget-exceeded"),
        ("--deny=fs", "capability-denied"),
    ],
)
def test_a0s_budgets_stop_its_program(option, trap):
    done = run_ferrule("run", option, EXAMPLES / "a0.fe")
    assert (done.returncode, trap in done.stderr) == (101, True)
