"""Matches that are slow for simpler algorithms. Steps are counted, so these never flake."""

from itertools import combinations, product
from random import Random

from ferrule.coverage.if_chains import dead_branches
from ferrule.coverage.patterns import WILDCARD, Elements, Range
from ferrule.coverage.printing import pattern_text
from ferrule.coverage.shapes import BOOL, ArrayShape
from ferrule.coverage.solver import z3_session
from tests.coverage.build import (
    I32,
    U8,
    check,
    either,
    killers,
    made,
    named,
    number,
    op,
    record,
    union,
    variable,
)
from tests.coverage.oracle import match_value


def flags(count):
    return record(**{f"b{index}": BOOL for index in range(count)})


def setting(count, chosen):
    return made(0, *(made(chosen[i]) if i in chosen else WILDCARD for i in range(count)))


def pigeonhole(holes):
    """Exhaustive, as some pigeon has no hole or some hole two, and hard for any SAT solver."""
    pigeons, count = range(holes + 1), (holes + 1) * holes
    arms = [setting(count, {p * holes + h: 0 for h in range(holes)}) for p in pigeons]
    for hole, (p, q) in product(range(holes), combinations(pigeons, 2)):
        arms.append(setting(count, {p * holes + hole: 1, q * holes + hole: 1}))
    return flags(count), arms


def test_sixty_bools_with_an_arm_for_each():
    coverage = check(flags(60), *(setting(60, {index: 1}) for index in range(60)))
    assert [pattern_text(p, flags(60)).count("false") for p in coverage.missing] == [60]
    assert not coverage.dead
    assert coverage.steps < 6_000


def test_twenty_bools_with_both_arms_for_each():
    coverage = check(flags(20), *(setting(20, {i: on}) for i in range(20) for on in (1, 0)))
    assert coverage.is_exhaustive()
    assert killers(coverage) == {arm: [0, 1] for arm in range(2, 40)}
    assert coverage.steps < 200


def test_many_literals():
    coverage = check(I32, *map(number, range(16_384)), number(77), WILDCARD)
    assert coverage.is_exhaustive()
    assert killers(coverage) == {16_384: [77]}
    assert coverage.steps < 17_000


def test_many_nested_ranges():
    coverage = check(I32, *(Range(-n, n) for n in range(5_000)), WILDCARD)
    assert coverage.is_exhaustive()
    assert not coverage.dead
    assert coverage.steps < 16_000


def test_the_diagonal_of_two_large_unions():
    letter = union(*(f"V{index}" for index in range(250)))
    pair, diagonal = record(a=letter, b=letter), [made(0, made(i), made(i)) for i in range(250)]
    closed = check(pair, *diagonal, WILDCARD)
    assert closed.is_exhaustive()
    assert not closed.dead
    assert closed.steps < 5_000
    left_open = check(pair, *diagonal)
    assert left_open.is_capped
    assert pattern_text(left_open.missing[0], pair) == "{ a: V0, b: V1 }"
    assert left_open.steps < 6_000


def test_alternatives_in_every_field():
    shape = record(**{f"f{index}": U8 for index in range(40)})
    coverage = check(shape, made(0, *(either(number(1), number(2)) for _ in range(40))), WILDCARD)
    assert coverage.is_exhaustive()
    assert not coverage.dead
    assert coverage.solver_queries == 0


def test_a_huge_array_costs_only_its_ends():
    page = ArrayShape(U8, 10**9)
    coverage = check(page, Elements((number(0),), 1), Elements((number(0),), 0))
    assert [pattern_text(p, page) for p in coverage.missing] == ["[1..=255, .., 1..=255]"]
    assert coverage.steps < 100


def test_three_sat_goes_to_the_solver():
    random = Random(1)
    clauses = [{i: random.randrange(2) for i in random.sample(range(30), 3)} for _ in range(200)]
    arms = [setting(30, clause) for clause in clauses]
    unsatisfiable = check(flags(30), *arms)
    assert unsatisfiable.is_exhaustive()
    assert 0 < unsatisfiable.solver_queries <= len(arms) + 1
    assert unsatisfiable.steps < 170_000

    satisfiable = check(flags(30), *arms[:100])
    assert satisfiable.missing
    for pattern in satisfiable.missing:
        bits = [getattr(field, "index", 0) for field in pattern.fields]
        value = 0, tuple((bit, ()) for bit in bits)
        assert all(match_value(arm, value, {}) is None for arm in arms[:100])


def test_a_match_too_hard_for_both_is_never_passed(monkeypatch):
    monkeypatch.setattr(z3_session, "_STEPS_FOR_A_QUESTION", 20_000)
    monkeypatch.setattr(z3_session, "_warm_contexts", [])
    shape, arms = pigeonhole(9)
    coverage = check(shape, *arms)
    assert coverage.is_limit_exceeded
    assert not coverage.is_exhaustive()
    assert not coverage.dead


def test_a_thousand_thresholds_need_no_solver():
    x = variable("x", I32)
    coverage = check(I32, *((named("x"), op(x, "<", n)) for n in range(1_000)), WILDCARD)
    assert not coverage.dead
    assert coverage.solver_queries == 0
    conditions = [op(x, "==", n % 999) for n in range(1_000)]
    assert [(d.arm, d.covered_by) for d in dead_branches(conditions, True)] == [(999, [0])]
