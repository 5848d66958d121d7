"""`if`, loops and jumps."""

from ferrule.semantic.model.members import element_type
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import NEVER, UNIT, UNKNOWN, Type
from ferrule.semantic.typecheck.branch_types import Branches, discard
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.flow import DEAD_END, UNREACHED, merged
from ferrule.semantic.typecheck.matches import check_match_branch
from ferrule.semantic.typecheck.operators import condition, loop_condition
from ferrule.syntax import ast


def _if(checker: Checker, node: ast.If, hint: Type | None) -> Type:
    flow = checker.flow
    branches = Branches(checker, hint if node.otherwise else UNIT)
    after = DEAD_END
    for branch in node.branches:
        if isinstance(branch, ast.ConditionBranch):
            if_true, skipped = condition(checker, branch.condition)
            flow.restore(if_true)
            branches.add(branch.body)
            taken = flow.save()
        else:
            taken, skipped = check_match_branch(checker, "if match", branch, branches)
        after = merged(after, taken)
        flow.restore(skipped)
    if node.otherwise is not None:
        branches.add(node.otherwise)
    flow.restore(merged(after, flow.save()))
    if len(node.branches) > 1 or node.otherwise is not None:
        checker.analysis.if_chains.append(node)
    return branches.type() if node.otherwise else UNIT


def _while(checker: Checker, node: ast.While, hint: Type | None) -> Type:
    flow, loops, branch = checker.flow, checker.frame.loops, node.branch
    flow.forget_assigned_in(node)
    flow.forget_assigned_by_closures()
    before = flow.save()
    loops.append(False)
    if isinstance(branch, ast.ConditionBranch):
        if_true, finished = loop_condition(checker, branch.condition)
        flow.restore(if_true)
        discard(checker, branch.body)
    else:
        _, finished = check_match_branch(checker, "while match", branch, Branches(checker, UNIT))
    flow.restore(before if loops.pop() else finished)
    return NEVER if flow.reach == UNREACHED else UNIT


def _for(checker: Checker, node: ast.For, hint: Type | None) -> Type:
    flow = checker.flow
    iterable = checker.infer(node.iterable, None)
    element = NEVER if iterable is NEVER else element_type(iterable)
    if element is None and iterable is not UNKNOWN:
        message = f"`for` walks an array, a view or a range, not `{iterable}`"
        checker.error("type-mismatch", node.iterable, message)
    flow.forget_assigned_in(node.body)
    flow.forget_assigned_by_closures()
    before = flow.save()
    mark = len(checker.hidden)
    local = Local(node.name, checker.item, "pattern", element or UNKNOWN)
    checker.definitions[node.name] = local
    checker.declare(local, node.body.start)
    checker.frame.loops.append(False)
    discard(checker, node.body)
    checker.frame.loops.pop()
    checker.close_scope(mark, node.end)
    flow.restore(before)
    return UNIT


def _jump(checker: Checker, node: ast.Break | ast.Continue, hint: Type | None) -> Type:
    loops = checker.frame.loops
    if not loops:
        keyword = "break" if isinstance(node, ast.Break) else "continue"
        is_inner = checker.function_depth > 0 or checker.frame.is_deferred
        help = "a loop outside this closure or `defer` doesn't count" if is_inner else ""
        checker.error("break-outside-loop", node, f"`{keyword}` is outside a loop", help)
        return UNKNOWN
    loops[-1] |= isinstance(node, ast.Break)
    checker.flow.reach = UNREACHED
    return NEVER


RULES: dict[type, Rule] = {
    ast.If: _if,
    ast.While: _while,
    ast.For: _for,
    ast.Break: _jump,
    ast.Continue: _jump,
}
