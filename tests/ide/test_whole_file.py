"""Symbols, tokens, hints, folds, selections and lenses."""

from textwrap import dedent

import pytest

from ferrule.ide.folding import file_folds, item_folds
from ferrule.ide.inlay_hints import item_hints
from ferrule.ide.outline import outline, search
from ferrule.ide.runnables import runnables
from ferrule.ide.selection_ranges import selections
from ferrule.ide.semantic_tokens import item_tokens
from ferrule.project.document import analyse
from ferrule.source.edits import Edit, apply_edits
from tests.support import fixture
from tests.support.ide import SHAPES, at_cursor, marked, unmarked


def test_outline():
    def lines(entries, margin=""):
        for entry in entries:
            yield f"{margin}{entry.kind} {entry.name} {entry.detail}".rstrip()
            yield from lines(entry.children, margin + "  ")

    document = fixture("""
        package a.b;
        type S = A { n: i32 } | B;
        type Id = u64;
        error E { at: i32 }
        const S.FIRST: S = B;
        test "" {}
        function broken(a: i32) { if a
        function f(
          a: i32, // why
        ) -> i32 { return a; }
    """).document
    assert [line for item in document.module.items for line in lines(outline(item.parsed))] == [
        "package a.b",
        "union S",
        "  variant A",
        "    field n i32",
        "  variant B",
        "alias Id u64",
        "record E error",
        "  field at i32",
        "constant S.FIRST S",
        'test "" test',
        "function broken (a: i32)",
        "function f (a: i32) -> i32",
    ]


def test_search_ranks_and_spans_files():
    main = "function read_line() {}\nfunction already() {}\nfunction write() {}"
    workspace = fixture(main, {"a.fe": "type State = Ready | Done;\nfunction read() {}"}).workspace

    def names(query):
        modules = [document.module for document in workspace.documents.values()]
        return [found.entry.name for found in search(modules, query)]

    assert names("read") == ["read", "read_line", "Ready", "already"]
    assert names("rdl") == ["read_line"]
    assert len(names("")) == 7


def tokens(text, names_only=True):
    item = fixture(text).document.module.items[-1]
    return [
        " ".join([item.parsed.text[token.start : token.end], token.type, *token.modifiers])
        for token in item_tokens(analyse(item), names_only)
    ]


def test_tokens_of_names():
    body = "var n = p.x; n = 1; match s { Dot -> {} Circle { radius } -> {} other -> lost; }"
    assert tokens(f"{SHAPES}function f(p: Point, s: Shape) -> Unit {{ {body} }}") == [
        "f function declaration",
        "p parameter declaration readonly",
        "Point struct",
        "s parameter declaration readonly",
        "Shape enum",
        "Unit type defaultLibrary",
        "n variable declaration mutable",
        "p parameter readonly",
        "x property",
        "n variable modification mutable",
        "s parameter readonly",
        "Dot enumMember",
        "Circle enumMember",
        "radius variable declaration readonly",
        "other variable declaration readonly",
    ]


def test_tokens_for_an_editor_without_a_grammar():
    assert tokens('/// é\ntest "é" { const error = 1.5e-3; /* if */ }', names_only=False) == [
        "/// é comment documentation",
        "test keyword",
        '"é" string',
        "const keyword",
        "error variable declaration readonly",
        "1.5e-3 number",
        "/* if */ comment",
    ]


@pytest.mark.parametrize(
    "body",
    [
        "const a«: i32» = 1; var b«: Shape» = Dot; const c: u8 = 1; const _ = 1;",
        "const a = Point { x: 1, y: 2 }; const b = u8(1); const c = lost;",
        "for i«: Char» in ['a'] {}",
        "const [a«: Point», ..] = [p]; const { x, y: b«: i32» } = p;",
        "place(«row:»1, p.x, «is_open:»true);",
        "match s { Dot -> {} _«= Circle | Rect» -> {} }",
        "match u8(1) { 0 -> {} n where n > 9 -> {} rest«= 1..=9» -> {} }",
        "match s { _ -> {} }",
        'const g = function()«effects [io]» { println(""); };',
        "const g = function() -> i32«error E» { return err E; };",
        "const a«: i32» = p.x;\nconst b«: Point» = p\nif",
    ],
)
def test_hints(body):
    head = (
        f"{SHAPES}error E;\nuse error E;\nfunction place(row: i32, at: i32, is_open: Bool) {{}}\n"
    )
    expected = f"function f(p: Point, s: Shape) {{\n{body}\n}}"
    bare = "".join(part.rpartition("»")[2] for part in expected.split("«"))
    item = fixture(head + bare).document.module.items[-1]
    edits = [Edit(at, at, f"«{label}»") for at, label, _, _ in item_hints(analyse(item))]
    assert apply_edits(item.parsed.text, edits) == expected


def test_a_hint_is_inserted_only_where_its_type_can_be_written():
    others = {"a.fe": "type Own = {};\npub function make() -> Own { return {}; }"}
    main = "import a { make };\nfunction f() { const a = [1]; const b = make(); const c = None; }"
    item = fixture(main, others).document.module.items[-1]
    assert [hint.insertion for hint in item_hints(analyse(item))] == [": Array<i32, 1>", "", ""]


def test_folds():
    expected = dedent("""\
        «import a;
        import b;»
        // region: shapes«
        «/// One.
        /// Two.»
        type S =«
          | A
          | B»;
        // endregion»
        function f() {«
          const s = "{"; // a
          // b
          if g(«1,
               2») {«
          »} else { 1 }
        »}
        function unfinished() {
          if true {«
          »}
    """)
    document = fixture(unmarked(expected)).document
    spans = [fold[:2] for fold in file_folds(document.module, document.text)]
    for item in document.module.items:
        spans += [(item.start + f.start, item.start + f.end) for f in item_folds(item.parsed)]
    assert marked(document.text, spans) == expected


def test_selections_grow():
    _, cursor = at_cursor('/// Doc.\nfunction f() { g(1, "a b$0c" ++ d); }')
    assert [cursor.text[start:end] for start, end in selections(cursor)] == [
        "bc",
        "a bc",
        '"a bc"',
        '"a bc" ++ d',
        '1, "a bc" ++ d',
        '(1, "a bc" ++ d)',
        'g(1, "a bc" ++ d)',
        'g(1, "a bc" ++ d);',
        '{ g(1, "a bc" ++ d); }',
        'function f() { g(1, "a bc" ++ d); }',
        cursor.text,
    ]


def test_runnables():
    text = 'function mainly() {}\nfunction P.main() {}\nfunction main() { if\ntest "a" {}'
    assert [each.test for each in runnables(fixture(text).document)] == [None, "a"]


def test_a_union_folds_from_its_own_equals_sign():
    text = "type T = // a = b\n  | A\n  | B;"
    [fold] = item_folds(fixture(text).document.module.items[0].parsed)
    assert text[: fold.start] == "type T ="
