import os

import pytest

from ferrule.ide.cursor import Cursor
from ferrule.ide.occurrences import occurrences_in
from ferrule.ide.rename.edits import rename
from ferrule.ide.rename.file_moves import edits_for_moves
from ferrule.ide.rename.refusal import Refusal
from ferrule.project.document import analyse
from ferrule.source.edits import apply_edits
from tests.support import FOLDER, fixture
from tests.support.ide import at_cursor
from tests.support.programs import INVENTORY

TYPES = """
type P = { x: i32 };
type S = A { n: i32 } | B { n: i32 } | none;
error E;
"""


def changed(workspace, edits):
    return {
        os.path.relpath(path, FOLDER): apply_edits(workspace.documents[path].text, each)
        for path, each in edits.items()
    }


def renamed(main, new, others=None):
    found, cursor = at_cursor(main, others)
    return changed(found.workspace, rename(found.workspace, cursor, new))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("const $0a = 1; a; { const a = a; a; }", "const y = 1; y; { const a = y; a; }"),
        ('const $0a = "a"; a; // a\n', 'const y = "a"; y; // a\n'),
        ("const $0x = 1; P { x };", "const y = 1; P { x: y };"),
        ("const { $0x } = p; x;", "const { x: y } = p; y;"),
        ("const $0a = 1; ({ y: a });", "const y = 1; ({ y: y });"),
        ("const $0a = 1; ({ y: a, z: 1 });", "const y = 1; ({ y, z: 1 });"),
        (
            "if match s { A { n } | B { n: n } -> $0n; }",
            "if match s { A { n: y } | B { n: y } -> y; }",
        ),
        ("if match r { ok { $0v } -> v; }", "if match r { ok { y } -> y; }"),
        ("if match r { ok { value } -> $0value; }", "if match r { ok { y } -> y; }"),
        ("if match r { ok { value: $0v } -> v; }", "if match r { ok { value: y } -> y; }"),
        ("if match [1] { [...$0rest] -> rest; }", "if match [1] { [...y] -> y; }"),
        ("const $0a = 1; check r with { a };", "const y = 1; check r with { a: y };"),
        (
            "const q = { $0a: 1, b: 2 }; q.a; const { a, b } = q;",
            "const q = { y: 1, b: 2 }; q.y; const { y: a, b } = q;",
        ),
        ("const $0a = 1;\n  if a >\n  a;", "const y = 1;\n  if y >\n  y;"),
    ],
)
def test_in_a_body(before, after):
    program = TYPES + "function f(p: P, s: S, r: Result<i32, E>) error E {\n  %s\n}"
    assert renamed(program % before, "y") == {"main.fe": program % after}


def test_foreign_forms():
    program = 'fn f(o: i32?) {{ let mut {0} = 1; {0} += 1; say "{{{0}}}"; }}'
    assert renamed(program.format("a").replace("a =", "$0a ="), "b") == {
        "main.fe": program.format("b")
    }


def test_every_name_of_a_program_can_be_renamed():
    found = fixture(INVENTORY)
    declared = [
        Cursor(item, item.parsed, each.name.start)
        for item in found.document.module.items
        for each in occurrences_in(analyse(item))
        if each.role == "declaration"
    ]
    assert len(declared) > 30
    for cursor in declared:
        new = "Fresh" if cursor.text[cursor.offset].isupper() else "fresh"
        [text] = changed(found.workspace, rename(found.workspace, cursor, new)).values()
        assert new in text
        assert fixture(text).codes() == []


def test_a_field_through_shorthand():
    program = (
        "type P = { %s: i32 };\nfunction f(x: i32, y: i32) { const { %s } = P { %s }; P { %s }; }"
    )
    assert renamed(program % ("$0x", "x", "x", "x: y"), "y") == {
        "main.fe": program % ("y", "y: x", "y: x", "y")
    }


def test_an_error_is_a_type_and_a_variant():
    program = """\
error {0} {{ at: i32 }}
error Other;
type Both = {0} | Other;
function f() error {0} {{ return err {0} {{ at: 1 }}; }}
function g() {{ if match f() {{ err {0} {{ .. }} -> {{}} }} }}"""
    before = program.format("Lost").replace("Lost", "$0Lost", 1)
    assert renamed(before, "Gone") == {"main.fe": program.format("Gone")}


def test_a_type_with_its_namespace_and_its_parameter():
    assert renamed("type $0P = {};\nconst P.N = 1;\nconst X = P.N;", "Q") == {
        "main.fe": "type Q = {};\nconst Q.N = 1;\nconst X = Q.N;"
    }
    assert renamed("type B<$0T> = { a: T };", "Item") == {"main.fe": "type B<Item> = { a: Item };"}


