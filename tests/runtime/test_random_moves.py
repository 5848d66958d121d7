"""Moving, vacating and changing in place never show, in programs that do little else.

Each program shuffles a few `Vec`s and strings among a few places, with statements inside its
operands. The second evaluator, which copies everything, says what it must print.
"""

import random
import re

import pytest

from tests.differential.properties import try_program

ITEMS = """import std.collections { Vec, HashMap };
import std.math;
type S = { v: Vec<i32>, w: Vec<i32>, t: String, n: i32, o: Vec<i32>?, rows: Vec<Vec<i32>> };
error E {}
function one(n: i32) -> Vec<i32> { Vec.from([n]) }
function fresh() -> S {
  const rows = Vec.from([one(4), one(5)]);
  S { v: one(1), w: one(2), t: "é", n: 0, o: Some { value: one(3) }, rows }
}
function put(v: Vec<i32>, n: i32) -> Vec<i32> { var own = v; own.push(n); own }
function spoilt(v: Vec<i32>) -> Vec<i32> { put(v, 7); panic("") }
function spoil(inout v: Vec<i32>) { v = spoilt(v); }
function tried(v: Vec<i32>) -> Vec<i32> error E { ensure v.len != 6 else err E {}; put(v, 8) }
function split(inout s: S, inout v: Vec<i32>) { s.w.push(1); v.push(2); }
function step(s: S) -> S { var own = s; own.v.push(6); own.t = own.t ++ "s"; own }
function risked(s: S) -> S { const own = step(s); assert(own.v.len != 4); own }
function first(s: S, v: Vec<i32>) -> Vec<i32> { put(s.v, i32(v.len)) }
function add(inout v: Vec<i32>, more: Vec<i32>) { v.push(i32(more.len)); v = put(v, 7); }
function both(inout a: Vec<i32>, inout b: Vec<i32>) { a.push(1); b.push(2); }
function grow(inout s: S, old: S) { s.w.push(9); s.v = put(old.w, 7); }
function call(inout v: Vec<i32>, f: () -> Unit effects [io]) effects [io] { v.push(0); f(); }
function show<T>(value: T) effects [io] { println(format("{}", value)); }
"""
# A word in capitals stands for one of its forms. The later forms of each don't nest.
FORMS = {
    "DO": [
        *["PLACE = VEC;", "PLACE.push(KEY);", "add(inout PLACE, VEC);", "RECORD = WHOLE;"] * 2,
        *["{ var x = GET; x.push(1); DO SET }", "{ var x = put(GET, KEY); SET }"] * 2,
        "{ var x = PLACE; x.push(2); DO PLACE = x; }",
        "RECORD.t = TEXT;",
        "grow(inout RECORD, WHOLE);",
        "if KEY == 0 { DO } else { DO }",
        "for _ in 0..2 { DO if KEY == 1 { break; } DO }",
        "match RECORD { S { v: y, n: 0, .. } where VEC.len > 2 -> { DO show(y); } _ -> {} }",
        "match RECORD { S { w: y, .. } -> { PLACE = put(y, 3); } }",
        "{ var x = GET; x.push(1); i = 1 - i; SET }",
        "{ var x = pair[i]; x.push(1); i = 1 - i; pair[i] = x; } show(pair);",
        "{ var x = s.rows.at(0); x.push(1); s.rows.set(1, x); s.rows.set(KEY, x); }",
        "split(inout states[KEY], inout states[KEY].v); show(states);",
        "if match RECORD.o { Some { value } -> { DO RECORD.o = Some { value: put(value, 4) }; } }",
        "const _ = attempt(function() effects [io] { PLACE = spoilt(PLACE); }); show(PLACE);",
        "{ const _ = attempt(function() effects [io] { spoil(inout PLACE); }); show(PLACE); }",
        "{ defer { LOOK }; DO }",
        "{ defer { GLANCE }; DO DO }",
        "{ defer { RECORD.n = 1 - RECORD.n; GLANCE }; DO if v.len == 2 { spoil(inout PLACE); } }",
        "{ var x = WHOLE; defer { show(x.v.len); }; x = step(x); DO x = risked(x); }",
        "{ const next = step(RECORD); GLANCE RECORD = next; }",
        "{ var own = RECORD; own.v.push(1); DO GLANCE RECORD = own; }",
        "{ const old = RECORD; DO show(old.w.len); RECORD.w.push(1); show(old.t); }",
        "{ const old = PLACE; const new = put(old, KEY); DO show(new.len - old.len); }",
        "for at in 0..view.len { view[at].push(KEY); GLANCE } show(pair);",
        "call(inout PLACE, function() effects [io] { show(PLACE); });",
        "both(inout pair[KEY], inout pair[KEY]);",
        *["LOOK", "i = 1 - i;", "RECORD.n = 1 - RECORD.n;", "if s.o != null { s.o.push(5); }"],
    ],
    "VEC": [
        *["put(VEC, KEY)", "put(PLACE, KEY)", "first(WHOLE, VEC)"],
        *["(check tried(VEC) with { at: RECORD.w })", "({ DO VEC })", "GET", "PLACE", "one(0)"],
    ],
    "WHOLE": [
        "step(WHOLE)",
        "(S { v: VEC, w: RECORD.w, t: TEXT, n: 0, o: RECORD.o, rows: RECORD.rows })",
        *["step(RECORD)", "RECORD", "RECORD", "fresh()"],
    ],
    "TEXT": ['TEXT ++ format("{}", VEC.len)', 'format("{}!", RECORD.t)', 'RECORD.t ++ "+"'],
    "KEY": ["({ DO i })", "0", "1", "i", "i", "RECORD.n", "1 - i", "math.min(i, 1)"],
    "GET": ["RECORD.rows.at(KEY)", "table.get_or(KEY, one(0))", "pair[KEY]"],
    "SET": ["RECORD.rows.set(KEY, x);", "table.insert(KEY, x);", "pair[KEY] = x;"],
    "PLACE": ["RECORD.v", "RECORD.v", "RECORD.w", "v", "pair[KEY]", "view[KEY]"],
    "RECORD": ["s", "s", "r"],
    "GLANCE": [
        *["show(RECORD.n);", "show(RECORD.v.len);", "show(RECORD.t.len);", "show(RECORD.w);"],
        *["show(v.is_empty());", "show(table.len);", "show(table.contains_key(KEY));"],
    ],
    "LOOK": ["show(RECORD);", "show(RECORD.v);", "show(v);", "show(pair);", "show(table);"],
}
FLAT_FORMS = {"DO": 4, "VEC": 3, "WHOLE": 4, "TEXT": 2, "KEY": 7}


