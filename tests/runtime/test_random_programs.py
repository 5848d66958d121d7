"""The lowering drops copies and checks that it finds needless. These tests drop nothing."""

import re
import struct
from itertools import product
from random import Random

import pytest

from ferrule.runtime.lowering.range_analysis import outcome
from ferrule.semantic.model.types import INTEGERS
from tests.runtime.generate import ITEMS, OPERATORS, Generator, Trapped, calculate
from tests.runtime.support import output_of

REPORT = """
function report<T>(f: () -> T) effects [io] {
  println(match attempt(f) { ok { value } -> format("{}", value); err { error } -> error.code; });
}
"""


def plainly(function, *arguments):
    try:
        return function(*arguments)
    except Trapped as trap:
        return trap.args[0]


def check_program(seed):
    """Returns the trap that ends the program, if any does."""
    program = Generator(Random(seed)).program()
    source = f"function f() -> String effects [io] {{\n{program.text}\n}}"
    source += "function main() effects [io] { print(f()); }"
    numbers, _, ending = output_of(source + ITEMS).partition("trap[")
    variables = {"printed": []}
    trap = plainly(program.run, variables)
    assert [int(n) for n in re.findall(r"-?\d+", numbers)] == variables["printed"], source
    assert (ending.partition("]")[0] or None) == trap, source
    return trap


def test_random_programs():
    traps = [check_program(seed) for seed in range(40)]
    assert 10 < traps.count(None) < 40


@pytest.mark.parametrize("name", ["i8", "u8", "i32", "u32", "i64", "u64", "i128"])
def test_integers_at_their_edges(name):
    type = INTEGERS[name]
    edges = {
        type.minimum,
        type.minimum + 1,
        -7,
        -1,
        0,
        1,
        2,
        type.bits - 1,
        type.bits,
        type.maximum,
    }
    numbers = sorted(n for n in edges if type.minimum <= n)
    reports = [f"report(function() -> {name} {{ a {sign} b }});" for sign in OPERATORS]
    reports += ['println(format("{} {} {}", ~a, i8(a), u64(a)));']
    source = f"""function main() effects [io] {{
      const numbers: View<{name}> = {numbers};
      for a in numbers {{ for b in numbers {{ {"".join(reports)} }} }}
    }}"""
    expected = []
    for a, b in product(numbers, repeat=2):
        expected += [str(plainly(calculate, a, s, b, type.bits, type.is_signed)) for s in OPERATORS]
        expected += [f"{type.maximum + type.minimum - a} {(a + 128) % 256 - 128} {a % 2**64}"]
    assert output_of(source + REPORT).splitlines() == expected


def test_intervals_hold_every_result():
    ends = [-128, -9, -1, 0, 1, 6, 127]
    intervals = [(low, high) for low in ends for high in ends if low <= high]
    samples = [*ends, -127, -2, 2, 3, 7, 64]
    for sign in OPERATORS:
        # As if the type were wider: an interval is of the result before it is checked.
        exact = {
            pair: plainly(calculate, pair[0], sign, pair[1], 32)
            for pair in product(samples, repeat=2)
        }
        for left, right in product(intervals, repeat=2):
            low, high = outcome(left, sign, right, INTEGERS["i8"])
            for (a, b), result in exact.items():
                is_trap = isinstance(result, str) or (sign in ("<<", ">>") and b > 7)
                if left[0] <= a <= left[1] and right[0] <= b <= right[1] and not is_trap:
                    assert low <= result <= high, (left, sign, right)


def test_f32_rounds_after_every_operation_and_prints_so_as_to_read_back():
    def single(number):
        return struct.unpack("f", struct.pack("f", number))[0]

    random = Random(0)
    numbers = [single(random.uniform(-9, 9) * 10 ** random.randint(-9, 9)) for _ in range(12)]
    source = f"""function main() effects [io] {{
      const numbers: View<f32> = [{", ".join(f"{n:.9e}" for n in numbers)}];
      for a in numbers {{ for b in numbers {{ println(format("{{}}", (a * b + a) / b)); }} }}
    }}"""
    expected = [single(single(single(a * b) + a) / b) for a, b in product(numbers, repeat=2)]
    assert [single(float(line)) for line in output_of(source).split()] == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("u8(255.9)", "255"),
        ("u8(-0.9)", "0"),
        ("u8(256.0)", "invalid-cast"),
        ("i64(9223372036854775807.0)", "invalid-cast"),
        ("i32(0.0 / 0.0)", "invalid-cast"),
        ("Char(0xD800)", "invalid-cast"),
        ("Char(-1)", "invalid-cast"),
        ("Char(233)", "é"),
        ("i8('é')", "-23"),
        ("u8(true) + u8(false)", "1"),
        ("-i8(-128)", "overflow"),
        ("f32(1e300)", "inf"),
        ("f32(16777217)", "16777216"),
        ("u64(f32(0x1000_0010_0000_0001))", str(0x1000_0020_0000_0000)),
        ("f32(0xFFFF_FFFF_FFFF_FFFF_FFFF_FFFF_FFFF_FFFF)", "inf"),
        ("-1.0 / 0.0", "-inf"),
        ("1.0 / -0.0", "-inf"),
        ("-5.5 % 2.0", "-1.5"),
        ("1.0 % 0.0", "NaN"),
        ("1e308 * 10.0", "inf"),
    ],
)
def test_casts_and_floats(expression, expected):
    body = f'report(function() -> String {{ format("{{}}", {expression}) }});'
    assert output_of(f"function main() effects [io] {{ {body} }}{REPORT}") == expected + "\n"
