"""Convert `match` to `if match`

For a `match` with two arms, one of which uses nothing from its pattern. That arm becomes the
`else`, or goes if it does nothing.

    function report(age: u8?) effects [io] {
      $0match age {
        None -> {};
        Some { value } -> println(format("{} years", value));
      }
    }

"Convert to `if match`" gives:

    function report(age: u8?) effects [io] {
      if match age {
        Some { value } -> {
          println(format("{} years", value));
        }
      }
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.kit.arms import write_block
from ferrule.ide.actions.kit.draft import Draft, Part
from ferrule.ide.actions.kit.model import Action, Context
from ferrule.ide.actions.kit.two_way_match import TwoWayMatch, two_way_matches_at
from ferrule.ide.actions.kit.validation import refactoring
from ferrule.syntax import ast


def offer(context: Context) -> Iterator[Action]:
    if readings := [
        two_way for two_way in two_way_matches_at(context) if isinstance(two_way.node, ast.Match)
    ]:
        yield refactoring(
            context, "Convert to `if match`", (_draft(context, two_way) for two_way in readings)
        )


def _draft(context: Context, two_way: TwoWayMatch) -> Draft:
    arm = two_way.arm
    guard: list[Part] = [" where ", arm.guard] if arm.guard else []
    draft = Draft(context, two_way.node.start, two_way.node.end)
    draft.write("if match ", two_way.subject, " {")
    draft.line(1, *two_way.around_pattern(arm.pattern), *guard, " -> ")
    write_block(draft, 1, arm.body)
    draft.line(0, "}")
    if isinstance(two_way.otherwise, ast.If) and two_way.otherwise.otherwise is not None:
        draft.write(" else ", two_way.otherwise)
    elif two_way.otherwise is not None:
        draft.write(" else ")
        write_block(draft, 0, two_way.otherwise)
    return draft