OTHERS = {
    "a.fe": "pub function f() {}",
    "b.fe": "import a { f as g };\nconst X = g;",
    "c.fe": "import a;\nconst X = a.f;",
}


def test_across_files_aliases_stay():
    assert renamed("import a { f };\nconst X = $0f;", "h", OTHERS) == {
        "main.fe": "import a { h };\nconst X = h;",
        "a.fe": "pub function h() {}",
        "b.fe": "import a { h as g };\nconst X = g;",
        "c.fe": "import a;\nconst X = a.h;",
    }


def test_an_alias_is_renamed_alone():
    assert renamed("import a { f as g };\nconst X = $0g;", "h", OTHERS) == {
        "main.fe": "import a { f as h };\nconst X = h;"
    }
    others = {**OTHERS, "d.fe": "pub import a { f as g };"}
    assert renamed("import d { g };\nconst X = $0g;", "h", others) == {
        "main.fe": "import d { h };\nconst X = h;",
        "d.fe": "pub import a { f as h };",
    }


@pytest.mark.parametrize(
    ("program", "new", "reason"),
    [
        ("function f(a: i32) { const $0b = 1; a + b; }", "a", "the `a` at main.fe:1 would come"),
        ("function f($0a: i32) { const b = 1;\n a + b; }", "b", "main.fe:2"),
        ("function g() {}\nfunction f($0a: i32) { g(); }", "g", "something else"),
        ("function $0g() {}\nfunction f(a: () -> Unit) { g(); }", "a", "something else"),
        ('function $0g(s: String) {}\ntest "" { print(""); }', "print", "something else"),
        ("function $0g() {}\nfunction f() {}", "f", "already defined"),
        ("function f($0a: i32, b: i32) {}", "b", "already defined"),
        ("type P = { $0x: i32, y: i32 };", "y", "already defined"),
        (TYPES + "function f(s: S) { match s { $0o -> {} } }", "none", "something else"),
        (TYPES + "function f(s: S) { match s { $0o -> {} } }", "A", "would be a variant"),
        (
            "type S = $0A | B;\nfunction f(s: S) { match s { B -> {} o -> {} } }",
            "o",
            "something else",
        ),
        ("type S = $0A | B;\ntype T = C | D;\nconst X = C;", "C", "something else"),
        ("type S = $0A | B;\nconst X = None;", "None", "something else"),
        ("type P = {};\nfunction f<$0T>(a: T, b: P) {}", "P", "something else"),
        ("function f($0a: i32) -> i32 { return a - 1; }", "ok", "keyword"),
        ("function $0f() {}", "match", "is a keyword"),
        ("function $0f() {}", "a b", "not a name"),
        ("function $0f() {}", "", "not a name"),
        ("function f($0a: i32) {}", "_", "not a name"),
        ('function f() { $0panic(""); }', "a", "standard library"),
        ("function f(a: $0i32) {}", "a", "standard library"),
        ("function f() { [1].$0len; }", "a", "built in"),
        ("function f() { enumerate([1])[0].$0index; }", "a", "standard library"),
        ("function f() { $0nothing; }", "a", "isn't declared"),
        ("$0function f() {}", "a", "no name here"),
        ("import $0a;", "b", "Rename the file"),
        (
            "type P = { $0x: i32 };\nfunction f() { lost().x; }",
            "y",
            "`x` at main.fe:2 may be a use",
        ),
        ("function $0g() {}\nfunction f() { unsafe { g(); } }", "h", "may be a use"),
    ],
)
def test_refusals(program, new, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(program, new, OTHERS)


def test_a_clash_in_an_importer_is_refused():
    others = {"user.fe": "import main { f };\nfunction g() { f(); }"}
    with pytest.raises(Refusal, match=r"user\.fe:1"):
        renamed("pub function $0f() {}", "g", others)


def test_a_rename_may_mend_an_error_or_hide_what_is_not_used():
    assert renamed("function $0fo() {}\nconst X = foo;", "foo")
    assert renamed("function $0f() {}", "print")
    assert renamed("function f($0a: i32) { a; }", "größe")


def test_moving_files_rewrites_imports():
    workspace = fixture(
        "import a;\nimport lib.x { N };\nconst X = a.f;", {**OTHERS, "lib/x.fe": "pub const N = 1;"}
    ).workspace
    moves = {f"{FOLDER}/a.fe": f"{FOLDER}/deep/z.fe", f"{FOLDER}/lib": f"{FOLDER}/util"}
    assert changed(workspace, edits_for_moves(workspace, moves)) == {
        "main.fe": "import deep.z;\nimport util.x { N };\nconst X = z.f;",
        "b.fe": "import deep.z { f as g };\nconst X = g;",
        "c.fe": "import deep.z;\nconst X = z.f;",
    }
