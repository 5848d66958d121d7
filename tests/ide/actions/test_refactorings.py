"""Where a refactoring takes care, and where it must not be offered."""

import pytest

from tests.ide.actions.support import apply, assert_gives, errors_in, titles
from tests.support import fixture

DECLARATIONS = """\
type Shape = | Dot | Line { n: i32 } | Box { n: i32, m: i32 };
error Full {}
function save() error Full {}
function ask() -> Bool effects [io] { return read_char() == 1; }
function bump(inout n: i32) -> Bool { n = n + 1; return false; }
"""
SIGNATURE = "function f(s: Shape, o: i32?, n: i32, b: u8) error Full effects [io]"


def in_function(body):
    return f"{DECLARATIONS}{SIGNATURE} {{ {body} }}\n"


@pytest.mark.parametrize(
    ("title", "before", "after"),
    [
        (
            "Expand",
            "match b { 0..10 -> {}; $0k where k % 2 == 0 -> assert(k > 1); _ -> {}; }",
            "match b { 0..10 -> {}; k as 10..=255 where k % 2 == 0 -> assert(k > 1); _ -> {}; }",
        ),
        (
            "Expand",
            "match o { Some { value: 0 } | None -> {}; $0unread -> {}; }",
            "match o { Some { value: 0 } | None -> {}; Some { .. } -> {}; }",
        ),
        (
            "Expand",
            "match (Some { value: s }) { Some { value: Dot } -> {}; Some { $0x } -> {}; _ -> {}; }",
            "match (Some { value: s }) { Some { value: Dot } -> {}; "
            "Some { value: Line { .. } | Box { .. } } -> {}; _ -> {}; }",
        ),
        (
            "Merge",
            "match s { Line { n } -> print_i32(n); Dot -> {}; $0Box { n, .. } -> print_i32( n ); }",
            "match s { Line { n } | Box { n, .. } -> print_i32(n); Dot -> {}; }",
        ),
        (
            "Merge",
            "match n { 1 -> return; $02 -> {}; _ -> {}; }",
            "match n { 1 -> return; _ -> {}; }",
        ),
        (
            "Merge",
            "match o { $0Some { x } where x > 5 -> {}; Some { x } where ask() -> {}; _ -> 0; }",
            "match o { Some { x } where x > 5 || ask() -> {}; _ -> 0; }",
        ),
        (
            "Split",
            "match s { $0Box { n: k as (1 | 2), .. } where ask() -> assert(k > 1); _ -> {}; }",
            "match s { Box { n: k as 1, .. } where ask() -> assert(k > 1); "
            "Box { n: k as 2, .. } where ask() -> assert(k > 1); _ -> {}; }",
        ),
    ],
)
def test_arms_on_one_line_stay_on_it(title, before, after):
    assert_gives(title, in_function(before), in_function(after))


@pytest.mark.parametrize(
    ("chain", "arms"),
    [
        (
            "if n < 0 { 1 } else if 0 == n { 2 } else if n > 0 && n <= 9 { 3 } else { 4 }",
            "_ where n < 0 -> 1; 0 -> 2; 1..=9 -> 3; _ -> 4;",
        ),
        (
            "if n % 3 == 0 { 1 } else if n % 3 == -1 || n % 3 == 1 { 2 } else { 3 }",
            "0 -> 1; -1 | 1 -> 2; _ -> 3;",
        ),
        (
            "if b > 200 { 1 } else if 100 <= b && ask() { 2 } else { 3 }",
            "201..=255 -> 1; 100..=255 where ask() -> 2; _ -> 3;",
        ),
        (
            "if match s { Line { n } -> { n } } else if s == (Box { n: 1, m: 2 }) { 2 } else { 3 }",
            "Line { n } -> n; Box { n: 1, m: 2 } -> 2; _ -> 3;",
        ),
        (
            "if o == null { 0 } else if o > 1 { o } else { o + 1 }",
            "null -> 0; o where o > 1 -> o; o -> o + 1;",
        ),
    ],
)
def test_conditions_become_patterns(chain, arms):
    text = apply("Convert the chain", in_function(f"const _ = $0{chain};"))["main.fe"]
    assert f"{{ {arms} }}; }}" in " ".join(text.split())


