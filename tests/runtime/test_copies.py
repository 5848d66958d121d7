"""Counts what is copied, in the programs that `benchmarks/growth.py` times."""

import tracemalloc

import pytest

from benchmarks.growth import cases
from ferrule.runtime import copy_on_write
from ferrule.runtime.library.text import _remembering
from tests.runtime.support import output_of

CASES = cases()
LINE_LENGTH = 63


@pytest.fixture
def copied(monkeypatch):
    """The length of each container that is copied."""
    lengths, duplicate = [], copy_on_write.duplicate

    def counting(container):
        lengths.append(len(container))
        return duplicate(container)

    monkeypatch.setattr(copy_on_write, "duplicate", counting)
    return lengths


@pytest.mark.parametrize("name", [name for name in CASES if not name.startswith("strings.")])
def test_no_collection_is_copied_once_it_has_grown(name, copied):
    assert CASES[name]()(100) in (100, 101)
    assert max(copied, default=0) <= 3


@pytest.mark.parametrize(
    "name", [name for name in CASES if name.startswith("strings.") and "scanned" not in name]
)
def test_a_string_grows_in_place(name):
    """A copy would have the old text and the new in memory at once."""
    run, turns = CASES[name](), 2000
    run(100)  # Python appends in place only in code that has warmed up.
    peaks = []
    for _ in range(3):  # What other threads and finalizers allocate is traced too.
        tracemalloc.start()
        try:
            lines = run(turns)
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
        assert turns <= lines <= turns * 1.02
    assert min(peaks) < 1.6 * turns * LINE_LENGTH


def test_a_remembered_text_is_not_compared_with_an_equal_one():
    class Text(str):
        __hash__ = str.__hash__

        def __eq__(self, other):
            raise AssertionError("this takes as long as the text is")

    chars, first, second = _remembering(list)(None), Text("ab"), Text("ab")
    assert chars(first) == chars(second) == ["a", "b"]
    assert chars(second) is chars(second)


def test_a_value_that_is_still_seen_is_copied_once(copied):
    source = """function main() effects [io] {
      var rows = [[0; 50]; 40];
      const before = rows;
      for i in 0..50 { rows[1][i] = i; }
      print(format("{} {}", before[1][49], rows[1][49]));
    }"""
    assert output_of(source) == "0 49"
    assert copied == [40, 50]


def test_a_part_that_a_function_returns_is_copied_alone(copied):
    source = """type Cell = { n: i32 };
    type Sheet = { cells: Array<Cell, 50>, moves: i32 };
    function find(sheet: Sheet, at: i32) -> Cell? { return Some { value: sheet.cells[at] }; }
    function main() effects [io] {
      var sheet: Sheet = { cells: [{ n: 0 }; 50], moves: 0 };
      const found = find(sheet, 3);
      sheet.cells[3].n = 1;
      print(format("{}", found));
    }"""
    assert output_of(source) == "Some { value: Cell { n: 0 } }"
    assert copied == [1]
