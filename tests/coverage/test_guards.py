import math
import subprocess
import sys
from itertools import product

import pytest

from ferrule.coverage import terms
from ferrule.coverage.floats import compute, from_rank, rank_of
from ferrule.coverage.if_chains import dead_branches
from ferrule.coverage.patterns import WILDCARD, Elements, Literal, Range
from ferrule.coverage.shapes import BOOL, CHAR, STRING, ArrayShape, IntegerShape
from ferrule.coverage.solver import z3_session
from ferrule.coverage.solver.floats import constant, law_of
from ferrule.coverage.solver.smtlib import Script
from ferrule.coverage.terms import Call, Constant, Construct, Field, Matches, operation
from tests.coverage.build import (
    F32,
    F64,
    I8,
    I32,
    I64,
    U8,
    USIZE,
    check,
    either,
    killers,
    made,
    maybe,
    missing,
    named,
    negated,
    number,
    op,
    record,
    union,
    variable,
)

N, X = variable("n", I32), variable("x", F64)


def guarded(name, *guards):
    return [(named(name), guard) for guard in guards]


def test_the_value_that_slips_through_with_and_without_the_solver():
    age = variable("a", U8)
    for spelling, queries in ((age, False), (op(age, "+", 0), True)):
        arms = guarded("a", op(spelling, "<", 18), op(spelling, ">", 18))
        coverage = check(U8, *arms)
        assert (coverage.example.text, missing(U8, *arms)) == ("18", ["18"])
        assert bool(coverage.solver_queries) == queries


def test_a_negative_remainder_slips_through():
    arms = guarded("n", op(op(N, "%", 2), "==", 0), op(op(N, "%", 2), "==", 1))
    assert (check(I32, *arms).example.text, missing(I32, *arms)) == ("-1", ["_"])


@pytest.mark.parametrize("shape", [I32, I64, IntegerShape(128, True), IntegerShape(128, False)])
def test_wide_remainders(shape):
    n = variable("n", shape)
    arms = guarded("n", op(op(n, "%", 3), "==", 0), op(op(n, "%", 15), "==", 0))
    assert killers(check(shape, *arms, WILDCARD)) == {1: [0]}


def test_a_square_is_never_negative():
    n = variable("n", I64)
    [dead] = check(I64, *guarded("n", op(op(n, "*", n), "<", 0)), WILDCARD).dead
    assert dead.is_ruled_out_by_guard


def test_a_value_that_traps_goes_nowhere():
    quotient = op(Constant(I32, 100), "/", N)
    assert check(I32, *guarded("n", op(quotient, ">", 0), op(quotient, "<=", 0))).is_exhaustive()
    assert killers(check(I32, *guarded("n", op(quotient, ">", 0)), number(0), WILDCARD)) == {1: [0]}
    coverage = check(I32, *guarded("n", op(op(N, "+", 1), ">", N)), WILDCARD)
    assert not coverage.redundant_guards


@pytest.mark.parametrize(
    ("guards", "example"),
    [
        ([op(X, "<", 0.0), op(X, ">=", 0.0)], "NaN"),
        ([op(X, "<", 0.5), op(X, ">", 0.5)], "0.5"),
        ([op(X, "<=", 100.0)], "101.0"),
        ([op(X, "<=", 0.5), op(X, ">=", 0.6)], "0.51"),
        ([op(X, "<", math.inf), op(X, "!=", X)], "inf"),
        ([op(op(X, "*", 2.0), "<", 5.0), op(op(X, "*", 2.0), ">=", 5.0)], "NaN"),
    ],
)
def test_float_examples(guards, example):
    assert check(F64, *guarded("x", *guards)).example.text == example


def test_floats_are_complete_with_a_test_for_nan():
    y = variable("y", F32)
    arms = guarded("y", op(y, "<", 0.0), op(y, ">", 0.0), op(y, "!=", y))
    assert check(F32, *arms, Literal(-0.0)).is_exhaustive()


def test_truncating_a_float_traps_outside_the_type():
    whole = operation(U8, "cast", X)
    arms = guarded("x", op(whole, "<", 3))
    outside = [Literal(-1.0), Literal(-0.99), Literal(255.99), Literal(256.0), WILDCARD]
    assert killers(check(F64, *arms, *outside)) == {1: [0], 4: [0]}


