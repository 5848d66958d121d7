"""Expand a wildcard

Replaces `_`, or a name that catches the rest, with the variants or ranges that really reach it, so
that a new variant is reported as a gap. A short body is repeated for each. Otherwise, and inside
another pattern, they become alternatives.

    type Shape = | Dot | Circle { radius: f64 } | Square { side: f64 };

    function corners(shape: Shape) -> i32 {
      return match shape {
        Square { .. } -> 4;
        $0_ -> 0;
      };
    }

"Expand `_` into what it matches" gives:

    type Shape = | Dot | Circle { radius: f64 } | Square { side: f64 };

    function corners(shape: Shape) -> i32 {
      return match shape {
        Square { .. } -> 4;
        Dot -> 0;
        Circle { .. } -> 0;
      };
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import (
    MOST_NEW_ARMS,
    arm_at,
    binders,
    draft_of_arms,
    guard_and_body,
    is_well_typed,
)
from ferrule.ide.actions.rewriting.code_builder import Draft, Part, comments_in
from ferrule.ide.actions.validation import refactoring
from ferrule.ide.declaration_text import whole_range
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import variants_of
from ferrule.semantic.model.types import BOOL, CHAR, IntegerType, Type
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.source.text import LINE_BREAK
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

_TESTS = (ast.LiteralPattern, ast.RangePattern)


def offer(context: Context) -> Iterator[Action]:
    analysis, found, node = context.analysis, arm_at(context), _pattern_at(context)
    if found is None or node is None or not is_well_typed(analysis, found[0]):
        return
    is_name = isinstance(node, ast.NamePattern | ast.BindingPattern) and binders(analysis, node)
    if not is_name and not isinstance(node, ast.WildcardPattern):
        return
    type = analysis.type_of(node)
    if variants_of(type) or type is BOOL or _may_be_cut(analysis, *found, type):
        title = f"Expand `{context.source_of(node)}` into what it matches"
        yield refactoring(context, title, _drafts(context, *found, node))


def _pattern_at(context: Context) -> ast.Pattern | None:
    field = context.innermost(ast.FieldPattern)
    is_shorthand = field is not None and isinstance(field.pattern, ast.BindingPattern)
    return field.pattern if field and is_shorthand else context.innermost(ast.Pattern)


def _may_be_cut(analysis: Analysis, match: ast.Match, arm: ast.Arm, type: Type) -> bool:
    """Whether an earlier arm may have taken some of the integers or characters."""
    is_ordered = isinstance(type, IntegerType) or type is CHAR
    for earlier in match.arms[: match.arms.index(arm)] if is_ordered else ():
        tests = (n for n in descendants(earlier.pattern) if isinstance(n, _TESTS))
        if earlier.guard or any(analysis.type_of(test) is type for test in tests):
            return True
    return False


def _drafts(context: Context, match: ast.Match, arm: ast.Arm, node: ast.Pattern) -> Iterator[Draft]:
    patterns = MatchSummary(context.analysis, match).reaching(node)
    if not patterns or patterns == [whole_range(context.analysis.type_of(node))]:
        return  # Spelling out the bounds of a type would say nothing new.
    is_read = any(local.is_read for local in binders(context.analysis, node).values())
    name: list[Part] = [node, " as "] if is_read else []
    is_short = len(patterns) <= MOST_NEW_ARMS and not LINE_BREAK.search(context.source_of(arm))
    if node is arm.pattern and is_short and not comments_in(context, arm.start, arm.end):
        draft = draft_of_arms(context, arm, arm.end)
        for pattern in patterns:
            draft.line(0, *name, pattern, *guard_and_body(arm))
        yield draft
    draft, parent = Draft(context, node.start, node.end), _parent_of(context, node)
    if isinstance(node, ast.BindingPattern) and isinstance(parent, ast.FieldPattern):
        field = context.analysis.definitions.get(parent.name)
        draft.write(f"{field.name if field else parent.name.text}: ")
    alternatives = " | ".join(patterns)
    is_grouped = len(patterns) > 1 and (is_read or isinstance(parent, ast.AsPattern))
    draft.write(*name, f"({alternatives})" if is_grouped else alternatives)
    yield draft


def _parent_of(context: Context, node: ast.Pattern) -> ast.Node | None:
    return context.parent_of(node) if node in context.path else context.innermost(ast.FieldPattern)
