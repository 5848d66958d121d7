"""Merge arms

Joins the arm at the cursor with those that have the same body and guard, up to 30 arms away. An
arm moves past another only if no value matches both. Neighbours that differ only in their guards
join with `||`.

    function is_vowel(letter: Char) -> Bool {
      return match letter {
        $0'a' -> true;
        'e' -> true; // The most common.
        'y' -> false;
        'o' -> true;
        other -> other == 'i' || other == 'u';
      };
    }

"Merge arms" gives:

    function is_vowel(letter: Char) -> Bool {
      return match letter {
        'a' | 'e' | 'o' -> true; // The most common.
        'y' -> false;
        other -> other == 'i' || other == 'u';
      };
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import (
    are_disjoint,
    arm_at,
    binders,
    can_share_guard,
    draft_of_arms,
    guard_and_body,
    is_well_typed,
)
from ferrule.ide.actions.rewriting.code_builder import Draft, comments_in
from ferrule.ide.actions.rewriting.expressions import are_alike, precedence_of
from ferrule.ide.actions.validation import refactoring
from ferrule.language.precedence import LOOSEST
from ferrule.semantic.model.analysis import Analysis
from ferrule.source.text import line_end
from ferrule.syntax import ast

_REACH = 30
"""How many arms above and below the cursor are looked at: a table of thousands must stay quick."""


def offer(context: Context) -> Iterator[Action]:
    analysis, found = context.analysis, arm_at(context)
    if found is None or not is_well_typed(analysis, found[0]):
        return
    match, arm = found
    index = match.arms.index(arm)
    near = match.arms[max(index - _REACH, 0) : index + _REACH + 1]
    twins = [each for each in near if each is arm or are_alike(analysis, arm.body, each.body)]
    if len(twins) > 1:
        yield refactoring(context, "Merge arms", _drafts(context, near, twins, arm))


def _drafts(
    context: Context, arms: list[ast.Arm], twins: list[ast.Arm], arm: ast.Arm
) -> Iterator[Draft]:
    analysis = context.analysis
    fitting = [each for each in twins if _fit_together(analysis, arm, each)]
    for first in fitting[: fitting.index(arm) + 1]:
        group = _movable_up(analysis, arms[arms.index(first) :], fitting)
        if len(group) > 1 and arm in group:
            patterns = [each.pattern for each in group]
            if arm.guard is None or can_share_guard(analysis, patterns, arm.guard):
                yield _with_alternatives(context, arms, group)
            break
    index = arms.index(arm)
    for pair in (arms[index : index + 2], arms[max(index - 1, 0) : index + 1]):
        is_guarded = len(pair) == 2 and all(each in twins and each.guard for each in pair)
        if is_guarded and are_alike(analysis, pair[0].pattern, pair[1].pattern):
            yield _with_either_guard(context, *pair)


def _fit_together(analysis: Analysis, this: ast.Arm, that: ast.Arm) -> bool:
    names = [
        {local.name: local.type for local in binders(analysis, arm.pattern).values()}
        for arm in (this, that)
    ]
    if this.guard is None or that.guard is None:
        return names[0] == names[1] and this.guard is that.guard
    return names[0] == names[1] and are_alike(analysis, this.guard, that.guard)


def _movable_up(analysis: Analysis, arms: list[ast.Arm], fitting: list[ast.Arm]) -> list[ast.Arm]:
    """Those of `fitting` that can join the first of `arms` without taking another arm's values."""
    group: list[ast.Arm] = []
    passed: list[ast.Arm] = []
    for arm in arms[: arms.index(fitting[-1]) + 1]:
        can_move = arm in fitting and all(
            are_disjoint(analysis, arm.pattern, each.pattern) for each in passed
        )
        (group if can_move else passed).append(arm)
    return group


def _with_alternatives(context: Context, arms: list[ast.Arm], group: list[ast.Arm]) -> Draft:
    first, last = group[0], group[-1]
    draft = _draft_over(context, first, last)
    if any(isinstance(arm.pattern, ast.WildcardPattern) for arm in group):
        draft.write("_")
    else:
        for arm in group:
            draft.write("" if arm is first else " | ", arm.pattern)
    draft.write(*guard_and_body(first))
    for arm in arms[arms.index(first) : arms.index(last)]:
        if arm not in group:
            draft.line(0, arm)
    return draft


def _with_either_guard(context: Context, first: ast.Arm, second: ast.Arm) -> Draft:
    """The second guard is new text, not a copy, as the first pattern will bind its names."""
    assert first.guard is not None and second.guard is not None
    draft = _draft_over(context, first, second)
    left, right = (precedence_of(guard) == LOOSEST for guard in (first.guard, second.guard))
    draft.write(first.pattern, " where ", "(" * left, first.guard, ")" * left, " || ")
    draft.write("(" * right, context.source_of(second.guard), ")" * right)
    draft.write(" -> ", first.body, ";")
    return draft


def _draft_over(context: Context, first: ast.Arm, last: ast.Arm) -> Draft:
    """The comment beside the last arm moves with it."""
    beside = comments_in(context, last.end, line_end(context.text, last.end))[:1]
    is_its_own = beside and not context.text[last.end : beside[0].start].strip()
    return draft_of_arms(context, first, beside[0].end if is_its_own else last.end)
