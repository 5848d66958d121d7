"""Short ways to write shapes, patterns and guards."""

from ferrule.coverage import terms
from ferrule.coverage.analysis import check_match
from ferrule.coverage.patterns import Alternatives, Constructed, Range, Wildcard
from ferrule.coverage.printing import pattern_text
from ferrule.coverage.shapes import BOOL, ChoiceShape, Constructor, FloatShape, IntegerShape
from ferrule.coverage.verdicts import Arm, Match
from ferrule.language.comparisons import COMPARISONS

U8, I8 = IntegerShape(8, False), IntegerShape(8, True)
I32, I64, USIZE = IntegerShape(32, True), IntegerShape(64, True), IntegerShape(64, False)
F32, F64 = FloatShape(32), FloatShape(64)


def constructor(name, /, **fields):
    return Constructor(name, tuple(fields), fields.values)


def record(**fields):
    return ChoiceShape([constructor("", **fields)])


def union(*variants):
    return ChoiceShape([constructor(v) if isinstance(v, str) else v for v in variants])


def maybe(shape):
    return union(constructor("Some", value=shape), "None")


def made(index, *fields):
    return Constructed(index, fields)


def either(*options):
    return Alternatives(options)


def number(value):
    return Range(value, value)


def named(name, pattern=None):
    pattern = pattern or Wildcard()
    pattern.binds = (*pattern.binds, name)
    return pattern


def variable(name, shape):
    return terms.Variable(shape, name, name)


def op(left, operator, right):
    if not isinstance(right, terms.Term):
        right = terms.Constant(left.shape, right)
    shape = BOOL if operator in COMPARISONS else left.shape
    return terms.operation(shape, operator, left, right)


def negated(term):
    return terms.operation(BOOL, "!", term)


def check(shape, *arms, subject=None):
    """An arm is a pattern, or a pattern and its guard."""
    arms = [Arm(*arm) if isinstance(arm, tuple) else Arm(arm) for arm in arms]
    return check_match(Match(shape, arms, subject))


def missing(shape, *arms):
    return [pattern_text(pattern, shape) for pattern in check(shape, *arms).missing]


def killers(coverage):
    return {dead.arm: list(dead.covered_by) for dead in coverage.dead}