@pytest.mark.parametrize("shape", [F32, F64], ids=["f32", "f64"])
def test_float_arithmetic_with_constants_is_exact(shape):
    """At the two floats on either side of where the guard turns."""
    celsius = variable("c", shape)
    factor = shape.round(1.8)
    is_hot = op(op(op(celsius, "*", factor), "+", 32.0), ">", 100.0)
    turn = rank_of(is_hot.operands[1].value, shape)
    below, above = from_rank(turn - 1, shape), from_rank(turn, shape)
    assert shape.round(shape.round(below * factor) + 32) <= 100
    assert shape.round(shape.round(above * factor) + 32) > 100
    coverage = check(shape, (named("c"), is_hot), Literal(below), Literal(above), WILDCARD)
    assert killers(coverage) == {2: [0]}


@pytest.mark.parametrize("operator", "+-*/")
def test_the_laws_of_float_arithmetic_rule_out_no_true_result(operator):
    numbers = [0.0, -0.0, 5e-324, 1.0, -1.0, -2.5, 1.7e308, math.inf, -math.inf, math.nan]
    laws = [
        law_of(operator, *(constant(n, F64) for n in (a, b, compute(operator, a, b, F64))), F64)
        for a, b in product(numbers, repeat=2)
    ]
    asking = z3_session.Session(Script(), is_warm=False)
    assert asking.ask([], laws)[0]


def test_a_square_of_a_float_is_never_negative():
    assert check(F64, *guarded("x", op(op(X, "*", X), ">=", 0.0), op(X, "!=", X))).is_exhaustive()


def test_examples_are_true_even_where_arithmetic_is_approximated():
    y, m = variable("y", F64), variable("m", I32)
    ratio = op(X, "/", op(y, "*", y))
    example = check(F64, *guarded("x", op(ratio, "<", 25.0), op(ratio, ">=", 25.0))).example
    assert (example.text, example.given, example.unknown_guards) == ("0.0", [("y", "0.0")], [])
    distance = op(op(N, "*", N), "+", op(m, "*", m))
    example = check(I32, *guarded("n", op(distance, "!=", 100))).example
    assert (example.text, example.given, example.unknown_guards) == ("0", [("m", "10")], [])


def test_characters_cast_to_their_code_points():
    code = operation(IntegerShape(32, False), "cast", variable("c", CHAR))
    arms = guarded("c", op(code, "==", 0xD800), op(code, "!=", 0xE001))
    coverage = check(CHAR, *arms)
    assert killers(coverage) == {0: []}
    assert coverage.example.text == "'\\u{E001}'"


def test_a_pure_call_repeats_its_answer_and_another_does_not():
    def arms(function):
        calls = [Call(BOOL, function, (N,)) for _ in range(3)]
        return guarded("n", calls[0], calls[1], negated(calls[2]))

    pure, effectful = check(I32, *arms("lucky")), check(I32, *arms(None))
    assert (pure.is_exhaustive(), killers(pure)) == (True, {1: [0]})
    assert (effectful.example.unknown_guards, killers(effectful)) == ([0, 1, 2], {})


def test_a_pure_call_takes_equal_records_for_equal():
    shape = maybe(I32)
    of_subject = Call(BOOL, "f", (variable("m", shape),))
    of_literal = Call(BOOL, "f", (Construct(shape, 0, (Constant(I32, 3),)),))
    coverage = check(shape, (named("m"), of_subject), (made(0, number(3)), of_literal), WILDCARD)
    assert killers(coverage) == {1: [0]}


def test_a_pure_call_tells_the_zeros_apart():
    zero = Call(BOOL, "is_negative", (Constant(F64, 0.0),))
    arms = [(named("x"), Call(BOOL, "is_negative", (X,))), (Literal(0.0), zero), WILDCARD]
    assert not check(F64, *arms).dead


def test_the_example_avoids_unknown_guards_if_it_can():
    guard = op(op(N, ">=", -2), "&&", Call(BOOL, None))
    example = check(I32, *guarded("n", guard)).example
    assert (example.text, example.unknown_guards) == ("-3", [])


def test_other_locals_are_named_in_the_example():
    limit, wet = variable("limit", I32), variable("wet", BOOL)
    example = check(I32, (WILDCARD, op(N, ">", limit)), (WILDCARD, negated(wet)), subject=N).example
    assert (example.text, example.given) == ("0", [("limit", "0"), ("wet", "true")])


def test_strings():
    s = variable("s", STRING)
    length = operation(I64, "len", s)
    arms = guarded("s", op(length, "==", 0), op(length, "<", 3))
    assert killers(check(STRING, *arms, Literal(""), Literal("é"), Literal("abc"))) == {
        2: [0],
        3: [1],
    }
    assert check(STRING, *arms, Literal("aaa")).example.text == '"aab"'
    assert check(STRING, *guarded("s", op(s, "!=", "put"))).example.text == '"put"'
    assert check(STRING, *guarded("s", op(s, "==", ""))).example.text == '"a"'


