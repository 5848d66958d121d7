"""Fixed programs print what the foreign ones mean."""

from random import Random

import pytest

from tests.foreign.programs import Generator
from tests.foreign.support import after_each_fix, fixed
from tests.runtime.support import output_of


@pytest.mark.parametrize("seed", range(8))
def test_fixing_everything_keeps_the_meaning(seed):
    text, expected = _program(seed)
    assert output_of(fixed(text)) == expected, text


@pytest.mark.parametrize("seed", range(100, 104))
def test_any_fix_may_come_first(seed):
    text, expected = _program(seed)
    assert output_of(fixed(Random(seed).choice(after_each_fix(text)[1:]))) == expected, text


def _program(seed):
    random = Random(seed)
    while True:
        text, expected = Generator(random).program()
        if expected is not None and len(text) < 3000:
            return text, expected