@pytest.mark.parametrize(
    ("title", "body"),
    [
        # The bounds of the type say nothing, and strings have no list.
        ("Expand", "match n { $0_ -> {}; }"),
        ("Expand", 'match "a" { "b" -> {}; $0_ -> {}; }'),
        # 5 would go to another arm.
        ("Merge", 'match n { $01 -> return; 2..9 -> {}; 5..20 -> return; _ -> panic(""); }'),
        # One `n` is the field, and the other the parameter.
        ("Merge", "match s { $0Line { n } -> print_i32(n); Dot -> print_i32(n); _ -> {}; }"),
        # The guard would be asked once where it was asked twice, or the other way round.
        ("Merge", "match n { $00..5 where ask() -> {}; 3..9 where ask() -> {}; _ -> return; }"),
        ("Split", "match n { $00..5 | 3..9 where ask() -> {}; _ -> {}; }"),
        ("Split", "match s { $0Box { n: k, .. } | Box { m: k, .. } where k > 0 -> {}; _ -> {}; }"),
        (
            "Convert to `if match`",
            "$0match o { Some { x } where x > 0 -> {}; y -> print_i32(y.value); }",
        ),
        # The pattern's `n` would hide the parameter.
        ("Convert to `const", "$0if match s { Line { n } -> {} } else { return; } print_i32(n);"),
        (
            "Convert to `const",
            "$0if match o { Some { x } -> { defer ask(); } } else { return; } ask();",
        ),
        ("Convert to `const", "$0if match o { Some { x } where x > 0 -> {} } else { return; }"),
        ("Convert to `const", "$0if match o { Some { x } -> { print_i32(x); } } ask();"),
        # A dropped result would come to be returned.
        ("Convert to `match`", "$0if match o { Some { .. } -> { save() } }"),
        # The value may change between two conditions.
        ("Convert the chain", "var v = n; $0if v == 1 && bump(inout v) {} else if v == 2 {}"),
        ("Convert the chain", "$0if read_char() == 1 {} else if read_char() == 2 {}"),
        ("Convert the chain", "$0if n == 1 {} else if b == 2 {}"),
        # The division would trap before the question is asked.
        ("Convert the chain", "$0if i32(ask()) == 1 / n {} else if 1 / n == 2 {}"),
        # After the `match`, nothing would say that `o` isn't `None`.
        (
            "Convert the chain",
            '$0if o == null { return; } else if o == 1 {} println(format("{}", o));',
        ),
    ],
)
def test_not_offered(title, body):
    assert not errors_in(fixture(in_function(body)))
    assert not [each for each in titles(in_function(body)) if each.startswith(title)]


@pytest.mark.parametrize(
    ("subject", "test", "is_offered"),
    [
        ("row[0]", "poke(view)", False),
        ("holder.cells[0]", "poke(view)", False),
        ("view[0]", "poke(row)", False),
        ("count", "tick()", False),
        ("row[0]", "is_odd(count)", True),
        ("count", "poke(view)", True),
    ],
)
def test_a_chain_stays_where_a_condition_may_change_its_value(subject, test, is_offered):
    program = f"""
        type Holder = {{ cells: View<mut i32> }};
        function poke(cells: View<mut i32>) -> Bool {{ cells[0] = 2; return false; }}
        function is_odd(n: i32) -> Bool {{ return n % 2 == 1; }}
        function f(holder: Holder) {{
          var row = [1, 2];
          var count = 1;
          const view: View<mut i32> = row;
          const tick = function() -> Bool {{ count = 2; return false; }};
          $0if {subject} == 1 && {test} {{}} else if {subject} == 2 {{}}
        }}
    """
    assert not errors_in(fixture(program))
    assert ("Convert the chain to `match`" in titles(program)) == is_offered


def test_no_else_swallows_a_gap():
    body = "$0match s { Line { n } -> print_i32(n); Dot -> {}; }"
    assert titles(in_function(body)) == ["Add missing arms"]


def test_code_that_was_only_guessed_at_is_not_moved():
    assert titles(in_function("$0match o { Some { x } -> print_i32(x +); None -> {}; }")) == []


def test_another_language_is_only_rewritten():
    body = "$0match o { Some(x) => print_i32(x), None => {} }"
    assert not [title for title in titles(in_function(body)) if title.startswith("Convert")]


def test_a_mistake_elsewhere_stops_nothing():
    body = "$0match o { Some { x } -> print_i32(unknown); None -> {}; }\n  const half = ;"
    assert "Convert to `if match`" in titles(in_function(body))


def test_the_cursor_may_be_in_the_indentation():
    body = "\n $0   match o { Some { x } -> print_i32(x); None -> {}; }"
    assert "Convert to `if match`" in titles(in_function(body))


def test_comments_stay_beside_their_code():
    before = """\
        function name(slot: i32?) -> String {
          const text = $0match slot { // Once.
            null -> return ""; // Empty.
            // The usual.
            number -> format("{}", number);
          };
          return text;
        }
        """
    after = """\
        function name(slot: i32?) -> String {
          const text = if match slot { // Once.
            // The usual.
            Some { value: number } -> {
              format("{}", number)
            }
          } else {
            return ""; // Empty.
          };
          return text;
        }
        """
    assert_gives("Convert to `if match`", before, after)


def test_the_last_branch_of_a_loop_becomes_an_early_continue_and_strings_keep_their_spaces():
    before = """\
function show(slots: View<i32?>) effects [io] {
    for slot in slots {
        $0if match slot {
            Some { value } -> {
                /* Two
                   lines. */
                println("a
                    b");
                print_i32(value) // Last.
            }
        } // Done.
    }
}
"""
    after = """\
function show(slots: View<i32?>) effects [io] {
    for slot in slots {
        const Some { value } = slot else {
            continue;
        };
        /* Two
           lines. */
        println("a
                    b");
        print_i32(value); // Last.
        // Done.
    }
}
"""
    assert apply("Convert to `const", before)["main.fe"] == after


def test_an_attribute_is_never_dropped():
    body = "$0match o { @allow(unused_binding) Some { x } -> print_i32(x); None -> {}; }"
    assert titles(in_function(body)) == []
