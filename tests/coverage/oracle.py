"""What a match does, found by running it on every value.

A value of a choice is its constructor's index and its fields, and an array is a list.
"""

import operator
from itertools import combinations, product

from ferrule.coverage import terms
from ferrule.coverage.analysis import check_match
from ferrule.coverage.patterns import Alternatives, Constructed, Elements, Literal, Range, Wildcard
from ferrule.coverage.printing import value_text
from ferrule.coverage.shapes import ArrayShape, ChoiceShape, IntegerShape
from ferrule.language.comparisons import COMPARISONS

STRINGS = ("a", "b", "other")
LONGEST_VIEW = 5
_TRUE, _FALSE = (1, ()), (0, ())
_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a // b if (a < 0) == (b < 0) else -(-a // b),
    "%": lambda a, b: a - _OPERATORS["/"](a, b) * b,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "~": operator.invert,
    "neg": operator.neg,
    "cast": int,
    "len": len,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def assert_agrees(match, check=check_match):
    """Every verdict is true, none is left out, and every explanation holds."""
    coverage = check(match)
    values = values_of(match.shape)
    runs = [[run_arm(arm, value) for value in values] for arm in match.arms]

    def reaching(earlier):
        return [v for v in range(len(values)) if all(runs[a][v][0] == "passes" for a in earlier)]

    def is_live(arm, option, earlier):
        entering = [runs[arm][v][1] for v in reaching(earlier) if runs[arm][v][0] == "enters"]
        return any(option is None or option in picked for picked in entering)

    def dead_within(arm, pattern):
        for child in pattern.children():
            if isinstance(pattern, Alternatives) and not is_live(arm, child, range(arm)):
                yield arm, child
            else:
                yield from dead_within(arm, child)

    dead, redundant = [], []
    for index, arm in enumerate(match.arms):
        if not is_live(index, None, range(index)):
            dead.append((index, None))
            continue
        dead += dead_within(index, arm.pattern)
        outcomes = {
            runs[index][v][0] for v in reaching(range(index)) if runs[index][v][1] is not None
        }
        if arm.guard and index < len(match.arms) - 1 and outcomes == {"enters"}:
            redundant.append(index)
    assert [(d.arm, d.option) for d in coverage.dead] == dead
    assert coverage.redundant_guards == redundant
    for found in coverage.dead:
        assert not is_live(found.arm, found.option, found.covered_by)
        if found.covered_by:
            for fewer in combinations(range(found.arm), len(found.covered_by) - 1):
                assert is_live(found.arm, found.option, fewer)
    _assert_gap(match, coverage, [values[v] for v in reaching(range(len(match.arms)))])
    return coverage


def values_of(shape):
    if isinstance(shape, IntegerShape):
        return list(range(shape.low, shape.high + 1))
    if isinstance(shape, ChoiceShape):
        return [
            (index, fields)
            for index in shape.allowed
            for fields in product(*map(values_of, shape.constructors[index].fields()))
        ]
    if isinstance(shape, ArrayShape):
        lengths = range(LONGEST_VIEW + 1) if shape.length is None else [shape.length]
        elements = values_of(shape.element)
        return [list(items) for length in lengths for items in product(elements, repeat=length)]
    return list(STRINGS)


def run_arm(arm, value):
    """Whether the value enters, passes or traps, and the alternatives picked if it matches."""
    bound = {}
    picked = match_value(arm.pattern, value, bound)
    if picked is None:
        return "passes", None
    try:
        holds = arm.guard is None or evaluate(arm.guard, bound) == _TRUE
    except ArithmeticError:
        return "traps", picked
    return "enters" if holds else "passes", picked


def match_value(pattern, value, bound):
    """The alternatives that were picked, or None."""
    bound.update(dict.fromkeys(pattern.binds, value))
    if isinstance(pattern, Wildcard):
        return []
    if isinstance(pattern, Range):
        return [] if pattern.low <= value <= pattern.high else None
    if isinstance(pattern, Literal):
        return [] if pattern.value == value else None
    if isinstance(pattern, Alternatives):
        for option in pattern.options:
            if (picked := match_value(option, value, bound)) is not None:
                return [option, *picked]
        return None
    if isinstance(pattern, Constructed):
        if pattern.index != value[0]:
            return None
        parts = value[1]
    elif pattern.rest_at is None or len(value) < len(pattern.items):
        parts = value
    else:
        skipped = len(value) - len(pattern.items)
        parts = value[: pattern.rest_at] + value[pattern.rest_at + skipped :]
    if len(parts) != len(pattern.children()):
        return None
    found = [match_value(c, part, bound) for c, part in zip(pattern.children(), parts, strict=True)]
    return None if None in found else [option for picked in found for option in picked]


def evaluate(term, bound):
    if isinstance(term, terms.Constant):
        return term.value
    if isinstance(term, terms.Variable):
        return bound[term.key]
    if isinstance(term, terms.Construct):
        return term.index, tuple(evaluate(operand, bound) for operand in term.operands)
    first = evaluate(term.operands[0], bound)
    if isinstance(term, terms.Field):
        return first[1][term.field]
    if term.operator == "!":
        return _FALSE if first == _TRUE else _TRUE
    if term.operator in ("&&", "||"):
        is_settled = (first == _TRUE) == (term.operator == "||")
        return first if is_settled else evaluate(term.operands[1], bound)
    rest = [evaluate(operand, bound) for operand in term.operands[1:]]
    if term.operator in ("<<", ">>") and not 0 <= rest[0] < term.shape.bits:
        raise OverflowError
    result = _OPERATORS[term.operator](first, *rest)
    if term.operator in COMPARISONS:
        return _TRUE if result else _FALSE
    if term.operator in ("<<", "~", "cast"):
        return term.shape.wrap(result)
    if not term.shape.low <= result <= term.shape.high:
        raise OverflowError
    return result


def _assert_gap(match, coverage, falling):
    assert bool(coverage.missing) == bool(falling)
    assert not coverage.is_limit_exceeded
    left = falling
    for pattern in coverage.missing:
        rest = [value for value in left if match_value(pattern, value, {}) is None]
        assert len(rest) < len(left), "the arm for this pattern would be dead"
        left = rest
    assert bool(left) == coverage.is_capped
    if falling and any(arm.guard for arm in match.arms):
        written = {value_text(_as_pattern(value), match.shape) for value in falling}
        assert coverage.example.text in written


def _as_pattern(value):
    if isinstance(value, tuple):
        return Constructed(value[0], tuple(map(_as_pattern, value[1])))
    if isinstance(value, list):
        return Elements(tuple(map(_as_pattern, value)))
    return Range(value, value) if isinstance(value, int) else Literal(value)
