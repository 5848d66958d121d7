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
from ferrule.ide.actions.kit.model import Action, Place
from ferrule.ide.actions.kit.two_way_match import Fork, forks_at
from ferrule.ide.actions.kit.validation import refactoring
from ferrule.syntax import ast


def offer(place: Place) -> Iterator[Action]:
    if forks := [fork for fork in forks_at(place) if isinstance(fork.node, ast.Match)]:
        yield refactoring(place, "Convert to `if match`", (_draft(place, fork) for fork in forks))


def _draft(place: Place, fork: Fork) -> Draft:
    arm = fork.arm
    guard: list[Part] = [" where ", arm.guard] if arm.guard else []
    draft = Draft(place, fork.node.start, fork.node.end)
    draft.write("if match ", fork.subject, " {")
    draft.line(1, *fork.around_pattern(arm.pattern), *guard, " -> ")
    write_block(draft, 1, arm.body)
    draft.line(0, "}")
    if isinstance(fork.otherwise, ast.If) and fork.otherwise.otherwise is not None:
        draft.write(" else ", fork.otherwise)
    elif fork.otherwise is not None:
        draft.write(" else ")
        write_block(draft, 0, fork.otherwise)
    return draft
