"""Handing closures to a function gives the findings of that function's body, written in place."""

import random

import pytest

from ferrule.semantic.ownership.dataflow import ForwardFlow
from tests.support import fixture

TYPES = "type H = move { id: u64 };\nfunction close(_h: H) {}\nfunction look(_id: u64) {}\n"
ACTIONS = ["close({});", "look({}.id);", "if c {{ close({}); }}"]
RENEWAL = "{} = H {{ id: 1 }};"
HEADER = "(c: Bool, f: () -> Unit, g: () -> Unit, k: () -> Unit)"


def calls(rng, depth=2):
    def statement():
        if depth == 0 or rng.random() < 0.5:
            return f"{rng.choice('fgk')}();"
        first, second = calls(rng, depth - 1), calls(rng, depth - 1)
        shapes = [f"if any() {{ {first} }} else {{ {second} }}", f"while any() {{ {first} }}"]
        return rng.choice([*shapes, f"if any() {{ {first} }}"])

    return " ".join(statement() for _ in range(rng.randint(1, 3)))


def library(body):
    return f"pub function any() -> Bool {{ return true; }}\npub function inner{HEADER} {{ {body} }}"


def program(rng, choices):
    """Has `CALLS` where the closures are to run."""

    def actions():
        return " ".join(rng.choice(choices).format(rng.choice("ab")) for _ in range(2))

    closures = "".join(f"const {name} = function() {{ {actions()} }};\n" for name in "fgk")
    return (
        f"import lib {{ any, inner }};\n{TYPES}"
        f"function outer{HEADER} {{ inner(c, f, function() {{ g(); }}, k); }}\n"
        "function user(c: Bool, x: H, y: H) { var a = x; var b = y;\n"
        f"{closures}{actions()}\nCALLS\n{actions()}\n}}\n"
    )


def moves_in(made):
    """By line and column, as the line of the calls has no one length."""
    made.workspace.refresh()
    text, found = made.document.text, made.workspace.diagnostics(made.document)
    assert [each for each in found if each.severity == "error"] == []
    starts = [each.start for each in found if each.code == "use-after-move"]
    return {(text.count("\n", 0, at), at - text.rfind("\n", 0, at)) for at in starts}


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("renews", [False, True])
def test_the_findings_follow_each_edit_to_the_callee(seed, renews):
    """Repeated calls aren't told apart, so a renewal between two of them may be overlooked."""
    rng = random.Random(seed)
    text = program(rng, ACTIONS + [RENEWAL] * renews)
    made = fixture(text.replace("CALLS", "outer(c, f, g, k);"), {"lib.fe": library("")})
    moves_in(made)
    [callee] = [each for each in made.workspace.documents.values() if each is not made.document]
    for _ in range(3):
        body = calls(rng)
        body += "".join(f" {name}();" for name in "fgk" if f"{name}();" not in body)
        callee.set_text(library(body))
        in_place = fixture(text.replace("CALLS", body), {"lib.fe": library("")})
        found, expected = moves_in(made), moves_in(in_place)
        assert found >= expected if renews else found == expected, body


def test_nested_closures_take_no_exponential_time(monkeypatch):
    def runs(depth):
        body = "close(a);"
        for _ in range(depth):
            body = f"twice(function() {{ {body} }}, function() {{ close(b); }});"
        settled.clear()
        made = fixture(
            f"{TYPES}function twice(f: () -> Unit, g: () -> Unit) {{ f(); g(); f(); g(); }}\n"
            f"function user(a: H, b: H) {{ {body} }}"
        )
        assert made.codes() == ["use-after-move"] * (depth + 1)
        return len(settled)

    settled, settle = [], ForwardFlow._settle
    monkeypatch.setattr(ForwardFlow, "_settle", lambda *given: settled.append(1) or settle(*given))
    assert runs(16) < 5 * runs(8)
