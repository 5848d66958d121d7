"""A short seeded run. `make differential` goes on for as long as it is told."""

from collections import Counter

from tests.differential.__main__ import report
from tests.differential.generator.near_misses import NEAR_MISSES
from tests.differential.generator.programs import RULES, generate
from tests.differential.properties import REFUTED_BY, try_program
from tests.differential.reference import execution

LEAST_PROGRAMS, MOST_PROGRAMS = 100, 600
NODES = {kind.__name__ for kind in execution.RULES if isinstance(kind, type)}
FEATURES = {
    *NODES,
    *["Defer", "ArrayPattern", "AsPattern", "OrPattern", "RangePattern", "ConstructorPattern"],
    *["inout", "mutable view", "narrowed use", "constant", "attempt", "fold", "set", "copy"],
    *["Vec.push", "Vec.filled", "Vec.swap", "HashMap.insert", "HashMap.update", "Maybe.value_or"],
    *["wrapping_add", "fixed", "hex"],
    *["trap", "err", "--fix", "certain-trap", "excused arm", "proved refinement", *REFUTED_BY],
}


def test_promises_hold_and_every_feature_runs():
    """Any change to the generator deals new programs, so it goes on until all has been seen."""
    outcomes, exercised = Counter(), Counter()
    for seed in range(MOST_PROGRAMS):
        source = generate(seed).source
        trial = try_program(source)
        assert trial.outcome != "failed", report(seed, source, trial)
        outcomes[trial.outcome] += 1
        exercised.update(trial.exercised)
        if seed >= LEAST_PROGRAMS and exercised.keys() >= FEATURES:
            break
    assert FEATURES - exercised.keys() == set()
    assert outcomes["passed"] > 0.75 * outcomes.total()
    assert outcomes["refused"] > 0, "no near miss missed"
    assert exercised["exit"] > 0.75 * outcomes["passed"], "too many programs stop early"


def test_every_rule_and_near_miss_gets_written():
    unused = {*NEAR_MISSES, *[rule.__name__ for table in RULES.values() for rule in table]}
    for seed in range(MOST_PROGRAMS):
        unused -= generate(seed).used
        if not unused:
            break
    assert unused == set()


def test_a_seed_always_gives_the_same_program():
    assert generate(7) == generate(7)
