import pytest

from ferrule.ide import speculative_parse
from ferrule.ide.completion.dispatch import complete
from ferrule.ide.completion.suggestion_list import CUT_LENGTH
from ferrule.ide.signature_help import signature_help
from ferrule.source.edits import Edit, apply_edits
from tests.support import fixture
from tests.support.ide import SHAPES, at_cursor

DECLARATIONS = f"""{SHAPES}
error Lost {{ path: Path }}
error Denied;
domain Failure = Lost | Denied;
/// Measures.
function area(shape: Shape, scale: f64) -> f64 {{ return scale; }}
function bump(inout n: i32) {{}}
function load() -> i32 error Failure {{ return 1; }}
"""
OTHERS = {"geo/lib.fe": "pub function origin() {}\npub type Line = { a: i32 };\nconst HIDDEN = 1;"}


def in_body(body):
    head = "function f(p: Point, s: Shape, o: i32?, cap io: Io) error Failure {"
    return f"{DECLARATIONS}{head}\n  {body}\n}}\n\nfunction last() {{}}\n"


def at_top(line):
    return f"{DECLARATIONS}{line}\n\nfunction last() {{}}\n"


def labels(program):
    found, cursor = at_cursor(program, OTHERS)
    return [each.label for each in complete(found.workspace, cursor).suggestions]


def accepted(program, label):
    """The text after taking a suggestion, without its tab stops."""
    found, cursor = at_cursor(program, OTHERS)
    suggestions = complete(found.workspace, cursor).suggestions
    [chosen] = [each._replace(plain="") for each in suggestions if each.label == label]
    word = Edit(*[cursor.item.start + at for at in cursor.word], chosen.without_tab_stops())
    return apply_edits(found.document.text, [word, *chosen.edits])


@pytest.mark.parametrize(
    ("body", "first"),
    [
        ("p.$0", "x, y, clone, match"),
        ("p.$0\n  area(s, 1.0);", "x, y"),
        ("const a = p.$0\n  const b = 2;", "x, y"),
        ("area(s, p.$0", "x, y"),
        ("if p.$0", "x, y"),
        ("const = ;\n  p.$0", "x, y"),
        ("const = ;\n  area(s, p.x$0", "x"),
        ("const = ;\n  match s {\n    Dot -> {}\n    Ci$0\n  }", "Circle { radius }"),
        ("const = ;\n  match s {\n    Dot -> {}\n    $0\n  }", "Circle { radius }"),
        ("const = ;\n  const a: Shape = $0", "Circle, Rect, Dot, s"),
        ("const q = p\n  area(s, q.$0", "x, y"),
        ("let a = p.$0", "x, y"),
        ("o.$0", "has_value, value"),
        ('"a".$0', "len"),
        ("io.printl$0", "println"),
        ("Shape.$0", "Circle, Rect, Dot"),
        ("area($0", "Circle, Rect, Dot, s"),
        ("s == $0", "Circle, Rect, Dot, s"),
        ("var n = 0;\n  bump($0)", "inout n"),
        ("return err $0", "Lost, Denied"),
        ("check $0", "load"),
        ("map([1], $0)", "function(…)"),
        ("const a: Sh$0 = s;", "Shape"),
        ("const a: View<Po$0", "Point"),
        ("const a: Point = { $0 };", "Point, x, y"),
        ("const a = Point { x: 1, $0", "y"),
        ("const a = Point {\n    x: 1,\n    $0\n  };", "y"),
        ("ret$0", "return"),
        ("if true {} else {}\n  ensure true e$0", "else"),
        ("cons$0 [a] = [1];", "const"),
        ("mat$0ch s { _ -> {} }", "match"),
        ("const a = map([1], function(n: Po$0", "Point"),
        ("const a = map([1], function(n: i32) -> Po$0", "Point"),
        ("for i $0", "in"),
        ("for i in 0..3 { br$0 }", "break"),
        ("if true {}\n  el$0", "else, else if"),
        ("const g = function(a: i32) $0", "error, effects"),
        ("@allow(unused_b$0)", "unused_binding"),
        ("match s { $0 }", "Circle { radius }, Rect { width, height }, Dot, all missing arms"),
        ("match s {\n    $0", "Circle { radius }"),
        ("match p {\n    $0", "Point { x, y }, _"),
        ("match p.x {\n    $0", "_"),
        ("match s {\n    $0\n    Circle { .. } -> {}\n  }", "Rect { width, height }, Dot"),
        ("match s {\n    Circle { .. } -> {}\n    Shape.$0\n  }", "Rect { width, height }, Dot"),
        ("match s {\n    Circle { .. } | $0\n  }", "Rect { .. }, Dot"),
        ("match s {\n    Rect { width, $0 }\n  }", "height, .."),
        ("match s {\n    Rect { .. } $0\n  }", "where"),
        ("match s {\n    Rect { width, .. } where wi$0\n  }", "width"),
        ("const radius = 1;\n  match s { Ci$0 }", "Circle { radius: radius2 }"),
        ("match load() {\n    ok { v } -> {}\n    $0\n  }", "err { error }"),
        ("match load() { err { error: Lost { .. } } -> {} err { error: $0 } -> {} }", "Denied"),
        ("match load() {\n    err $0\n  }", "Lost { path }, Denied {}"),
        ("match u8(1) { n where n < 9 -> {} 10..=255 -> {} $0 }", "9"),
        ("if match o { $0 }", "Some { value }, None"),
        ("const So$0 = o else { return; };", "Some { value }"),
    ],
)
def test_what_comes_first_in_a_body(body, first):
    assert (", ".join(labels(in_body(body))) + ", ").startswith(first + ", ")


