"""« and » mark what the request should find."""

import os
from textwrap import dedent

import pytest

from ferrule.ide.call_hierarchy import incoming_calls, outgoing_calls, routine_at
from ferrule.ide.definition import definitions, type_definitions
from ferrule.ide.highlights import highlights
from ferrule.ide.occurrences import occurrence_at
from ferrule.ide.references import references
from tests.support import FOLDER
from tests.support.ide import at_cursor, marked, unmarked


def check(find, main, others=None):
    others = others or {}
    found, cursor = at_cursor(unmarked(main), {n: unmarked(text) for n, text in others.items()})
    places = find(found.workspace, cursor)
    assert len(places) == sum(text.count("«") for text in [main, *others.values()])
    for name, text in {"main.fe": main.replace("$0", ""), **others}.items():
        spans = [span for file, span in places if file == os.path.join(FOLDER, name)]
        assert marked(dedent(unmarked(text)), spans) == dedent(text)


def definition(_, cursor):
    return [(each.file, each.name) for each in definitions(cursor)]


def type_definition(_, cursor):
    return [(each.file, each.name) for each in type_definitions(cursor)]


def mentions(workspace, cursor):
    return [
        (item.file, (item.start + each.name.start, item.start + each.name.end))
        for item, each in references(workspace, occurrence_at(cursor).target)
    ]


def highlighted(_, cursor):
    return [(cursor.item.file, each[:2]) for each in highlights(cursor)]


@pytest.mark.parametrize(
    "program",
    [
        "function f(a: i32) { const «a» = a; $0a; }",
        "function f(«a»: i32) { const a = a$0; }",
        "function f() { $0g(); }\nfunction «g»() {}",
        "function f<«T»>(a: $0T) {}",
        "type S = «A» | B;\nfunction f(s: S) { match s { S.$0A -> {} _ -> {} } }",
        "type P = { «x»: i32 };\nfunction f(«x»: i32) -> P { return P { $0x }; }",
        "type P = { «x»: i32 };\nfunction f(p: P) { const { $0x } = p; }",
        "function g() -> { «n»: i32 } { return { n: 1 }; }\nfunction f() { g().$0n; }",
        "function f() { const r = { «n»: 1 }; r.$0n; }",
        "error «Lost»;\ndomain D = $0Lost;",
        "type P = {};\nconst P.«ONE» = 1;\nconst X = P.$0ONE;",
        "function f(«p»: i32) {\n  if $0p >\n",
        "function f() { $0nothing; }",
    ],
)
def test_definition(program):
    check(definition, program)


def test_definition_in_other_files():
    check(definition, "import a { f as g };\nconst X = $0g;", {"a.fe": "pub function «f»() {}"})
    check(definition, "import a;\nconst X = $0a.N;", {"a.fe": "«»pub const N = 1;"})
    check(definition, "import $0a { N };", {"a.fe": "«»pub const N = 1;"})


@pytest.mark.parametrize(
    ("body", "expected"), [('$0println("")', "println"), ("$0None", "None"), ('"".$0len', "String")]
)
def test_definition_in_std(body, expected):
    found, cursor = at_cursor(f"function f() {{ {body}; }}")
    [(file, (start, end), _)] = definitions(cursor)
    assert found.workspace.document_at(file).text[start:end] == expected


@pytest.mark.parametrize(
    "program",
    [
        "type «P» = {};\nfunction f(p: View<P?>) { $0p; }",
        "type «P» = {};\nerror «E»;\nfunction $0f() -> P error E { return err E; }",
        "type «S» = A | B;\nconst X = $0A;",
        "type «S» = A | B;\ntype P = { s: S };\nfunction f(p: P) { p.$0s; }",
        "function f<«T»>(t: T) { const $0u = t; }",
    ],
)
def test_type_definition(program):
    check(type_definition, program)


