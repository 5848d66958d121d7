"""On a Python whose reference counts can't be trusted, values are always copied."""

import subprocess
import sys

import pytest

from ferrule.runtime.copy_on_write import SOLE, reference_counter
from tests.support import ROOT


def test_exact_counts_are_used():
    assert reference_counter(sys.getrefcount) is sys.getrefcount


@pytest.mark.parametrize("count", [None, lambda _: SOLE - 1, lambda _: SOLE])
def test_other_counts_make_everything_shared(count):
    assert reference_counter(count)([]) > SOLE


def test_programs_mean_the_same_without_counts():
    cases = ["tests/runtime/test_markdown.py", "-k", "holding or siblings"]
    script = f"""if True:
        import sys, pytest
        exact, sys.getrefcount = sys.getrefcount, lambda _: 1
        import ferrule.runtime.copy_on_write
        sys.getrefcount = exact
        sys.exit(pytest.main({cases}))"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
