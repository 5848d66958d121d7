"""Ownership as the editor sees it: after edits, and on hover."""

import pytest

from ferrule.ide.hover import hover
from ferrule.ide.markup import as_plain_text
from ferrule.project.known_diagnostics import KnownDiagnostics
from ferrule.semantic.passes import analysis_of
from ferrule.semantic.usage.queries import Usage
from tests.support import fixture
from tests.support.ide import at_cursor


def test_an_edit_to_the_body_of_a_callee_s_callee_changes_the_verdict():
    inner = "pub function inner(v: View<u8>) -> View<u8> { return []; }"
    made = fixture(
        "import lib { inner };\n"
        "function outer(v: View<u8>) -> View<u8> { return inner(v); }\n"
        "function f(data: Array<u8, 2>) -> View<u8> { return outer(data); }\n",
        {"lib.fe": inner},
    )
    [library] = [each for each in made.workspace.documents.values() if each is not made.document]
    assert made.codes() == []
    library.set_text(inner.replace("[]", "v"))
    assert made.codes() == ["view-escapes"]
    library.set_text(inner)
    assert made.codes() == []


def test_declaring_a_held_type_move_changes_the_verdict():
    text = (
        "type Key = { id: u8 };\ntype Ring = { key: Key };\n"
        "function f(ring: Ring) -> Array<Ring, 2> { return [ring, ring]; }\n"
    )
    made = fixture(text)
    assert made.codes() == []
    made.document.set_text(text.replace("= { id", "= move { id"))
    assert made.codes() == ["use-after-move"]


def test_the_strict_lints_follow_their_levels_and_cost_nothing_when_off():
    made = fixture("function f(s: String, v: View<u8>) -> Array<String, 2> { return [s, s]; }")
    analysis, known = analysis_of(made.document.module.items[0]), KnownDiagnostics()
    assert known.update(made.document, {"implicit-copy": "ignore"}) == []
    assert Usage not in analysis.cache
    [found] = known.update(made.document, {"implicit-copy": "error"})
    assert (found.code, found.severity) == ("implicit-copy", "error")
    assert known.update(made.document, {"partial-move": "error"}) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("type $0Key = move { id: u8 };", "Key moves, as it is declared move."),
        ("type $0Line = copy { text: String };", "Line copies, as it is declared copy."),
        (
            "type $0Log = { last: String? };",
            "Log moves, as its field last holds a String, which owns memory on the heap.",
        ),
        ("type $0Two<T> = { a: T };", "Two<T> copies, unless it is given a type that moves."),
        (
            "type Two<T> = { a: T, b: T };\nfunction f(two: $0Two<Array<u64, 4>>) {}",
            "Two<Array<u64, 4>> moves, as it takes 64 bytes, and only records under 64 copy.",
        ),
    ],
)
def test_hover_says_whether_a_type_copies_or_moves(text, expected):
    assert as_plain_text(hover(at_cursor(text)[1]).blocks).endswith(expected)


@pytest.mark.parametrize("word", ["move", "copy"])
def test_hover_shows_a_declared_ownership(word):
    shown = hover(at_cursor(f"type $0Key = {word} {{ id: u8 }};")[1])
    assert as_plain_text(shown.blocks).startswith(f"type Key = {word} {{ id: u8 }}")


def test_an_edit_to_how_often_a_callee_calls_changes_the_verdict():
    text = (
        "type Key = move { id: u8 };\nfunction take(_key: Key) {}\n"
        "function run(f: () -> Unit) { f(); }\n"
        "function f(key: Key) { run(function() { take(key); }); }\n"
    )
    made = fixture(text)
    assert made.codes() == []
    made.document.set_text(text.replace("{ f(); }", "{ f(); f(); }"))
    assert made.codes() == ["use-after-move"]
