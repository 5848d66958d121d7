"""A short seeded run. `make differential` goes on for as long as it is told."""

from collections import Counter

import pytest

from tests.differential.__main__ import report
from tests.differential.generator.near_misses import NEAR_MISSES
from tests.differential.generator.programs import RULES, generate
from tests.differential.properties import REFUTED_BY, try_program
from tests.differential.reference import execution

SEEDS = range(70, 170)


@pytest.fixture(scope="module")
def programs():
    return [generate(seed) for seed in SEEDS]


def test_promises_hold_and_every_feature_runs(programs):
    trials = [try_program(program.source) for program in programs]
    for seed, program, trial in zip(SEEDS, programs, trials, strict=True):
        assert trial.outcome != "failed", report(seed, program.source, trial)

    outcomes = Counter(trial.outcome for trial in trials)
    assert outcomes["passed"] > 0.8 * len(trials)
    assert outcomes["refused"] > 0, "no near miss missed"
    exercised = Counter(feature for trial in trials for feature in trial.exercised)
    assert exercised["exit"] > 0.75 * outcomes["passed"], "too many programs stop early"
    nodes = {kind.__name__ for kind in execution.RULES if isinstance(kind, type)}
    wanted = {
        *nodes - {"Break", "Continue"},
        *["Defer", "ArrayPattern", "AsPattern", "OrPattern", "RangePattern", "ConstructorPattern"],
        *["inout", "mutable view", "narrowed use", "constant", "attempt", "fold"],
        *["Vec.push", "HashMap.insert", "trap", "err", "--fix", *REFUTED_BY],
    }
    assert wanted - set(exercised) == set()


def test_every_rule_and_near_miss_gets_written():
    used = {name for seed in range(400) for name in generate(seed).used}
    rules = {rule.__name__ for table in RULES.values() for rule in table}
    assert {*rules, *NEAR_MISSES} - used == set()


def test_a_seed_always_gives_the_same_program(programs):
    assert generate(SEEDS[-1]) == programs[-1]
