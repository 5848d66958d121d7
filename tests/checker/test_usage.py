"""The usage pass: events in the order in which they run, and what they may change."""

import pytest

from ferrule.semantic.model.aliasing import ANY_WAY, VIEWS
from ferrule.semantic.model.places import Place, names_assigned_in
from ferrule.semantic.passes import analysis_of
from ferrule.semantic.usage import walker
from ferrule.semantic.usage.events import Kind
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast
from tests.support import fixture

PRELUDE = """
import std.collections { Vec };
type Row = { cells: Array<i32, 2>, next: i32? };
type Hook = { run: () -> Unit };
error Bad {}
function give<T>(value: T) {}
function lend(view: View<mut i32>?) {}
function hand(hooks: Vec<Hook>) {}
function pass(f: () -> Unit) {}
function bump(inout n: i32) {}
function fill(view: View<mut i32>) {}
function risky() -> i32 error Bad { return 1; }
"""


def analysed(parameters, body):
    made = fixture(f"{PRELUDE}function f({parameters}) error Bad {{ {body} }}")
    assert set(made.codes()) <= {"unused-binding"}
    return analysis_of(made.document.module.items[-1])


def events(parameters, body):
    analysis = analysed(parameters, body)
    words = []
    for kind, place, *_ in usage_of(analysis).events_in(analysis.parsed.declarations[0].body):
        path = [".".join([place.root.name, *place.path])] if place else []
        words.append(" ".join([kind.name.lower(), *path]))
    return ", ".join(words)


@pytest.mark.parametrize(
    ("parameters", "body", "expected"),
    [
        ("a: i32, b: i32", "give(a + b); give(a);", "read a, read b, call, move a, call"),
        (
            "inout r: Row, i: i32, n: i32",
            "r.cells[i] = n;",
            "read i, move n, write r.cells.[]",
        ),
        ("inout v: Vec<i32>, n: i32", "v.push(n);", "read n, read v, call, write v"),
        ("inout n: i32", "bump(inout n);", "read n, call, write n"),
        ("v: View<mut i32>", "v[0] = 1;", "write v.*"),
        ("inout r: Row", "fill(r.cells); fill(r.cells[..1]);", "lend r.cells, call, " * 2),
        ("r: Row", "give(r.cells[..1]);", "borrow r.cells, call"),
        ("r: Row", "give(r.clone()); give(r.cells.len);", "read r, call, read r.cells, call"),
        (
            "r: Row?",
            "if r != null { give(r.cells); give(r.value.cells); }",
            "read r, move r.?.cells, call, move r.?.cells, call",
        ),
        (
            "r: Row",
            "match r { { cells: [a, _], .. } where a > 0 -> {} _ -> {} }",
            "read r, declare a, read a, move r.cells.[]",
        ),
        ("inout n: i32", "give(function() { n = 1; });", "write n, capture n, call"),
        (
            "inout n: i32",
            "defer n = 1; check risky();",
            "write n, capture n, call, run_deferred, run_deferred",
        ),
    ],
)
def test_events_come_in_the_order_in_which_they_run(parameters, body, expected):
    assert events(parameters, body) == expected.removesuffix(", ")


@pytest.mark.parametrize(
    ("parameters", "call", "reach"),
    [
        ("r: Row", "give(r)", 0),
        ("v: View<mut i32>?", "lend(v)", VIEWS),
        ("v: View<mut i32>?", "give(v)", 0),
        ("h: Vec<Hook>", "hand(h)", ANY_WAY),
        ("h: Vec<Hook>", "give(h)", 0),
        ("inout v: Vec<Hook>, h: Hook", "v.push(h)", 0),
        ("h: Hook", "h.run()", ANY_WAY),
    ],
)
def test_a_call_reaches_as_far_as_what_it_is_handed(parameters, call, reach):
    usage = usage_of(analysed(parameters, f"{call};"))
    assert [event.reach for event in usage.graph.events if event.kind is Kind.CALL] == [reach]


@pytest.mark.parametrize(
    ("between", "is_same"),
    [
        ("give(c);", True),
        ("n = 1;", False),
        ("if c { bump(inout n); }", False),
        ("if c { n = 1; return; }", True),
        ("while c { give(n); }", True),
        ("while c { n = 1; }", False),
        ("const set = function() { n = 1; }; give(c);", True),
        ("const set = function() { n = 1; }; pass(set);", False),
        ("const set = function() { n = 1; }; give(set);", True),
        ("const get = function() { give(n); }; get();", True),
        ("defer n = 1;", True),
        ("{ defer n = 1; }", False),
    ],
)
def test_a_version_ends_where_something_may_write(between, is_same):
    analysis = analysed("inout n: i32, c: Bool", f"give(n); {between} give(n);")
    usage = usage_of(analysis)
    first, *_, last = [each for each in usage.graph.events if each.kind is Kind.MOVE]
    versions = {usage.version(each.place, each.node) for each in (first, last)}
    assert (len(versions) == 1) == is_same


def test_a_loop_or_a_closure_sees_what_is_written_further_down():
    for inner in ("while c { give(n); n = 1; }", "give(function() { give(n); }); n = 1;"):
        usage = usage_of(analysed("inout n: i32, c: Bool", f"give(n); {inner}"))
        first, second = [each for each in usage.graph.events if each.kind is Kind.MOVE]
        assert usage.version(first.place, first.node) != usage.version(second.place, second.node)


def test_an_array_and_its_view_change_each_other():
    analysis = analysed(
        "", "var a = [1]; var b = [1]; const v: View<mut i32> = a; v[0] = 2; a[0] = 3;"
    )
    usage, (a, b, v) = usage_of(analysis), map(Place, analysis.locals)
    for statement in analysis.parsed.declarations[0].body.statements[-2:]:
        stretch = usage.during(statement)
        assert [usage.may_change(each, stretch) for each in (a, b, v)] == [True, False, True]


def test_narrowings_look_ahead_finds_the_same_writes_by_name():
    analysis = analysed(
        "inout r: Row, inout q: Row, inout n: i32, inout m: i32",
        "(r).next = None; q.cells[0] = m; give(function() { bump(inout (n)); });",
    )
    writes = [each.place for each in usage_of(analysis).graph.events if each.kind is Kind.WRITE]
    names = names_assigned_in(analysis.parsed.declarations[0])
    assert names == {place.root.name for place in writes if place.is_exact} == {"r", "n"}


def test_every_kind_of_expression_and_statement_has_a_rule():
    kinds = {*ast.Expression.__subclasses__(), *ast.Statement.__subclasses__()}
    assert kinds == walker.RULES.keys()
