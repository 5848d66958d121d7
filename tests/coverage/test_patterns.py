import pytest

from ferrule.coverage.patterns import WILDCARD, Elements, Literal, Range, Wildcard
from ferrule.coverage.printing import pattern_text, value_text
from ferrule.coverage.range_lints import find_slips
from ferrule.coverage.reaching_values import reaching
from ferrule.coverage.shapes import (
    BOOL,
    CHAR,
    NEVER,
    STRING,
    ArrayShape,
    ChoiceShape,
    Constructor,
    IntegerShape,
    char_ordinal,
)
from ferrule.coverage.verdicts import Arm, Match
from tests.coverage.build import (
    F32,
    U8,
    check,
    constructor,
    killers,
    made,
    maybe,
    missing,
    named,
    number,
    op,
    record,
    union,
    variable,
)

FALSE, TRUE = made(0), made(1)


def test_missing_variants_come_in_declaration_order():
    job = union("Queued", constructor("Running", pid=U8), "Done", constructor("Failed", code=U8))
    assert missing(job, made(2)) == ["Queued", "Running { .. }", "Failed { .. }"]
    assert missing(job) == ["Queued", "Running { .. }", "Done", "Failed { .. }"]


def test_missing_ranges_ascend():
    assert missing(U8, Range(30, 200), Range(1, 19)) == ["0", "20..=29", "201..=255"]
    assert missing(IntegerShape(128, False), Range(0, 2**128 - 2)) == [str(2**128 - 1)]


def test_characters_have_no_surrogates():
    below, above = Range(0, char_ordinal(0xD7FF)), Range(char_ordinal(0xE000), CHAR.high)
    assert missing(CHAR, below, above) == []
    assert missing(CHAR, below) == ["'\\u{E000}'..='\\u{10FFFF}'"]
    assert missing(CHAR, Range(1, 38), Range(40, CHAR.high)) == ["'\\0'", "'\\''"]


def test_fields_that_make_no_difference_fold():
    key = record(shift=BOOL, ctrl=BOOL)
    assert missing(key, made(0, TRUE, TRUE), made(0, FALSE, TRUE)) == ["{ ctrl: false, .. }"]
    cell = record(row=U8, on=BOOL)
    arms = made(0, Range(0, 4), TRUE), made(0, Range(5, 9), TRUE), made(0, Range(10, 255), WILDCARD)
    assert missing(cell, *arms) == ["{ row: 0..=9, on: false }"]


def test_other_strings_come_last():
    call = record(verb=STRING, is_safe=BOOL)
    arm = made(0, Literal('"\n'), TRUE)
    assert missing(call, arm) == ['{ verb: "\\"\\n", is_safe: false }', "_"]


def test_views_split_by_length():
    bits = ArrayShape(BOOL, None)
    assert missing(bits, Elements((WILDCARD,)), Elements((WILDCARD,) * 2)) == [
        "[]",
        "[_, _, _, ..]",
    ]
    ends = Elements(()), Elements((TRUE,), 1), Elements((FALSE,), 0)
    assert missing(bits, *ends) == ["[false, .., true]"]


def test_types_without_values_need_no_arm():
    result = union(constructor("ok", value=U8), constructor("err", error=record(why=NEVER)))
    assert missing(result, made(0, WILDCARD)) == []
    assert missing(ArrayShape(NEVER, None), Elements(())) == []
    assert missing(ArrayShape(NEVER, 0)) == ["_"]
    assert missing(NEVER) == []


def test_types_that_grow_forever_are_expanded_lazily():
    def nest():
        return ChoiceShape([Constructor("Deep", ("a", "b"), lambda: (nest(), nest())), leaf])

    leaf = Constructor("Leaf")
    assert missing(nest(), made(1), made(0, made(1), WILDCARD)) == ["Deep { a: Deep { .. }, .. }"]
    assert value_text(WILDCARD, nest()) == "Leaf"


def test_the_smallest_set_of_arms_is_blamed():
    arms = Range(0, 3), Range(4, 6), Range(7, 9), Range(3, 12), Range(0, 8)
    assert killers(check(U8, *arms))[4] == [0, 3]


def test_a_float_is_written_as_briefly_as_its_type_allows():
    assert pattern_text(Literal(F32.round(0.1)), F32) == "0.1"


def test_what_reaches_a_catch_all_minds_guards():
    shape, rest = maybe(U8), Wildcard()
    v, limit = variable("v", U8), variable("limit", U8)
    arms = [Arm(made(0, named("v")), op(v, operator, limit)) for operator in ("<", ">=")]
    _, classes = reaching(Match(shape, [*arms, Arm(rest)]), 2, rest)
    assert [pattern_text(pattern, shape) for pattern in classes] == ["None"]
    _, classes = reaching(Match(U8, [Arm(named("v"), op(v, ">", 9)), Arm(rest)]), 1, rest)
    assert [pattern_text(pattern, U8) for pattern in classes] == ["0..=9"]


@pytest.mark.parametrize(
    ("ranges", "slips"),
    [
        ([Range(0, 10), Range(10, 20)], [(True, 10)]),
        ([Range(10, 20), Range(0, 10)], [(True, 10)]),
        ([Range(0, 11), Range(10, 20)], []),
        ([number(10), Range(10, 20)], []),
        ([Range(0, 9, "exclusive"), Range(11, 20)], [(False, 10)]),
        ([Range(0, 9, "exclusive"), Range(11, 20), number(10)], []),
        ([Range(0, 9), Range(11, 20)], []),
    ],
)
def test_slips(ranges, slips):
    found = find_slips(Match(U8, [Arm(r) for r in ranges]), lambda r: r.origin == "exclusive")
    assert [(slip.is_overlap, slip.value) for slip in found] == slips
