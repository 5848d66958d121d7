"""Make a variable changeable

Turns the `const` that is assigned, or passed as `inout`, into a `var`.

    function count() -> i32 {
      const total = 0;
      $0total = total + 1;
      return total;
    }

"Change `const` to `var`" gives:

    function count() -> i32 {
      var total = 0;
      total = total + 1;
      return total;
    }

A parameter, or a name that a pattern or a `for` binds, can't be a `var`, so it is copied to one.

    function digits(number: u32) -> u32 {
      var count: u32 = 1;
      while number >= 10 {
        $0number = number / 10;
        count = count + 1;
      }
      return count;
    }

"Copy `number` to a `var`" gives:

    function digits(number: u32) -> u32 {
      var number = number;
      var count: u32 = 1;
      while number >= 10 {
        number = number / 10;
        count = count + 1;
      }
      return count;
    }
"""

from collections.abc import Iterator
from dataclasses import replace

from ferrule.ide.actions.action import Action, Context, Problem
from ferrule.ide.actions.rewriting.arms import code_between
from ferrule.ide.actions.rewriting.code_builder import starts_line
from ferrule.ide.actions.validation import quick_fix
from ferrule.semantic.model.places import place_of
from ferrule.semantic.model.symbols import Local
from ferrule.source.edits import Edit
from ferrule.source.text import indentation_at
from ferrule.syntax import ast
from ferrule.syntax.walk import children

CODES = ("assign-to-const", "inout-mismatch")

_OWNERS = (ast.Binding, ast.Arm, ast.For, ast.Lambda, ast.Closure, ast.Declaration)


def offer(problem: Problem) -> Iterator[Action]:
    target = problem.expression
    place = place_of(problem.analysis, target) if target else None
    local = place.root if place else None
    if not isinstance(local, Local) or local.is_mutable:
        return
    # Adding the missing `inout` alone would raise `assign-to-const`, so one action does both.
    marking = [edit for fix in problem.diagnostic.fixes for edit in fix.edits]
    also = ", and add `inout`" if marking else ""
    declaration = replace(problem, offset=local.start)
    owner = next(n for n in reversed(declaration.path) if isinstance(n, _OWNERS))
    is_plain = isinstance(owner, ast.Binding) and isinstance(owner.pattern, ast.BindingPattern)
    if is_plain and problem.text.startswith("const", owner.start):
        edit = Edit(owner.start, owner.start + len("const"), "var")
        yield quick_fix(
            problem, f"Change `const` to `var`{also}", [edit, *marking], is_preferred=True
        )
    elif (at := _start_of_scope(declaration, owner)) is not None:
        text = problem.text
        gap = f"\n{indentation_at(text, at)}" if starts_line(text, at) else " "
        edit = Edit(at, at, f"var {local.name} = {local.name};{gap}")
        yield quick_fix(problem, f"Copy `{local.name}` to a `var`{also}", [edit, *marking])


def _start_of_scope(context: Context, owner: ast.Node) -> int | None:
    """The start of the first statement in which the names that `owner` binds are visible."""
    code = None
    if isinstance(owner, ast.Binding):
        code = code_between(context, owner.end, context.parent_of(owner).end - 1)
    elif isinstance(body := children(owner)[-1], ast.Block):
        code = code_between(context, body.start + 1, body.end - 1)
    return code.start if code else None
