"""Split an arm

Gives each alternative of `|` an arm of its own, also where the `|` is inside another pattern. It
isn't offered where a guard could then run twice for one value and answer differently.

    function describe(status: u16) -> String {
      return match status {
        200 $0| 204 -> "fine";
        _ -> "trouble";
      };
    }

"Split into one arm for each alternative" gives:

    function describe(status: u16) -> String {
      return match status {
        200 -> "fine";
        204 -> "fine";
        _ -> "trouble";
      };
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import (
    MOST_NEW_ARMS,
    arm_at,
    can_share_guard,
    draft_of_arms,
    guard_and_body,
    is_well_typed,
)
from ferrule.ide.actions.rewriting.code_builder import Draft, Part
from ferrule.ide.actions.validation import refactoring
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy
from ferrule.syntax.walk import descendants, path_to


def offer(context: Context) -> Iterator[Action]:
    found = arm_at(context)
    if found is None or not is_well_typed(context.analysis, found[0]):
        return
    arm = found[1]
    # Parents come before children, so the `|` that is found is inside no other.
    nodes = [*path_to(arm.pattern, context.offset), *descendants(arm.pattern)]
    choice = next((node for node in nodes if isinstance(node, ast.OrPattern)), None)
    if choice is not None and len(choice.alternatives) <= MOST_NEW_ARMS:
        title = "Split into one arm for each alternative"
        yield refactoring(context, title, _drafts(context, arm, choice))


def _drafts(context: Context, arm: ast.Arm, choice: ast.OrPattern) -> Iterator[Draft]:
    if arm.guard and not can_share_guard(context.analysis, choice.alternatives, arm.guard):
        return
    groups = (n for n in descendants(arm.pattern) if isinstance(n, ast.ParenthesizedPattern))
    replaced = next((group for group in groups if group.inner is choice), choice)
    draft = draft_of_arms(context, arm, arm.end)
    for alternative in choice.alternatives:
        before, after = Copy(arm.start, replaced.start), Copy(replaced.end, arm.pattern.end)
        parts: list[Part] = [p for p in (before, alternative, after) if p.start < p.end]
        draft.line(0, *parts, *guard_and_body(arm))
    yield draft
