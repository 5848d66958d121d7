"""Convert an `else if` chain to `match`

For a chain whose conditions all test one value. Comparisons with literals and variants become
patterns, `||` becomes `|`, bounds become ranges, and what is left becomes a guard. An
`else if match` on that value keeps its pattern. No condition may be able to change the value.

    function grade(score: u8, is_late: Bool) -> String {
      $0if score == 100 || score == 99 {
        return "top";
      } else if score >= 60 && score < 99 && !is_late {
        return "pass";
      } else if score < 10 {
        return "absent";
      } else {
        return "fail";
      }
    }

"Convert the chain to `match`" gives:

    function grade(score: u8, is_late: Bool) -> String {
      match score {
        100 | 99 -> return "top";
        60..99 where !is_late -> return "pass";
        0..10 -> return "absent";
        _ -> return "fail";
      }
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import as_arm_body, head, is_well_typed
from ferrule.ide.actions.rewriting.code_builder import Draft, Part
from ferrule.ide.actions.rewriting.condition_to_pattern import PatternBuilder, leading_operands
from ferrule.ide.actions.rewriting.expressions import are_alike
from ferrule.ide.actions.rewriting.two_way_match import branching_at
from ferrule.ide.actions.validation import refactoring
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import HOLDS_UNKNOWN
from ferrule.semantic.usage.queries import Usage, usage_of
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy
from ferrule.syntax.walk import descendants


def offer(context: Context) -> Iterator[Action]:
    node = branching_at(context)
    if not isinstance(node, ast.If) or len(node.branches) < 2:
        return
    for subject in _operands(node.branches[0]):
        if not Usage(context.analysis, [subject], is_whole=False).only_reads(subject):
            return  # Matching on the next operand would evaluate it before this one.
        if _is_tested_throughout(context.analysis, node, subject):
            drafts = _drafts(context, node, subject)
            yield refactoring(context, "Convert the chain to `match`", drafts)
            return


def _operands(branch: ast.Branch) -> list[ast.Expression]:
    if isinstance(branch, ast.MatchBranch):
        return [branch.subject]
    return leading_operands(branch.condition)


def _is_tested_throughout(analysis: Analysis, node: ast.If, subject: ast.Expression) -> bool:
    names = [each for each in descendants(subject) if isinstance(each, ast.Name)]
    if not names or analysis.type_of(subject).contents & HOLDS_UNKNOWN:
        return False
    if subject in analysis.variants:
        return False
    for branch in node.branches:
        if isinstance(branch, ast.MatchBranch) and not is_well_typed(analysis, branch):
            return False
        if not any(are_alike(analysis, subject, each, typed=False) for each in _operands(branch)):
            return False
    return True


def _drafts(context: Context, node: ast.If, subject: ast.Expression) -> Iterator[Draft]:
    if _may_change(context.analysis, node, subject):
        return
    catch_alls: list[Part] = ["_"]
    local = context.analysis.definitions.get(subject) if isinstance(subject, ast.Name) else None
    if isinstance(local, Local) and not local.is_mutable and maybe_payload(local.type):
        catch_alls.append(subject)  # Binding the name again keeps it narrowed after `null`.
    for catch_all in catch_alls:
        yield _draft(context, node, subject, catch_all, has_last_arm=True)
        if node.otherwise is None:  # The conditions may leave no value over.
            yield _draft(context, node, subject, catch_all, has_last_arm=False)


def _draft(
    context: Context, node: ast.If, subject: ast.Expression, catch_all: Part, has_last_arm: bool
) -> Draft:
    tests, draft = PatternBuilder(context.analysis, subject), Draft(context, node.start, node.end)
    draft.write("match ", *head(subject), " {")
    for branch in node.branches:
        if isinstance(branch, ast.MatchBranch):
            arm = branch.arm
            draft.line(1, Copy(arm.start, arm.body.start), as_arm_body(context, arm.body), ";")
        else:
            pattern = tests.as_arm(branch.condition, catch_all)
            draft.line(1, *pattern, " -> ", as_arm_body(context, branch.body), ";")
    if node.otherwise is not None:
        draft.line(1, catch_all, " -> ", as_arm_body(context, node.otherwise), ";")
    elif has_last_arm:
        draft.line(1, "_ -> {};")
    draft.line(0, "}")
    return draft


def _may_change(analysis: Analysis, node: ast.If, subject: ast.Expression) -> bool:
    """A chain reads the value anew for each condition, and a `match` only once."""
    usage = usage_of(analysis)
    places = [event.place for event in usage.events_in(subject) if event.place]
    tests = [b.arm.guard if isinstance(b, ast.MatchBranch) else b.condition for b in node.branches]
    return any(usage.may_change(p, usage.during(test)) for test in tests if test for p in places)