@pytest.mark.parametrize(
    ("line", "first"),
    [
        ("fu$0", "function"),
        ("pub t$0", "type"),
        ("import $0", "geo"),
        ("import geo.$0", "lib"),
        ("type B = View<Array<Boo$0", "Bool"),
        ("type B = Array<Arr$0", "Array"),
        ("const SIZE = 3;\ntype B = Array<u8, $0", "SIZE"),
        ("function g() with cap io: Io, $0", "cap io: Io, cap fs: Fs"),
        ("import std.te$0", "text"),
        ("import std.math { sq$0 };", "sqrt"),
        ("import std.collections { Vec };\nconst X = Vec.ne$0", "new"),
        ("import std.collections { Vec };\nfunction g(v: Vec<i32>) { v.pu$0 }", "push"),
        ("const X = sqr$0", "sqrt"),
        ("const X = math$0", "math"),
        ("import geo.lib { Line, $0", "origin"),
        ("import geo.lib { Line $0 };", "as"),
        ("function g($0", "inout, cap, cap io: Io"),
        ("function g<Item>(a: $0", "Item, Shape"),
        ("function g(cap a: $0) {}", "Io"),
        ("function g() -> i32 error Lost $0 {}", "effects, with, where"),
        ("function g() error $0 {}", "Lost, Denied, Failure"),
        ("function g() effects [io, $0] {}", "fs"),
        ("import geo.lib;\nconst X = lib.$0", "Line, origin"),
        ("import geo.lib;\nconst X: lib.$0", "Line"),
        ("const Point.ZERO = 0;\nconst X = Point.$0", "ZERO"),
    ],
)
def test_what_comes_first_at_the_top(line, first):
    assert (", ".join(labels(at_top(line))) + ", ").startswith(first + ", ")


@pytest.mark.parametrize(
    "body", ['"p.$0"', '"p.$0', 'f("a,$0', "// p.$0", "/* $0 */", "'$0'", "1.$0", "const $0"]
)
def test_nothing_fits(body):
    assert labels(in_body(body)) == []


def test_only_what_is_in_scope():
    found = labels(in_body("{ const gone = 1; }\n  const here = 1;\n  $0\n  const later = 1;"))
    assert {"here", "last", "println"} <= set(found)
    assert not {"gone", "later", "break", "origin"} & set(found)
    assert "HIDDEN" not in labels(in_body("HIDD$0"))


def test_a_variant_of_two_types_is_qualified():
    assert labels("type A = X | Y;\ntype B = X | Z;\nconst C = X$0")[:2] == ["A.X", "B.X"]


@pytest.mark.parametrize(
    ("before", "label", "after"),
    [
        ("are$0", "area", "area(shape, scale)"),
        ("are$0(s, 1.0);", "area", "area(s, 1.0);"),
        ("bu$0", "bump", "bump(inout n)"),
        ("map([1], bu$0);", "bump", "map([1], bump);"),
        ("Cir$0", "Circle", "Circle { radius: radius }"),
        ("const a: Res$0", "Result", "const a: Result<T, E>"),
        ("match s { Do$0 }", "Dot", "match s { Dot -> ; }"),
        ("match s { Do$0 -> {} }", "Dot", "match s { Dot -> {} }"),
        ("match s { R$0 { .. } -> {} }", "Rect { width, height }", "match s { Rect { .. } -> {} }"),
        ("load().ch$0;", "check", "check load();"),
        ('"$1\\\\".ret$0', "return", 'return "$1\\\\";'),
        ("area(\n    s, 1.0\n  ).ret$0", "return", "return area(\n  s, 1.0\n);"),
        ("(p.x > 1).n$0", "not", "!(p.x > 1)"),
        ("p.x > p.y.n$0", "not", "!(p.x > p.y)"),
        ("p.x > 1 && o.has_value.n$0", "not", "p.x > 1 && !o.has_value"),
        ("p.x > 1.i$0", "if", "if p.x > 1 {\n\t\n}"),
        ("!o.has_value.wh$0", "while", "while !o.has_value {\n\t\n}"),
        ("true && p.x > -p.y.i$0", "if", "if true && p.x > -p.y {\n\t\n}"),
        ("0..p.x.fo$0", "for", "for item in 0..p.x {\n\t\n}"),
        ("p.x + p.y * 2.con$0", "const", "const name = p.x + p.y * 2;"),
        ("check load().va$0", "var", "var name = check load();"),
        ("1 + load().ch$0", "check", "1 + check load()"),
        (
            "const a = p.x + p.y.ma$0;",
            "match",
            'const a = match p.x + p.y {\n\t_ -> panic("todo");\n};',
        ),
    ],
)
def test_what_is_inserted(before, label, after):
    assert accepted(in_body(before), label) == in_body(after)


