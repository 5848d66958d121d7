"""Random matches, with every verdict compared to running the match on every value."""

import pytest

from ferrule.coverage import matrix_verdicts
from ferrule.coverage.if_chains import dead_branches
from ferrule.coverage.matrix import OutOfStepsError
from ferrule.coverage.patterns import Wildcard, walk
from ferrule.coverage.reaching_values import reaching
from ferrule.coverage.shapes import STRING, IntegerShape
from ferrule.coverage.terms import Construct
from ferrule.coverage.verdicts import Arm, Match
from tests.coverage.build import I8, U8, either, made, named, op, record, variable
from tests.coverage.generate import TINY_LEAVES, random_guard, random_pattern, random_shape, seeded
from tests.coverage.oracle import assert_agrees, match_value, run_arm, values_of

ARITHMETIC = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "~", "neg"]
I4, U4 = IntegerShape(4, True), IntegerShape(4, False)


def unguarded_match(random, has_strings=True):
    shape = random_shape(random, TINY_LEAVES + [STRING] * has_strings)
    return Match(shape, [Arm(random_pattern(random, shape)) for _ in range(random.randint(0, 6))])


def test_patterns():
    for random in seeded(400):
        assert_agrees(unguarded_match(random))


def test_missing_patterns_are_disjoint_and_hold_nothing_that_is_matched():
    for random in seeded(200):
        match = unguarded_match(random, has_strings=False)
        missing = assert_agrees(match).missing
        for value in values_of(match.shape):
            is_matched = any(run_arm(arm, value)[0] == "enters" for arm in match.arms)
            assert sum(match_value(p, value, {}) is not None for p in missing) == (not is_matched)


def test_patterns_when_the_solver_takes_over_from_the_matrix(monkeypatch):
    def give_up(*_):
        raise OutOfStepsError

    monkeypatch.setattr(matrix_verdicts, "Matrix", give_up)
    for random in seeded(100):
        assert_agrees(unguarded_match(random, has_strings=False))


@pytest.mark.parametrize("operators", [[], ARITHMETIC], ids=["comparisons", "arithmetic"])
def test_guards_on_a_byte(operators):
    for random in seeded(50):
        shape = random.choice([U8, I8])
        arms = []
        for _ in range(random.randint(1, 4)):
            pattern = random_pattern(random, shape) if random.random() < 0.3 else Wildcard()
            guard = random_guard(random, [variable("x", shape)], operators)
            arms.append(Arm(named("x", pattern), guard if random.random() < 0.85 else None))
        assert_agrees(Match(shape, arms))


@pytest.mark.parametrize("operators", [[], ARITHMETIC], ids=["comparisons", "arithmetic"])
def test_guards_on_two_fields_that_alternatives_may_swap(operators):
    for random in seeded(30):
        first = random.choice([U4, I4])
        second = random.choice([first, first, I4])

        def fields(names, random=random, shapes=(first, second)):
            patterns = [random_pattern(random, shape, 4) for shape in shapes]
            return made(0, *map(named, names, patterns))

        arms = []
        for _ in range(random.randint(1, 4)):
            is_swapped = first is second and random.random() < 0.25
            pattern = either(fields("ab"), fields("ba")) if is_swapped else fields("ab")
            guard = random_guard(random, [variable("a", first), variable("b", second)], operators)
            arms.append(Arm(pattern, guard if random.random() < 0.85 else None))
        assert_agrees(Match(record(a=first, b=second), arms))


def test_guards_that_compare_with_a_whole_value():
    def literal(value, shape):
        if isinstance(value, int):
            return value
        fields = zip(value[1], shape.constructors[value[0]].fields(), strict=True)
        return Construct(shape, value[0], tuple(as_term(*field) for field in fields))

    def as_term(value, shape):
        return op(variable("x", shape), "==", literal(value, shape)).operands[1]

    for random in seeded(150):
        match = unguarded_match(random, has_strings=False)
        values = [value for value in values_of(match.shape) if "[" not in repr(value)]
        for arm in match.arms if values else ():
            if random.random() < 0.6:
                value = literal(random.choice(values), match.shape)
                arm.guard = op(variable("x", match.shape), random.choice(["==", "!="]), value)
                named("x", arm.pattern)
        assert_agrees(match)


@pytest.mark.parametrize("operators", [[], ARITHMETIC], ids=["comparisons", "arithmetic"])
def test_else_if_chains(operators):
    shape, pattern = record(a=U4, b=I4), made(0, named("a"), named("b"))
    variables = [variable("a", U4), variable("b", I4)]
    for random in seeded(25):
        conditions = [random_guard(random, variables, operators) for _ in range(3)]
        arms = [Arm(pattern, condition) for condition in [*conditions, None]]
        live = set()
        for value in values_of(shape):
            outcomes = [run_arm(arm, value)[0] for arm in arms]
            index = next(i for i, outcome in enumerate(outcomes) if outcome != "passes")
            live.add(index if outcomes[index] == "enters" else 0)
        assert {dead.arm for dead in dead_branches(conditions, True)} == {1, 2, 3} - live


def test_what_reaches_a_wildcard():
    compared = 0
    for random in seeded(400):
        match = unguarded_match(random)
        last = len(match.arms) - 1
        wildcards = [p for a in match.arms[-1:] for p in walk(a.pattern) if isinstance(p, Wildcard)]
        if not wildcards:
            continue
        target = named("target", random.choice(wildcards))
        if (found := reaching(match, last, target)) is None:
            continue
        seen = []
        for value in values_of(match.shape):
            if all(run_arm(arm, value)[0] == "passes" for arm in match.arms[:last]):
                bound = {}
                picked = match_value(match.arms[last].pattern, value, bound)
                holders = [
                    option
                    for part in walk(match.arms[last].pattern)
                    for option in getattr(part, "options", ())
                    if target in walk(option)
                ]
                if picked is not None and set(holders) <= set(picked):
                    seen.append(bound["target"])
        shape, classes = found
        heads = {value if isinstance(value, int) else value[0] for value in seen}
        for value in values_of(shape):
            is_listed = any(match_value(pattern, value, {}) is not None for pattern in classes)
            assert is_listed == ((value if isinstance(value, int) else value[0]) in heads)
        compared += 1
    assert compared > 50
