"""Questions about conditions, with random ones compared to trying every value."""

import subprocess
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import pytest

from ferrule.coverage.conditions import Conditions, to_blame
from ferrule.coverage.patterns import Range
from ferrule.coverage.shapes import NEVER
from ferrule.coverage.solver import cache, queries, z3_session
from ferrule.coverage.solver.tiers import with_prover
from ferrule.coverage.terms import FALSE, TRUE, Call, Matches
from tests.coverage.build import F64, I64, U8, made, maybe, named, negated, op, variable
from tests.coverage.generate import random_guard, seeded
from tests.coverage.oracle import evaluate, values_of
from tests.coverage.test_against_brute_force import ARITHMETIC, I4, U4

ROOT = Path(__file__).parents[2]
N, M = variable("n", U8), variable("m", U8)


def is_impossible(conditions):
    return Conditions(conditions).can_hold() == "impossible"


def blamed(*conditions):
    assert is_impossible(conditions)
    return to_blame(conditions, is_impossible)


def solutions(condition):
    found = set()
    for a, b in product(values_of(U4), values_of(I4)):
        try:
            if evaluate(condition, {"a": a, "b": b}) == evaluate(TRUE, {}):
                found.add((a, b))
        except ArithmeticError:
            continue
    return found


@pytest.mark.parametrize("operators", [[], ARITHMETIC], ids=["comparisons", "arithmetic"])
def test_random_conditions(operators):
    variables = [variable("a", U4), variable("b", I4)]
    answers = Counter()
    for random in seeded(60):
        terms = [random_guard(random, variables, operators) for _ in range(random.randint(1, 5))]
        each = [solutions(term) for term in terms]

        def shared_by(positions, each=each):
            return solutions(TRUE).intersection(*(each[i] for i in positions))

        question, expected = Conditions(terms), shared_by(range(len(terms)))
        answers[question.can_hold()] += 1
        assert question.can_hold() == ("possible" if expected else "impossible")
        if not expected:
            core = set(blamed(*terms))
            assert not shared_by(core)
            assert all(shared_by(core - {position}) for position in core)
    assert min(answers["possible"], answers["impossible"]) > 10


def test_constants():
    assert Conditions([]).can_hold() == Conditions([TRUE]).can_hold() == "possible"
    assert blamed(op(N, ">", 3), FALSE) == [1]


def test_the_blame_is_found_among_many_conditions():
    x = variable("x", I64)
    assert blamed(*(op(x, "!=", n) for n in range(500)), op(x, "==", 250)) == [250, 500]


def test_a_condition_that_traps_does_not_hold_and_nor_does_its_opposite():
    overflows = op(op(N, "+", 200), ">", 0)
    assert blamed(op(N, ">", 55), op(M, ">", 1), overflows) == [0, 2]
    assert blamed(op(N, ">", 55), negated(overflows)) == [1]


def test_a_pattern_binds_names_for_later_conditions():
    is_some = Matches(variable("found", maybe(U8)), made(0, named("n")))
    is_small = Matches(variable("found", maybe(U8)), made(0, Range(0, 4)))
    assert not is_impossible([is_some, op(N, ">", 4)])
    assert blamed(is_some, op(N, ">", 4), is_small) == [0, 1, 2]


def test_calls_of_one_function_agree_on_equal_arguments():
    f_of_n, f_of_m = Call(U8, "f", (N,)), Call(U8, "f", (M,))
    differ = op(f_of_n, ">", 5), op(f_of_m, "<", 5)
    assert Conditions(differ).can_hold() == "possible"
    assert blamed(*differ, op(N, "==", M)) == [0, 1, 2]


def test_a_call_that_never_returns_rules_nothing_out():
    never = Call(NEVER, None)
    assert Conditions([op(op(N, "<", 9), "||", op(never, "==", never))]).can_hold() == "possible"


def test_what_rests_on_an_approximation_is_not_called_possible():
    x = variable("x", F64)
    is_small_with_a_large_square = [op(x, ">", 0.25), op(x, "<", 0.5), op(op(x, "*", x), ">", 9.0)]
    assert Conditions(is_small_with_a_large_square).can_hold() == "undecided"


def test_running_out_of_steps_decides_nothing(monkeypatch):
    monkeypatch.setattr(z3_session, "_STEPS_FOR_A_QUESTION", 20_000)
    monkeypatch.setattr(z3_session, "_warm_contexts", [])
    p, q = variable("p", I64), variable("q", I64)
    factors = [op(p, ">", 99), op(q, ">", 99), op(op(p, "*", q), "==", 1_000_003 * 998_244_353)]
    assert Conditions(factors).can_hold() == "undecided"


def test_z3_is_asked_each_question_once(monkeypatch):
    asked, x, y = [], variable("x", I64), variable("y", I64)
    monkeypatch.setattr(cache, "_MOST_REMEMBERED", 8)
    monkeypatch.setattr(queries, "with_prover", lambda *a: asked.append(a) or with_prover(*a))
    for _ in range(2):
        assert is_impossible([op(op(x, "+", 1), "<", y), op(y, "<", x)])
    assert len(asked) == 1


def test_ordinary_questions_do_not_load_z3():
    program = """if True:
        import sys
        from ferrule.coverage.conditions import Conditions, to_blame
        from tests.coverage.build import U8, op, variable
        n = variable("n", U8)
        is_even = op(op(n, "%", 2), "==", 0)
        is_impossible = lambda terms: Conditions(terms).can_hold() == "impossible"
        clash = [op(n, ">", 65), is_even, op(n, "<", 18)]
        print(is_impossible(clash), *to_blame(clash, is_impossible))
        print(Conditions([op(n, ">", 3), is_even]).can_hold(), "z3" in sys.modules)
    """
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert printed.split() == ["True", "0", "2", "possible", "False"]