@pytest.mark.parametrize(
    "value", ["s", "o", "load()", "p", "p.x", "true", '"a"', "[1][..]", "Circle { radius: 1.0 }"]
)
def test_postfix_match_writes_a_whole_match(value):
    text = accepted(in_body(f"{value}.mat$0"), "match")
    assert 'panic("todo")' in text
    assert fixture(text).codes() == []


@pytest.mark.parametrize(
    "top",
    ["", "package a;\n", "// A file.\n\n", "import geo.lib { Line };\n", "import geo.lib; // x\n"],
)
def test_an_unimported_name_brings_its_import(top):
    text = accepted(top + "/// Doc.\nfunction f() { orig$0; }", "origin")
    assert "/// Doc.\nfunction f() { origin(); }" in text
    assert fixture(text, OTHERS).codes() == []


def test_a_long_list_is_cut_and_narrows_as_one_types():
    functions = "".join(f"function name_{n}() {{}}\n" for n in range(500))
    found, cursor = at_cursor(functions + "function f() { nam$0 }")
    suggestions, is_incomplete = complete(found.workspace, cursor)
    assert (len(suggestions), is_incomplete) == (CUT_LENGTH, True)
    fitting = labels(functions + "function last() -> u8 { return 1; }\nconst X: u8 = $0")
    assert (len(fitting), "last" in fitting[:2]) == (CUT_LENGTH, True)
    assert labels(functions + "function f() { name_499$0 }") == ["name_499"]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("area($0", "area(«shape: Shape», scale: f64) -> f64"),
        ("const = ;\n  area(s, $0", "area(shape: Shape, «scale: f64») -> f64"),
        ("const = ;\n  area(s, $0);", "area(shape: Shape, «scale: f64») -> f64"),
        ("area(s$0, 1.0);", "area(«shape: Shape», scale: f64) -> f64"),
        ("area(s, $0\n  return;", "area(shape: Shape, «scale: f64») -> f64"),
        ("area(s,\n    $0\n  );", "area(shape: Shape, «scale: f64») -> f64"),
        ("area([s, s][0], f64(1)$0);", "area(shape: Shape, «scale: f64») -> f64"),
        ("area(s, 1.0, $0);", "area(shape: Shape, scale: f64) -> f64"),
        ('io.println("a, $0");', "Io.println(«text: String») effects [io]"),
        ('format("", 1, 2$0);', "format(template: String, «values…») -> String"),
        ("area(s, f64($0", "f64(«value») -> f64"),
        ("const g = area;\n  g(s, $0)", "g(Shape, «f64») -> f64"),
        ("area(Rect { height: 1.0, $0 }, 1.0);", "Rect { «width: f64», height: f64 }"),
        ("match s { Rect { height$0, .. } -> {} }", "Rect { width: f64, «height: f64» }"),
        ("const a: Result<i32, $0", "Result<T, «E»>"),
        ("area(s, 1.0)$0;", None),
        ("are$0a(s, 1.0);", None),
        ("map([1], function(n: i32) { $0 });", None),
    ],
)
def test_signature_help(body, expected):
    found = signature_help(at_cursor(in_body(body))[1])
    if found is not None:
        header, active, _ = found
        entries = [f"«{each}»" if n == active else each for n, each in enumerate(header.entries)]
        found = header._replace(entries=entries).on_one_line()
    assert found == expected


@pytest.mark.parametrize("above", ["if near > {", "while (near {\n  var = [1, 2;", "near +"])
def test_broken_lines_above_cost_completion_no_repair(above, monkeypatch):
    def parse_and_note(text):
        trials.append(parse_item(text))
        return trials[-1]

    trials, parse_item = [], speculative_parse.parse_item
    monkeypatch.setattr(speculative_parse, "parse_item", parse_and_note)
    text = f"function f() {{\n  const near = 1\n  {above}\n  const far = g(ne$0\n}}\n"
    assert labels(text)[0] == "near"
    assert [each.is_repaired for each in trials] == [False]
