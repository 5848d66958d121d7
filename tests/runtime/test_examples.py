"""The programs in examples/ do what their expected output says, and check without a remark."""

import re

import pytest

from tests.support import ROOT, fixture, run_ferrule

EXAMPLES = ROOT / "examples"
RUNS = {
    "bank": (["bank/src/main.fe"], "data/entries.txt"),
    "calculator": (["calculator.fe"], "data/sums.txt"),
    "json": (["json.fe"], "data/documents.txt"),
    "life": (["life.fe"], None),
    "packets": (["packets.fe"], None),
    "stack_machine": (["stack_machine.fe"], None),
    "vending_machine": (["vending_machine.fe"], None),
    "word_count": (["word_count.fe", "data/harbour.txt", "5"], None),
}
PATHS = ["bank", *sorted(path.name for path in EXAMPLES.glob("*.fe"))]


@pytest.mark.parametrize("name", [path.removesuffix(".fe") for path in PATHS])
def test_output(name):
    arguments, stdin = RUNS[name]
    data = (EXAMPLES / stdin).read_bytes() if stdin else b""
    done = run_ferrule("run", *arguments, cwd=EXAMPLES, stdin=data)
    expected = (EXAMPLES / "expected" / f"{name}.txt").read_text("utf-8")
    assert (done.stdout, done.stderr, done.returncode) == (expected, "", 0)


def test_they_have_no_diagnostics():
    assert run_ferrule("check", "--output-format=json", *PATHS, cwd=EXAMPLES).stdout.strip() == "[]"


def test_their_tests_pass():
    done = run_ferrule("test", *PATHS, cwd=EXAMPLES)
    assert done.returncode == 0
    assert done.stdout.endswith(" passed, 0 failed.\n")


def test_the_manuals_programs_check():
    programs = re.findall(
        r"```ferrule\n(.*?)```", (ROOT / "docs/running.md").read_text("utf-8"), re.S
    )
    assert [fixture(program).codes() for program in programs] == [[], []]
