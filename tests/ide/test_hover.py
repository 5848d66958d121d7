import pytest

from ferrule.ide.hover import hover
from ferrule.ide.markup import as_markdown, as_plain_text
from tests.support.ide import SHAPES, at_cursor


def shown(main, others=None):
    found = hover(at_cursor(main, others)[1])
    return found and as_plain_text(found.blocks).split("\n\n")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("const $0n = 1;", ["const n: i32"]),
        ("var n: u8 = 1; n$0 = 2;", ["var n: u8"]),
        ("$0p;", ["p: Point"]),
        ("p.$0x;", ["x: i32"]),
        ("for $0i in [1.5] {}", ["i: f64"]),
        ("const r = { a: true }; r.$0a;", ["a: Bool"]),
        (
            "const q: $0Point = p;",
            [
                "type Point = { x: i32, y: i32 }",
                "Point copies, as nothing in it moves and it is small (8 bytes).",
            ],
        ),
        ("$0Circle { radius: 1.0 };", ["Shape.Circle { radius: f64 }", "A round one."]),
        ("Circle { $0radius: 1.0 };", ["radius: f64", "From the centre to the edge."]),
        (
            "if match s { Circle { $0radius } -> {} }",
            ["radius: f64", "From the centre to the edge."],
        ),
        ("if match s { Rect { width, .$0. } -> {} }", ["Skips:", "{ height: f64 }"]),
        ("const n: u8 = $00xF0;", ["u8", "240 = 0xF0 = 0b1111_0000"]),
        ("const n: i8 = -$02;", ["i8", "-2 = 0xFE = 0b1111_1110"]),
        ("'$0é';", ["Char", "U+00E9"]),
        ("p.x $0< p.y;", ["Bool"]),
        (
            "[1].$0len;",
            ["len: usize", "The number of elements. Of a `String`, the number of bytes."],
        ),
        ("p.$0clone();", ["clone() -> Point", "A copy of the value."]),
        ("while true { $0break; }", ["Leaves the innermost loop."]),
        ("/// Why.\nconst n = 1; $0n;", ["const n: i32", "Why."]),
        ("const n = 1 +\n$0p.", ["p: Point"]),
        ("// br$0eak\n", None),
        ("$0nothing;", None),
        ("  $0  ", None),
    ],
)
def test_in_a_body(body, expected):
    assert shown(f"{SHAPES}function f(p: Point, s: Shape) {{\n{body}\n}}") == expected


def test_a_function_reads_as_written_without_its_comments():
    assert shown("""
        /// Reads.
        @allow(unused_binding)
        pub function $0read(
          path: Path, // where
          inout count: i32,
        ) -> Bool /* yes */
          effects [fs] with cap io: Io { return true; }
    """)[1:] == ["Reads."]
    assert shown("function $0f(\n  a: Path, // x\n) -> Bool with cap io: Io { return true; }") == [
        "function f(a: Path, cap io: Io) -> Bool"
    ]


def test_long_declarations_wrap_and_are_cut():
    variants = " | ".join(f"Variant{n}" for n in range(40))
    text, _ = shown(f"type $0Many = {variants};")
    assert text.startswith("type Many =\n  | Variant0\n")
    assert text.endswith("  | Variant15\n  // and 24 more")


def test_generics_are_filled_in():
    program = """
        type Box<T> = { held: T };
        function first<T>(box: Box<T>) -> T { return box.held; }
        function f(box: Box<u8>) -> u8 { return %s; }
    """
    assert shown(program % "$0first(box)")[1] == "Here, T = u8."
    assert shown(program % "box.$0held") == ["held: u8"]


def test_errors():
    program = """
        error Lost { path: Path }
        error Denied;
        domain Io = Lost | Denied;
        use error Io;
        function load() -> i32 { return ok 1; }
        function f() -> i32 { return %s; }
    """
    assert shown(program % "check $0load()")[1] == "May fail with Io, its file's default error."
    assert shown(program % "$0check load()")[:2] == ["i32", "May return Lost and Denied."]
    assert shown(program % "err $0Denied") == [
        "error Denied",
        "Denied copies, as it is plain data.",
    ]
    assert shown(program.replace("use error Io", "use error $0Io") % "1") == [
        "domain Io = Lost | Denied",
        "Holds Lost and Denied.",
        "Io moves, as its field path holds a String, which owns memory on the heap.",
    ]


def test_a_narrowed_optional():
    program = "function f(x: i32?) -> i32 { if x != null { return $0x; } return 0; }"
    assert shown(program) == ["x: i32", "Declared as i32?, and known to hold a value here."]


def test_other_files():
    others = {"a/b.fe": "// Helpers.\n\n/// The answer.\npub const N = 6 * 7;"}
    expected = ["const N: i32 = 6 * 7", "From b.fe.", "The answer."]
    assert shown("import a.b { N as M };\nconst X = $0M;", others) == expected
    assert shown("import a.b;\nconst X = b.$0N;", others) == expected
    assert shown("import a.$0b { N };", others) == ["b.fe", "Helpers."]


def test_the_languages_own_words():
    assert shown("function f() effects [$0fs] {}")[0] == "effects [fs]"
    assert shown("@allow($0unused_binding)\nfunction f() {}")[0] == "unused_binding"
    assert shown('function f() { $0panic(""); }')[0] == "function panic(message: String) -> Never"


