"""The fixes for moves and capabilities."""

import pytest

from ferrule.ide.actions.registry import actions_at
from tests.ide.actions.support import apply, strict_fixture, titles

TYPES = "type Book = { title: String, pages: u16 };\nfunction take<T>(value: T) {}\n"


def fixed(title, body, parameters="book: Book"):
    head = f"{TYPES}function f({parameters}) {{ "
    text = apply(title, f"{head}{body} }}")["main.fe"]
    assert set(strict_fixture(text).codes()) <= {"unused-binding"}
    return text.removeprefix(head).removesuffix(" }")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "if c { take(book); } else { take({ book, c }); } take($0book);",
            "if c { take(book.clone()); } else { take({ book: book.clone(), c }); } take(book);",
        ),
        ("while c { take($0book); }", "while c { take(book.clone()); }"),
        (
            "match book { { title, .. } -> {} } take($0book);",
            "match book.clone() { { title, .. } -> {} } take(book);",
        ),
        ("take($0book.title);", "take(book.title.clone());"),
    ],
)
def test_clone_is_added_to_each_move(body, expected):
    assert fixed("Add `.clone()`", body, "book: Book, c: Bool") == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "const name = $0book.title; take(book.pages);",
            "const { title: name, pages } = book; take(pages);",
        ),
        (
            "const title = 1; if true { take($0book.title); } take(title);",
            "const title = 1; const { title: book_title, .. } = book; "
            "if true { take(book_title); } take(title);",
        ),
        (
            "take(Book { title: $0book.title, pages: 1 }); take({ pages: book.pages });",
            "const { title, pages } = book; "
            "take(Book { title, pages: 1 }); take({ pages: pages });",
        ),
    ],
)
def test_destructuring_hides_no_name(body, expected):
    assert fixed("Destructure", body) == expected


@pytest.mark.parametrize(
    "function",
    [
        "function f(inout book: Book) { take($0book.title); }",
        "function f(book: Book) { take($0book.title); take(book); }",
    ],
)
def test_a_record_that_changes_or_is_used_whole_is_not_destructured(function):
    assert titles(TYPES + function) == ["Add `.clone()`"]


def test_a_capability_is_passed_down_across_files():
    main = "pub function log(n: u8) effects [$0io, time] { if n > 0 { log(n - 1); } }\n"
    app = (
        "import main { log };\n"
        "function step(io: u8) effects [io, time] { log(io); log(2); }\n"
        "function main() effects [time] with cap out: Io { step(1); }\n"
    )
    assert apply("Add the parameters", main, {"app.fe": app}) == {
        "main.fe": "pub function log(n: u8, cap io: Io, cap clock: Clock) effects [io, time] "
        "{ if n > 0 { log(n - 1, io, clock); } }\n",
        "app.fe": "import main { log };\n"
        "function step(io: u8, cap io_cap: Io, cap clock: Clock) effects [io, time] "
        "{ log(io, io_cap, clock); log(2, io_cap, clock); }\n"
        "function main() effects [time] with cap out: Io, cap clock: Clock "
        "{ step(1, out, clock); }\n",
    }


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_list_of_lines_gets_a_line_for_each_capability(ending):
    source = (
        "function log(\n  n: u8\n) effects [$0io, time] {}\n"
        "function main() with cap io: Io, cap clock: Clock {\n  log(\n    1, // One.\n  );\n}\n"
    )
    expected = (
        "function log(\n  n: u8,\n  cap io: Io,\n  cap clock: Clock\n) effects [io, time] {}\n"
        "function main() with cap io: Io, cap clock: Clock {\n"
        "  log(\n    1, // One.\n    io,\n    clock,\n  );\n}\n"
    )
    changed = apply("Add the parameters", source.replace("\n", ending))
    assert changed == {"main.fe": expected.replace("\n", ending)}


@pytest.mark.parametrize(
    "user",
    [
        'test "t" { log(); }',
        "const HOOK: () -> Unit effects [io] = log;",
        'function step() effects [io] { log(); }\ntest "t" { step(); }',
    ],
)
def test_no_capability_is_offered_where_it_cannot_be_passed(user):
    case = strict_fixture(f"function log() effects [$0io] {{}}\n{user}")
    assert actions_at(case.workspace, case.document, (case.offset, case.end)) == []


def test_clone_is_not_offered_where_it_would_call_a_field():
    source = """type Key = move { clone: () -> Key };
    function take(key: Key) {}
    function f(key: Key) { take(key); take($0key); }"""
    assert titles(source) == []
