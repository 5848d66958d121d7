"""Proofs that a byte enters a refinement agree with running the same code on every byte."""

import random
import re

import pytest

from tests.runtime.support import output_of
from tests.support import fixture


def value(rng, name):
    number = rng.choice([1, 2, 3, 7, 16, 100])
    forms = [
        "{}",
        "{} / {n}",
        "{} % {n}",
        "({} & {n})",
        "({} | {n})",
        "({} >> 3)",
        "({} / 2 + {n})",
    ]
    return rng.choice(forms).format(name, n=number)


def condition(rng, name):
    def comparison():
        operator = rng.choice(["<", "<=", ">", ">=", "==", "!="])
        return f"{value(rng, name)} {operator} {rng.choice([0, 1, 2, 7, 50, 100, 200])}"

    return rng.choice([" && ", " || "]).join(comparison() for _ in range(rng.randint(1, 2)))


def body(rng):
    """It hands `ENTER` one value, on some paths."""
    test, entered = condition(rng, "n"), value(rng, "n")
    return rng.choice(
        [
            f"if {test} {{ return; }} ENTER({entered});",
            f"if {test} {{ const k = {entered}; ENTER(k); }}",
            f"match n {{ 0..9 -> {{}}; _ where {test} -> ENTER({entered}); _ -> {{}}; }}",
            f"for n in 1..u8(90) {{ if {test} {{ continue; }} ENTER({entered}); }}",
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_a_proof_is_found_just_where_no_byte_breaks_the_predicate(seed):
    rng = random.Random(seed)
    predicate, code = condition(rng, "self"), body(rng)
    printed = output_of(
        f"""function enter(self: u8) effects [io] {{
          if !({predicate}) {{ println(format("{{}}", self)); }}
        }}
        function f(n: u8) effects [io] {{ {code.replace("ENTER", "enter")} }}
        function main() effects [io] {{ for n in 0..256 {{ f(u8(n)); }} }}"""
    )
    breaking = set(re.findall(r"\d+", printed))
    checked = fixture(
        f"""type Byte = u8 where {predicate};
        function enter(_: Byte) {{}}
        function f(n: u8) {{ {code.replace("ENTER", "enter")} }}"""
    )
    examples = [d.example for d in checked.diagnostics() if d.code == "unproved-refinement"]
    assert len(examples) == bool(breaking)
    assert breaking.issuperset(examples)
