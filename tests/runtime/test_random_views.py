"""Pinning never shows, in loops over views that overlap, dangle and have snapshots.

The second evaluator, which looks a view's array up at each use, says what each must print.
"""

import random
import re

import pytest

from tests.differential.properties import try_program

ITEMS = """import std.collections { Vec };
type P = { x: i32, row: Array<i32, 3> };
type Q = { x: i32 };
function show<T>(value: T) effects [io] { println(format("{}", value)); }
function put(inout n: i32, value: i32) { n = value; }
function poke(view: View<mut i32>) { view[0] = view[0] + 1; }
"""
# A word in capitals stands for one of its forms.
FORMS = {
    "LOOP": [
        "for i in 0..2 { STEP STEP }",
        "{ var i = 0; while i < i32(ARRAY.len) - 1 { STEP i = i + 1; } }",
        "for x in ARRAY { const i = x & 1; STEP show(x); }",
        "for _ in 0..2 { for i in 0..2 { STEP } SELDOM }",
        "for i in 0..2 { STEP SELDOM STEP }",
    ],
    "STEP": [
        *["ARRAY[INDEX] = ARRAY[INDEX] + i + 1;", "put(inout ARRAY[INDEX], ARRAY[INDEX] + 2);"] * 2,
        *["qs[i].x = qs[1 - i].x + ARRAY[i];", "rows[i][INDEX] = 7;", "show(ARRAY[INDEX]);"],
        "if i == 9 { ARRAY[0] = 0; }",
    ],
    "SELDOM": [
        *["kept = ARRAY;", "poke(ARRAY);", "show(ARRAY);", "grid[0] = grid[1];", "p = old;"],
        *["list.push(4);", "list.pop();", "defer { ARRAY[0] = 5; };", "look();", "old = p;"],
    ],
    "ARRAY": ["a", "a", "b", "b", "plain", "list", "grid[0]"],
    "INDEX": ["i", "i", "0", "1 - i", "i + 1"],
    "VIEW": ["plain", "plain[1..]", "p.row", "grid[0]", "grid[1][..2]", "list", "list[1..]"],
}


def program(seed):
    chance = random.Random(seed)

    def filled(text):
        return re.sub(r"\b[A-Z]{2,}\b", lambda word: filled(chance.choice(FORMS[word[0]])), text)

    return ITEMS + filled("""function main() effects [io] {
  var plain = [1, 2, 3];
  var grid = [plain, plain];
  var p = P { x: 0, row: plain };
  var old = p;
  var list = Vec.from(plain);
  var records = [Q { x: 0 }; 2];
  const a: View<mut i32> = VIEW;
  const b: View<mut i32> = VIEW;
  const qs: View<mut Q> = records;
  const rows: View<mut Array<i32, 3>> = grid;
  var kept: View<i32> = a;
  const look = function() effects [io] { show(a); };
  defer show(format("{} {} {} {} {} {} {}", plain, grid, p, old, list, records, kept));
  LOOP { SELDOM } LOOP { SELDOM } LOOP
}""")


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_both_evaluators_agree(first):
    trials = {seed: try_program(program(seed), False) for seed in range(first, first + 20)}
    assert {seed: each for seed, each in trials.items() if each.outcome == "failed"} == {}
    assert sum(each.outcome == "passed" for each in trials.values()) >= 15