def test_indexing_sees_what_array_patterns_do():
    view = ArrayShape(U8, None)
    xs = variable("xs", view)
    first = operation(U8, "index", xs, Constant(I32, 0))
    arms = [Elements(()), (named("xs"), op(first, "<", 9)), Elements((number(4),))]
    coverage = check(view, *arms)
    assert (killers(coverage), coverage.example.text) == ({2: [1]}, "[9]")
    assert missing(view, *arms) == ["[9..=255]", "[9..=255, _, ..]"]
    longer = (named("xs"), op(operation(USIZE, "len", xs), ">", 1))
    assert missing(view, longer) == ["[]", "[_]"]


def test_missing_patterns_leave_out_what_guards_cover():
    role = union("Guest", "Member", "Admin")
    shape, ready = record(role=role, level=U8), variable("ready", BOOL)
    level = Field(U8, variable("u", shape), 0, 1)
    arms = [
        (made(0, made(0), WILDCARD), ready),
        (made(0, made(0), WILDCARD), negated(ready)),
        (named("u", made(0, made(2), WILDCARD)), op(op(level, "/", 10), "!=", 3)),
    ]
    assert missing(shape, *arms) == ["{ role: Member, .. }", "{ role: Admin, level: 30..=39 }"]


def test_the_first_alternative_that_matches_binds():
    shape, v = record(a=I8, b=I8), variable("v", I8)
    swapped = either(made(0, named("v"), Range(0, 9)), made(0, Range(0, 9), named("v")))
    coverage = check(shape, (swapped, op(v, "==", 1)), made(0, number(2), number(1)), WILDCARD)
    assert [(dead.arm, dead.option) for dead in coverage.dead] == [(0, swapped.options[1])]


def test_a_chain_of_pattern_tests():
    m = variable("m", maybe(I32))
    positive = op(Matches(m, made(0, named("n"))), "&&", op(N, ">", 0))
    conditions = [positive, Matches(m, made(0, number(5))), Matches(m, made(0, number(0)))]
    assert [(dead.arm, dead.covered_by) for dead in dead_branches(conditions, True)] == [(1, [0])]


def test_verdicts_do_not_depend_on_what_was_solved_before(monkeypatch):
    other = variable("other", I32)
    matches = [
        guarded("n", op(op(N, "%", 7), "!=", 5), op(op(N, "+", other), "<", 40)),
        guarded("n", op(op(N, "^", other), "!=", 49), op(op(N, "&", other), "==", 3)),
    ]

    def verdicts(arms):
        example = check(I32, *arms).example
        return example.text, example.given, missing(I32, *arms)

    monkeypatch.setattr(z3_session, "_warm_contexts", [])
    first = [verdicts(arms) for arms in matches]
    assert [verdicts(arms) for arms in reversed(matches)] == first[::-1]
    monkeypatch.setattr(z3_session, "_warm_contexts", [])
    monkeypatch.setattr(z3_session, "_WARM_SHARE", 10_000)
    assert [verdicts(arms) for arms in matches] == first


def test_out_of_budget_a_guard_is_an_unknown(monkeypatch):
    monkeypatch.setattr(z3_session, "_STEPS_FOR_A_QUESTION", 20_000)
    monkeypatch.setattr(z3_session, "_warm_contexts", [])
    a, b = variable("a", USIZE), variable("b", USIZE)
    factors = op(op(op(a, ">", 1), "&&", op(b, ">", 1)), "&&", op(op(a, "*", b), "==", 2**61 - 1))
    coverage = check(USIZE, (named("a"), factors), (named("a"), negated(factors)), WILDCARD)
    assert killers(coverage) == {2: [0, 1]}


def test_constants_fold_unless_they_trap():
    assert terms.integer_of(op(Constant(I8, -7), "%", 2)) == -1
    assert terms.integer_of(op(Constant(U8, 0xF0), "<<", 1)) == 0xE0
    assert terms.integer_of(op(Constant(U8, 200), "+", 56)) is None


def test_comparisons_with_constants_never_load_z3():
    program = """if True:
        import sys
        from tests.coverage.build import U8, check, named, op, variable
        assert check(U8, (named("a"), op(variable("a", U8), "<", 18))).example.text == "18"
        assert "z3" not in sys.modules
    """
    subprocess.run(
        [sys.executable, "-c", f"import sys; sys.path = {sys.path}\n{program}"], check=True
    )
