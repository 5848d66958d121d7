"""What facts cost, in steps, and what they point at."""

import sys

import pytest

from benchmarks.programs import STYLES, program
from ferrule.semantic.passes import analysis_of
from ferrule.semantic.reachability.facts.dry_run import has_nothing_to_find
from tests.support import ROOT, fixture, run_ferrule

EARLY_RETURNS = {
    "one variable": "if n == {k} * 3 {{ return 1; }}",
    "ranges": "if n >= {k}0 && n < {k}5 {{ return 1; }}",
    "two variables": "if n == {k} && m > {k} {{ return 1; }}",
    "constants": "const c{k} = n + {k}; if c{k} == m {{ return 1; }}",
    "versions": "v = m - {k}; if v == {k} {{ return v + 1; }}",
    "fields": "r.y = m; if r.x == {k} {{ return r.y + 1; }}",
    "slices": "const s{k} = xs[{k}..]; if s{k}[0] == n {{ return 1; }}",
}


def early_returns(line, count):
    lines = [line.format(k=k) for k in range(1, count + 1)]
    head = "function f(n: i32, m: i32, inout r: { x: i32, y: i32 }, xs: View<i32>) -> i32 {"
    return "\n".join([head, "var v = m;", *lines, "return v; }"])


def calls_to_check(source):
    checked, count = fixture(source), 0

    def note(*_):
        nonlocal count
        count += 1

    sys.setprofile(note)
    try:
        codes = checked.codes()
    finally:
        sys.setprofile(None)
    assert codes == []
    return count


@pytest.mark.parametrize("line", EARLY_RETURNS.values(), ids=EARLY_RETURNS)
def test_the_work_is_linear_in_the_length(line):
    _, short, long = (calls_to_check(early_returns(line, count)) for count in (5, 80, 240))
    assert long < 4 * short  # Quadratic work would be nine times as much.


def pointed_at(source):
    checked = fixture(source)
    [found] = checked.diagnostics()
    return found.code, [checked.document.text[each.start : each.end] for each in found.related]


def test_one_fact_is_found_among_three_thousand():
    source = early_returns(EARLY_RETURNS["one variable"], 3000)
    repeated = source.replace("return v;", "if n == 4500 { return 2; } return v;")
    assert pointed_at(repeated) == ("ruled-out", ["n == 1500 * 3"])


def test_only_the_facts_that_matter_are_blamed():
    assert pointed_at("""
        function f(a: u8, b: u8, c: u8) {
          if a > 200 || c == 0 { return; }
          if a > 9 || b >= a { return; }
          const twice = b * 2;
          if twice > 16 { return; }
        }
    """) == ("ruled-out", ["a > 9", "b >= a", "b * 2"])


@pytest.mark.parametrize(
    ("body", "blamed"),
    [
        ("if share > 100 {}", ["self <= 100"]),
        ("if n > share && n > 100 && share > 5 && share < 3 {}", ["share > 5", "share < 3"]),
        ("match share { 200 -> {} _ -> {} }", ["self <= 100"]),
        ("share - 101;", ["self <= 100"]),
        ("match n % 3 { 3 -> {} _ -> {} }", ["n % 3"]),
        ("assert(n < 2); match n { k where k > 9 -> {} _ -> {} }", ["n < 2"]),
    ],
)
def test_a_predicate_or_a_subject_is_blamed_where_it_matters(body, blamed):
    source = f"type Percent = u8 where self <= 100; function f(share: Percent, n: u8) {{ {body} }}"
    assert pointed_at(source)[1] == blamed


@pytest.mark.parametrize("style", STYLES)
def test_the_dry_run_clears_everyday_functions(style):
    items = fixture(program(100, style)).document.module.items
    assert all(has_nothing_to_find(analysis_of(item)) for item in items)


def test_ordinary_code_does_not_load_z3(tmp_path):
    (tmp_path / "a.fe").write_text("""
        type Light = | Red | Amber | Green;
        function f(n: u32, age: u8, light: Light, m: u8?, xs: View<u8>, word: String) -> u8 {
          if age > 65 && age < 18 { return 10 / (age - age); }
          if light == Red || word == "stop" || !m.has_value || xs.len == 0 { return 0; }
          match light { Amber -> 1; Green -> 2; }
          match n % 3 { 0 -> 1; 1 -> 2; 2 -> 3; }
          for i in 1..xs.len { if xs[i] < xs[i - 1] && i % 2 == 0 { return xs[i - 1] - xs[i]; } }
          return m.value + xs[xs.len - 1];
        }
    """)
    environment = {"PYTHONPROFILEIMPORTTIME": "1"}
    done = run_ferrule("check", "--jobs=1", "a.fe", cwd=tmp_path, environment=environment)
    assert (done.returncode, done.stdout.count("warning[")) == (0, 1)
    assert "z3" not in done.stderr


def test_slices_and_written_fields_do_not_load_z3(tmp_path):
    (tmp_path / "a.fe").write_text("""
        type Reader = { at: usize, end: usize, errors: u32 };
        function field(inout reader: Reader, bytes: View<u8>) -> u8 {
          if reader.at >= reader.end || reader.end > bytes.len { return 0; }
          const rest = bytes[reader.at..reader.end];
          reader.errors = reader.errors + 1;
          if rest.len < 4 { return rest[0]; }
          const size = usize(rest[1]);
          if rest.len < 2 + size { return 1; }
          const body = rest[2..2 + size];
          reader.at = reader.at + 2 + size;
          for i in 0..body.len { if body[i] == 0 { return body[body.len - 1]; } }
          return match rest[0..2] { [0, second] -> second; [first, _] -> first; };
        }
        function halves(xs: View<u8>) -> u8 {
          if xs.len < 2 { return 0; }
          const middle = xs.len / 2;
          const left = xs[..middle];
          const right = xs[middle..];
          if left.len < right.len && right[0] > left[0] { return right[right.len - 1]; }
          return halves(left) + halves(right);
        }
    """)
    environment = {"PYTHONPROFILEIMPORTTIME": "1"}
    done = run_ferrule("check", "--jobs=1", "a.fe", cwd=tmp_path, environment=environment)
    assert (done.returncode, "warning[" in done.stdout, "z3" in done.stderr) == (0, False, False)


def test_the_examples_do_not_load_z3():
    environment = {"PYTHONPROFILEIMPORTTIME": "1"}
    done = run_ferrule("check", "--jobs=1", "examples", cwd=ROOT, environment=environment)
    assert "ferrule.coverage.witnesses" in done.stderr
    assert (done.returncode, "z3" in done.stderr) == (0, False)
