from hypothesis import given, settings
from hypothesis import strategies as st

from ferrule.source.edits import Edit, apply_edits, difference
from ferrule.source.text import SourceText

texts = st.text("ab\r\n\f😀é", max_size=12)
seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)


@seeded
@given(texts, texts, texts, texts)
def test_an_edited_line_table_equals_a_fresh_one(before, removed, after, inserted):
    source = SourceText(before + removed + after)
    assert source.line_starts[0] == 0
    edited = source.edited(Edit(len(before), len(before + removed), inserted))
    assert edited.line_starts == SourceText(before + inserted + after).line_starts


@seeded
@given(texts, texts)
def test_a_difference_turns_one_text_into_the_other(old, new):
    assert apply_edits(old, [difference(old, new)]) == new


def test_columns_count_in_each_unit():
    source = SourceText("x\r\né😀z\ry")
    for unit, column in [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)]:
        assert source.position(5, unit) == (1, column)
        assert source.offset(1, column, unit) == 5
        assert source.offset(1, 99, unit) == 6
    assert source.offset(9, 0) == 8