def test_a_string_cannot_close_its_fence():
    found = hover(at_cursor('const $0S = "``` <b>\x1b";')[1])
    assert as_markdown(found.blocks) == '````ferrule\nconst S: String = "``` <b>\\u{1b}"\n````'


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "$0match s { Dot -> {} _ -> {} }",
            ["s: Shape", "Exhaustive: 2 arms cover every Shape."],
        ),
        (
            "$0match s { Dot -> {} Rect { .. } -> {} }",
            ["s: Shape", "Not exhaustive: misses Circle { .. }."],
        ),
        (
            "match s { Dot -> {} $0_ -> {} }",
            ["_: Shape", "Reached by Circle { .. } and Rect { .. }."],
        ),
        (
            "match s { Circle { .. } -> {} Rect { .. } -> {} other -> $0other; }",
            ["other: Shape", "Reached by Dot."],
        ),
        (
            "match s { Circle { .. } -> {} other -> { const copy = other; $0copy; } }",
            ["const copy: Shape", "Narrowed to Rect and Dot."],
        ),
        (
            "match n { a where a < 18 -> {} 100 -> {} $0_ -> {} }",
            ["_: u8", "Reached by 18..=99 and 101..=255."],
        ),
        ("match n { 0..=255 -> {} $0_ -> {} }", ["_: u8", "No value gets here."]),
        (
            "match o { Some { value: 0 } -> {} Some { $0value } -> {} }",
            ["value: u8", "Reached by 1..=255."],
        ),
        ("match o { Some { $0value } -> {} }", ["value: u8"]),
        ("match (Some { value: 'a' }) { Some { $0value } -> {} }", ["value: Char"]),
        ("match [s] { [$0first] -> {} }", ["first: Shape"]),
        ('match "a" { "a" -> {} $0_ -> {} }', ["_: String"]),
        ("match s {\nDot -> {}\n$0_", ["_: Shape", "Reached by Circle { .. } and Rect { .. }."]),
    ],
)
def test_coverage(body, expected):
    assert shown(f"{SHAPES}function f(s: Shape, n: u8, o: u8?) {{\n{body}\n}}") == expected


def test_a_backtick_in_a_missing_pattern_stays_in_its_span():
    program = """function f(r: { a: String, b: Bool }) {
        $0match r { { a: "`*x*", b: true } -> {} { a, b } where a != "`*x*" -> {} }
    }"""
    assert '`` { a: "`*x*", b: false } ``' in as_markdown(hover(at_cursor(program)[1]).blocks)


FACTS = """
type Percent = u8 where self <= 100;
type Light = | Red | Amber | Green;
type Guest = | Person { age: u8 } | Dog;
function f(n: u8, m: u8, light: Light, guest: Guest, p: { x: i8 }, xs: View<u8>) {
"""


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("if n <= 10 { $0n; }", ["n: u8, here 0..=10"]),
        (
            "const share = Percent(n); if share > 50 { $0share; }",
            ["const share: Percent, here 51..=100"],
        ),
        ("if $0n <= 10 { n; }", ["n: u8"]),
        ("if n == 5 || n > 200 { return; } $0n;", ["n: u8, here 0..=4 | 6..=200"]),
        ("if m < 4 && n < m { $0n; }", ["n: u8, here 0..=2"]),
        ("if n % 2 == 1 { $0n; }", ["n: u8, here 1..=255"]),
        ("const $0kind = n >> 6;", ["const kind: u8, here 0..=3"]),
        ("const twice = n % 3 * 2; $0twice;", ["const twice: u8, here 0 | 2 | 4"]),
        ("for $0i in 1..4 {}", ["i: i32, here 1..=3"]),
        ("if light != Red { $0light; }", ["light: Light, here Amber | Green"]),
        ("if p.x > 0 { p.$0x; }", ["x: i8, here 1..=127"]),
        ("var v = n; if v < 3 { v = v + 1; $0v; }", ["var v: u8"]),
        ("var v = n; if v < 3 { $0v = 9; }", ["var v: u8"]),
        ("match n { 0 -> {} k -> if k < 9 { $0k; }; }", ["k: u8, here 1..=8"]),
        ("match n % 4 { 0 -> {} $0_ -> {} }", ["_: u8", "Reached by 1..=3."]),
        (
            "match guest { Person { age } where age >= 18 -> {} $0_ -> {} }",
            ["_: Guest", "Reached by Person { age: 0..=17 } and Dog."],
        ),
        (
            "$0match n % 2 { 0 -> {} 1 -> {} }",
            [
                "n % 2: u8",
                "Exhaustive: 2 arms cover every u8 that can get here.",
                "That is because n % 2 can only be 0..=1.",
            ],
        ),
        (
            "if m > 1 || n > 9 { return; } const k = n / 5; $0match k { 0 | 1 -> {} }",
            [
                "k: u8",
                "Exhaustive: 1 arm covers every u8 that can get here.",
                "That is because n > 9 is false and k is n / 5.",
            ],
        ),
    ],
)
def test_what_the_facts_say(body, expected):
    assert shown(f"{FACTS}{body}\n}}") == expected
