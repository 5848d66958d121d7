"""Random shapes, patterns and guards, small enough to try on every value."""

import os
from random import Random

from ferrule.coverage import terms
from ferrule.coverage.patterns import Constructed, Elements, Literal, Range, Wildcard
from ferrule.coverage.shapes import BOOL, NEVER, ArrayShape, ChoiceShape, IntegerShape
from ferrule.language.comparisons import COMPARISONS
from tests.coverage.build import constructor, either, negated, op, record, union
from tests.coverage.oracle import STRINGS, values_of

_COMPARISONS = sorted(COMPARISONS)


TINY_LEAVES = [BOOL, BOOL, IntegerShape(2, False), IntegerShape(3, True), ArrayShape(BOOL, None)]


def seeded(count):
    """FERRULE_PROPERTY_SCALE multiplies the number of cases, for a longer search."""
    for seed in range(count * int(os.environ.get("FERRULE_PROPERTY_SCALE", "1"))):
        print("seed", seed)
        yield Random(seed)


def random_shape(random, leaves, most_values=300):
    def nested(depth):
        kind = random.randrange(5) if depth else 0
        if kind == 0:
            return NEVER if random.random() < 0.04 else random.choice(leaves)
        if kind == 1:
            return ArrayShape(nested(0), random.randrange(4))

        def fields(least):
            return {name: nested(depth - 1) for name in "xyz"[: random.randint(least, 2)]}

        if kind == 2:
            return record(**fields(2))
        whole = union(*(constructor(name, **fields(0)) for name in "ABC"[: random.randint(1, 3)]))
        kept = [index for index in whole.allowed if random.random() < 0.9]
        return ChoiceShape(whole.constructors, kept)

    while _size(shape := nested(2)) > most_values:
        pass
    return shape


def random_pattern(random, shape, depth=0):
    chance = random.random()
    if chance < (0.3 if depth else 0.05) or shape is NEVER:
        return Wildcard()
    if chance > 0.85 and depth < 4:
        count = random.randint(2, 3)
        return either(*(random_pattern(random, shape, depth + 1) for _ in range(count)))
    if isinstance(shape, IntegerShape):
        return Range(*sorted(random.randint(shape.low, shape.high) for _ in range(2)))
    if isinstance(shape, ChoiceShape):
        index = random.randrange(len(shape.constructors))
        fields = shape.constructors[index].fields()
        return Constructed(index, tuple(random_pattern(random, f, depth + 1) for f in fields))
    if isinstance(shape, ArrayShape):
        count = random.randrange(3)
        rest_at = random.choice([None, random.randint(0, count)])
        if rest_at is None and shape.length is not None and random.random() < 0.9:
            count = shape.length
        items = tuple(random_pattern(random, shape.element, depth + 1) for _ in range(count))
        return Elements(items, rest_at)
    return Literal(random.choice(STRINGS[:-1]))


def random_guard(random, variables, operators, depth=2):
    """Over integer variables, with the given arithmetic operators."""

    def constant(shape):
        wanted = random.choice([0, 1, 2, 3, 7, -1, -2, shape.low, random.randint(-128, 255)])
        return terms.Constant(shape, max(shape.low, min(shape.high, wanted)))

    def integer(shape, depth):
        if not depth or not operators or random.random() < 0.3:
            chosen = random.choice(variables)
            return chosen if chosen.shape is shape else terms.operation(shape, "cast", chosen)
        operator = random.choice(operators)
        if operator in ("~", "neg"):
            return terms.operation(shape, operator, integer(shape, depth - 1))
        operands = [integer(shape, depth - 1), operand(shape, depth - 1)]
        if random.random() < 0.15:
            operands.reverse()
        return terms.operation(shape, operator, *operands)

    def operand(shape, depth):
        return constant(shape) if not operators or random.random() < 0.65 else integer(shape, depth)

    chance = random.random()
    if depth and chance < 0.1:
        return negated(random_guard(random, variables, operators, depth - 1))
    if depth and chance < 0.4:
        left, right = (random_guard(random, variables, operators, depth - 1) for _ in range(2))
        return op(left, random.choice(["&&", "||"]), right)
    shape = random.choice(variables).shape
    return op(integer(shape, 2), random.choice(_COMPARISONS), operand(shape, 1))


def _size(shape):
    if isinstance(shape, ArrayShape) and shape.length is not None:
        return max(_size(shape.element), 1) ** max(shape.length, 1)
    if not isinstance(shape, ChoiceShape):
        return len(values_of(shape))
    total = 0
    for variant in shape.constructors:
        count = 1
        for field in variant.fields():
            count *= max(_size(field), 1)
        total += count
    return total