def program(seed):
    chance = random.Random(seed)
    # Each program leaves some forms out, as one closure or view changes how a variable is held.
    left_out = chance.sample(["attempt", "defer", "call(", "view["], chance.randint(0, 4))

    def filled(text, depth):
        again = {}  # Within one form, a word mostly means the same thing again.

        def form(found):
            word = found[0]
            forms = FORMS[word][-FLAT_FORMS.get(word, 0) :] if depth <= 0 else FORMS[word]
            if word in ("DO", "VEC", "WHOLE", "TEXT") or word not in again or chance.random() < 0.2:
                allowed = [each for each in forms if not any(out in each for out in left_out)]
                again[word] = filled(chance.choice(allowed), depth - 1)
            if word == "GET":
                again["SET"] = written_back(again[word])
            return again[word]

        return re.sub(r"\b[A-Z]{2,}\b", form, text)

    view = "pair" if "view[" not in left_out else "[one(0)]"
    return f"""{ITEMS}
function body(inout s: S, inout v: Vec<i32>) -> i32 error E effects [io] {{
  var r = fresh();
  var i = 0;
  var states = [fresh(), fresh()];
  var pair = [one(1), one(2)];
  var table = HashMap.new<i32, Vec<i32>>();
  const view: View<mut Vec<i32>> = {view};
  {filled("for _ in 0..2 { DO DO } DO DO LOOK show(pair); show(s);", 2)}
  return 0;
}}
function main() effects [io] {{
  var s = fresh();
  var v = one(0);
  show(body(inout s, inout v));
  show(s);
  show(v);
}}"""


def written_back(read):
    if found := re.fullmatch(r"(\w+\.rows)\.at\((.*)\)", read):
        return f"{found[1]}.set({found[2]}, x);"
    if found := re.fullmatch(r"table\.get_or\((.*), one\(0\)\)", read):
        return f"table.insert({found[1]}, x);"
    return f"{read} = x;"


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_both_evaluators_agree(first):
    trials = {seed: try_program(program(seed), False) for seed in range(first, first + 20)}
    assert {seed: each for seed, each in trials.items() if each.outcome == "failed"} == {}
    assert sum(each.outcome == "passed" for each in trials.values()) >= 15
