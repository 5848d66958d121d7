"""Blocks and their statements."""

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.effect_variables import variables_in
from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.places import Place
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.subtyping import fits, loosened
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import HOLDS_HOLE, NEVER, UNIT, UNKNOWN, Type
from ferrule.semantic.typecheck.branch_types import Branches, discard
from ferrule.semantic.typecheck.checker import Checker, Returned, Rule
from ferrule.semantic.typecheck.effects import bind_variables
from ferrule.semantic.typecheck.flow import AFTER_NO_ARMS, IN_DOUBT, REACHED, UNREACHED
from ferrule.semantic.typecheck.matches import add_pattern, open_site, subject_type
from ferrule.semantic.typecheck.narrowing import is_tested_against_null, rewrapped
from ferrule.semantic.typecheck.records import anonymous_record
from ferrule.semantic.typecheck.results import check_returned
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized


def check_block(checker: Checker, node: ast.Block, hint: Type | None) -> Type:
    flow = checker.flow
    entry_reach, flow.reach = flow.reach, REACHED
    mark = len(checker.hidden)
    jump: ast.Statement | None = None
    deferred = []
    for statement in node.statements:
        flow.reach = REACHED
        if isinstance(statement, ast.ExpressionStatement):
            discard(checker, statement.value)
        elif isinstance(statement, ast.Binding):
            _binding(checker, statement)
        elif isinstance(statement, ast.Defer):
            deferred.append(statement)
            _defer(checker, statement)
        if jump is None and flow.reach == UNREACHED:
            jump = statement
    if node.value is not None:
        flow.reach = REACHED
        type = _block_value(checker, node.value, hint, is_reached=jump is None)
    elif not node.statements and hint and is_record(base_of(hint)):
        type = anonymous_record(checker, node, [], base_of(hint))
    elif flow.reach == AFTER_NO_ARMS and hint is not UNIT:
        type = NEVER
    else:
        type = UNKNOWN if flow.reach == IN_DOUBT and hint is not UNIT else UNIT
    if jump is not None:
        type, flow.reach = NEVER, UNREACHED
        _report_unreachable(checker, node, jump)
    for statement in deferred:
        flow.forget_assigned_in(statement)
        flow.forget_assigned_by_closures()
    flow.reach = min(flow.reach, entry_reach)
    checker.close_scope(mark, node.end)
    return type


def _block_value(
    checker: Checker, node: ast.Expression, hint: Type | None, is_reached: bool
) -> Type:
    if not is_reached and isinstance(node, ast.If | ast.While | ast.For):
        return discard(checker, node)
    if isinstance(hint, Returned):
        return NEVER if check_returned(checker, node, hint) is NEVER else hint.type
    if hint is None or hint.contents & HOLDS_HOLE:
        return checker.infer_refined(node, hint)
    value = Branches(checker, hint)
    value.add(node)
    return value.type()


def _parenthesized(checker: Checker, node: ast.Parenthesized, hint: Type | None) -> Type:
    if isinstance(hint, Returned) or hint is UNIT:
        return _block_value(checker, node.inner, hint, True)
    return checker.infer_refined(node.inner, hint)


def _report_unreachable(checker: Checker, block: ast.Block, jump: ast.Statement) -> None:
    rest: list[ast.Node] = [*block.statements[block.statements.index(jump) + 1 :]]
    rest += [block.value] if block.value else []
    if rest:
        checker.report(
            Diagnostic(
                "unreachable-code",
                rest[0].start,
                rest[-1].end,
                "this code never runs",
                related=(Related(jump.start, jump.end, "nothing gets past this"),),
            )
        )


def _binding(checker: Checker, node: ast.Binding) -> None:
    pattern = node.pattern
    if node.type is not None:
        type = checker.resolve(node.type)
        found = checker.infer(node.value, type)
        if isinstance(type, NamedType) and variables_in(type) and not fits(found, type):
            # An annotation has no way to say what the stored effect variables are bound to.
            type, _ = bind_variables(checker, type, [(type, found)])
        if found is not type:
            checker.require(node.value, found, type)
    elif isinstance(pattern, ast.BindingPattern):
        type = checker.infer_refined(node.value, None)
    else:
        type = subject_type(checker, node.value, [pattern])
    if isinstance(pattern, ast.BindingPattern):
        _declare_name(checker, node, pattern, type)
        return
    site = open_site(checker, "const else" if node.otherwise else "const", node, node.value, type)
    bindings = add_pattern(checker, site, pattern, "const")
    if node.otherwise is not None:
        _require_divergence(checker, node.otherwise)
    for local in bindings:
        checker.declare(local, node.end)


def _declare_name(
    checker: Checker, node: ast.Binding, pattern: ast.BindingPattern, type: Type
) -> None:
    name = pattern.name
    local = Local(name, checker.item, "var" if node.is_mutable else "const", type)
    if node.type is None and node.is_mutable:
        if type is not NEVER and loosened(type) is not type:
            message = f"nothing here says all of the type of `{name.text}`"
            help = f"write it out: `var {name.text}: {loosened(type)}`"
            checker.error("cannot-infer-type", name, message, help)
            local.type = UNKNOWN
    elif node.type is None:
        _keep_narrowing(checker, local, unparenthesized(node.value))
        checker.analysis.set_type(node.value, local.type)
    checker.analysis.set_type(pattern, local.type)
    if not node.is_mutable and isinstance(node.value, ast.Closure):
        checker.named_closures[local] = node.value
    checker.definitions[name] = local
    checker.declare(local, node.end)


def _keep_narrowing(checker: Checker, local: Local, value: ast.Expression) -> None:
    """A constant copy of a narrowed value is narrowed alike."""
    if not isinstance(value, ast.Block):
        local.type = rewrapped(checker, value) or local.type
    if is_tested_against_null(checker, value):
        checker.flow.not_none |= {Place(local)}
    if isinstance(value, ast.Name) and isinstance(copied := checker.definitions.get(value), Local):
        local.remaining = copied.remaining


def _require_divergence(checker: Checker, block: ast.Block) -> None:
    state = checker.flow.save()
    checker.flow.reach = REACHED
    discard(checker, block)
    if checker.flow.reach == REACHED:
        checker.report(
            Diagnostic(
                "else-must-diverge",
                block.start,
                block.end,
                "this `else` can reach its end, where the pattern's names would have no value",
                help="end it with `return`, `break`, `continue` or `panic(…)`",
            )
        )
    checker.flow.restore(state)


def _defer(checker: Checker, node: ast.Defer) -> None:
    frame, state = checker.frame, checker.flow.save()
    outer = frame.loops, frame.is_deferred
    frame.loops, frame.is_deferred = [], True
    checker.flow.forget_all_assigned()
    discard(checker, node.value)
    frame.loops, frame.is_deferred = outer
    checker.flow.restore(state)


RULES: dict[type, Rule] = {ast.Block: check_block, ast.Parenthesized: _parenthesized}
