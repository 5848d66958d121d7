"""Applies every action that is offered anywhere in random programs."""

import io
import re
from collections import Counter
from random import Random

import pytest

from ferrule.ide.actions.registry import actions_at
from ferrule.runtime.execution import run_main
from ferrule.runtime.host import Budgets, Host
from tests.ide.actions.programs import disfigured, half_typed, mistaken, program, subject_span
from tests.ide.actions.support import comments_in, errors_in, texts_after
from tests.support import fixture

HIDING = ("syntax-error", "unknown-", "foreign-syntax")


def results(text):
    """Each action that is offered at the start of some word, with the text after it."""
    case, found, tried = fixture(text), {}, set()
    start, end = subject_span(text)
    words = re.compile(r"\b(?:if|match|const|_|slot|shape)\b|\||(?<=[ \t])\S+ ->")
    offsets = [word.start() for word in words.finditer(text, start, end)]
    for offset in offsets + [each.start for each in case.diagnostics()]:
        for action in actions_at(case.workspace, case.document, (offset, offset)):
            key = (action.title, action.diagnostic or action.kind == "source.fixAll" or offset)
            if key not in tried and action.changes:
                found.setdefault(texts_after(case, action)["main.fe"], action)
            tried.add(key)
    assert case.document.text == text
    return found


def output_of(case):
    stdout = io.StringIO()
    outcome = run_main(case.document.module, [], Host(io.BytesIO(), stdout, stdout, Budgets()))
    return stdout.getvalue(), type(outcome)


def check_every_action(text):
    """Returns the titles of the actions."""
    before = fixture(text)
    text, errors = before.document.text, errors_in(before)
    output = None if errors else output_of(before)
    found = results(text)
    for changed, action in found.items():
        story = f"{action.title}\n{text}\n---\n{changed}"
        after = fixture(changed)
        code = action.diagnostic.code if action.diagnostic else ""
        if not code.startswith(HIDING):
            assert not errors_in(after) - errors, story
        assert comments_in(changed) == comments_in(text), story
        if "\r" in text:
            assert not re.search(r"[^\r]\n|\r[^\n]|\n\t* {2}", changed), story
        is_guess = code and not any(
            fix.title == action.title and fix.applicability == "safe"
            for fix in action.diagnostic.fixes
        )
        if output and not is_guess:
            assert output_of(after) == output, story
    return [action.title for action in found.values()]


def text_for(seed, spoil=None):
    random = Random(seed)
    text = program(random)
    if spoil is mistaken:
        return disfigured(random, mistaken(random, text))
    text = disfigured(random, text)
    return spoil(random, text) if spoil else text


def test_refactorings_keep_the_output_and_the_comments():
    titles = Counter(title for seed in range(8) for title in check_every_action(text_for(seed)))
    for word in ["Expand", "Merge", "Split", "to `match`", "`if match`", "… else", "chain"]:
        assert any(word in title for title in titles), word


@pytest.mark.parametrize("spoil", [half_typed, mistaken])
def test_no_action_adds_an_error_to_broken_code(spoil):
    assert sum(len(check_every_action(text_for(seed, spoil))) for seed in range(100, 105)) > 15