def test_references_follow_aliases_reexports_and_paths():
    check(
        mentions,
        "import b { «h» as «k» };\nimport a;\nfunction m() { «$0k»(); a.«f»(); const k = 1; k; }",
        {"a.fe": "pub function «f»() { «f»(); } // f", "b.fe": "pub import a { «f» as «h» };"},
    )


def test_references_reach_a_field_whose_type_is_never_named():
    check(
        mentions,
        "import b { make };\nconst X = make().«$0x»;\ntype Q = { x: i32 };",
        {
            "a.fe": "pub type P = { «x»: i32 };",
            "b.fe": "import a { P };\npub function make() -> P { return { «x»: 1 }; }",
        },
    )


@pytest.mark.parametrize(
    "program",
    [
        "type S = A { n: i32 } | B { n: i32 };\n"
        "function f(s: S) { match s { A { «n» } | B { n: «n» } -> «$0n»; } }",
        "error «E»;\nfunction f() error «$0E» { return err «E»; }",
        "«function» f() -> i32 { if true { «$0return» 1; } const g = function() { return; }; «2» }",
        'function g() error E {}\nerror E;\n«$0function» f() error E { «check» g(); «panic»(""); }',
        "function f() { «while» true { for i in 0..1 { break; } «$0continue»; «break»; } }",
    ],
)
def test_highlights(program):
    check(highlighted, program)


def test_highlights_tell_writes_from_reads():
    _, cursor = at_cursor(
        "function g(inout n: i32) {}\nfunction f() { var $0a = 1; a = a; g(inout a); }"
    )
    assert [each.kind for each in highlights(cursor)] == ["write", "write", "read", "write"]


@pytest.mark.parametrize(
    ("statement", "kinds"),
    [
        ("$0xs.push(1);", "write"),
        ("const n = $0xs.len;", "read"),
        ("const copy = $0xs.clone();", "read"),
        ("fill($0row);", "write"),
        ("fill($0row[0..1]);", "write"),
        ("const view: View<mut i32> = ($0row);", "write"),
        ("show($0row);", "read"),
        ("$0row[row[0]] = 1;", "write read"),
        ("const f = function() { $0row[0] = 1; };", "write"),
        ("defer $0xs.push(1);", "write"),
        ("return; $0xs.push(1);", "write"),
        ("$0row[0] += 1;", "write"),
        ("$0row[0] = lost;", "write"),
        ("$0fixed = 2;", "write"),
    ],
)
def test_highlights_mark_all_that_may_change_a_variable(statement, kinds):
    _, cursor = at_cursor(
        "import std.collections { Vec };\n"
        "function fill(v: View<mut i32>) {}\nfunction show(v: View<i32>) {}\n"
        f"function f(inout xs: Vec<i32>, fixed: i32) {{ var row = [1, 2]; {statement} }}"
    )
    assert [each.kind for each in highlights(cursor)][1:] == kinds.split()


def test_a_method_that_changes_a_field_writes_to_it():
    _, cursor = at_cursor(
        "import std.collections { Vec };\n"
        "type Bag = { $0items: Vec<i32> };\n"
        "function f(inout bag: Bag) -> i64 { bag.items.push(1); return bag.items.len; }"
    )
    assert [each.kind for each in highlights(cursor)] == ["text", "write", "read"]


def test_call_hierarchy():
    found, cursor = at_cursor(
        """
        import a { leaf };
        function $0middle() { leaf(); const f = function() { leaf(); }; middle(); }
        test "it works" { middle(); }
        const HANDLER = middle;
        """,
        {"a.fe": "pub function leaf() {}"},
    )

    def counts(calls):
        return {routine.entry.name: len(names) for routine, names in calls.items()}

    middle = routine_at(cursor)
    assert counts(outgoing_calls(middle)) == {"leaf": 2, "middle": 1}
    callers = incoming_calls(found.workspace, middle)
    assert counts(callers) == {"middle": 1, "it works": 1, "HANDLER": 1}
    leaf = next(iter(outgoing_calls(middle)))
    assert counts(incoming_calls(found.workspace, leaf)) == {"middle": 2}
