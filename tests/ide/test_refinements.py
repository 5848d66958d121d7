"""Refinement types in the editor."""

import pytest

from ferrule.ide.completion.dispatch import complete
from ferrule.ide.definition import type_definitions
from ferrule.ide.rename.refusal import Refusal
from ferrule.source.edits import apply_edits
from tests.ide.test_hover import shown
from tests.ide.test_rename import renamed
from tests.support import fixture
from tests.support.ide import at_cursor

TYPES = """const LOWEST: u16 = 1;
type Port = u16 where self >= LOWEST;
type Span = { low: Port, high: Port } where self.low <= self.high;
"""


def in_body(body):
    return f"{TYPES}function f(port: Port, span: Span, n: u16) {{\n  {body}\n}}\n"


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (in_body("const p: $0Port = port;"), "type Port = u16 where self >= LOWEST"),
        (in_body("const $0copy = port;"), "const copy: Port"),
        (in_body("const $0next = port + 1;"), "const next: u16"),
        (in_body("span.$0low;"), "low: Port"),
        (TYPES.replace("self >=", "$0self >="), "self: u16"),
    ],
)
def test_hover(program, expected):
    assert shown(program)[0].startswith(expected)


@pytest.mark.parametrize(("old", "new"), [("LOWEST", "FIRST"), ("Port", "Door"), ("high", "top")])
def test_rename_reaches_predicates_and_casts(old, new):
    program = in_body("const _ = Span({ low: Port(n), high: span.high });")
    marked = program.replace(old, f"$0{old}", 1)
    assert renamed(marked, new) == {"main.fe": program.replace(old, new)}


def test_self_keeps_its_name():
    with pytest.raises(Refusal, match="always called `self`"):
        renamed(TYPES.replace("self >=", "$0self >="), "it")


def test_the_type_of_a_refined_value_is_its_refinement():
    [found] = type_definitions(at_cursor(in_body("$0port;"))[1])
    assert TYPES[slice(*found.name)] == "Port"


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (TYPES + "type Low = Port where $0\n", {"self", "LOWEST"}),
        (TYPES + "type Low = Port where self < L$0;\n", {"LOWEST"}),
        (TYPES + "type Empty = Span where self.$0\n", {"low", "high"}),
        (in_body("span.$0"), {"low", "high"}),
        (in_body("const p = Po$0"), {"Port"}),
        (in_body("const s = Sp$0"), {"Span"}),
        (in_body("const s = Span { $0 };"), {"low", "high"}),
    ],
)
def test_completion(program, expected):
    found, cursor = at_cursor(program)
    assert expected <= {each.label for each in complete(found.workspace, cursor).suggestions}


@pytest.mark.parametrize(
    ("body", "example", "fixed"),
    [
        ("const _: Port = n / 2;", "0", "const _: Port = Port(n / 2);"),
        ("const _: { n: Port } = { n, };", "0", "const _: { n: Port } = { n: Port(n), };"),
        (
            "const _ = Span { low: 2, high: 1 };",
            "{ low: 2, high: 1 }",
            "const _ = Span({ low: 2, high: 1 });",
        ),
    ],
)
def test_a_failed_proof_has_an_example_and_offers_the_cast(body, example, fixed):
    program = in_body(body)
    [found] = [d for d in fixture(program).diagnostics() if d.code == "unproved-refinement"]
    assert found.example == example
    assert apply_edits(program, found.fixes[0].edits) == in_body(fixed)
    assert "unproved-refinement" not in fixture(in_body(fixed)).codes()


@pytest.mark.parametrize(("old", "new"), [("= 1;", "= 90;"), (">= LOWEST", "> LOWEST + 90")])
def test_an_edit_to_a_private_part_of_a_predicate_is_felt_by_importers(old, new):
    library = "const LOWEST: u16 = 1;\npub type Port = u16 where self >= LOWEST;\n"
    opened = fixture("import net { Port };\npub const WEB: Port = 80;\n", {"net.fe": library})
    [path] = [each for each in opened.workspace.documents if each.endswith("net.fe")]
    for text, codes in [(library.replace(old, new), ["unproved-refinement"]), (library, [])] * 2:
        opened.codes()
        opened.workspace.open(path, text)
        opened.workspace.refresh()
        assert opened.codes() == codes
