"""Operators and conditions."""

from ferrule.diagnostics.model import Diagnostic, replacement
from ferrule.semantic.model.members import maybe_payload, result_parts
from ferrule.semantic.model.numbers import is_integer, is_number
from ferrule.semantic.model.refinements import erased
from ferrule.semantic.model.subtyping import fits, loosened
from ferrule.semantic.model.symbols import ParameterType
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    HOLDS_FUNCTION,
    HOLDS_UNKNOWN,
    HOLE,
    NEVER,
    STRING,
    UNIT,
    UNKNOWN,
    FloatType,
    IntegerType,
    Type,
    range_of,
)
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.flow import DEAD_END, State, merged
from ferrule.semantic.typecheck.literals import ANY_NUMBER, ARITHMETIC, BITWISE, flexibility
from ferrule.semantic.typecheck.narrowing import (
    exact_place,
    forget_assigned_by_named,
    is_optional_literal,
    report_emptied,
    rewrapped,
    unwrapped_option,
)
from ferrule.source.printable import shortened
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants, unparenthesized


def condition(checker: Checker, node: ast.Expression) -> tuple[State, State]:
    """Checks a condition, and returns what is known where it is true and where it is false."""
    flow = checker.flow
    if isinstance(node, ast.Binary) and node.operator in ("&&", "||"):
        checker.types[node] = BOOL
        if_true, if_false = condition(checker, node.left)
        flow.restore(if_true if node.operator == "&&" else if_false)
        then_true, then_false = condition(checker, node.right)
        if node.operator == "&&":
            return then_true, merged(if_false, then_false)
        return merged(if_true, then_true), then_false
    if type(node) is ast.Parenthesized:
        checker.types[node] = BOOL
        return condition(checker, node.inner)
    if type(node) is ast.Unary and node.operator == "!":
        checker.types[node] = BOOL
        if_true, if_false = condition(checker, node.operand)
        return if_false, if_true
    found: Type
    if type(node) is ast.Assignment:
        agreeing_operands(checker, node.target, node.value, None)  # `==` was probably meant.
        found = checker.types[node] = UNIT
    else:
        found = checker.infer(node, None)
    if found is not BOOL and not fits(found, BOOL):
        _report_not_bool(checker, node, found)
    state = flow.save()
    if isinstance(node, ast.Binary) and node.operator in ("==", "!="):
        for tested, other in ((node.left, node.right), (node.right, node.left)):
            if _is_none(checker, other) and (place := exact_place(checker, tested)):
                present = State(state.reach, state.not_none | {place})
                return (present, state) if node.operator == "!=" else (state, present)
    return state, state


def loop_condition(checker: Checker, node: ast.Expression) -> tuple[State, State]:
    if_true, if_false = condition(checker, node)
    inner = unparenthesized(node)
    return if_true, DEAD_END if isinstance(inner, ast.BooleanLiteral) and inner.value else if_false


def agreeing_operands(
    checker: Checker, left: ast.Expression, right: ast.Expression, hint: Type | None
) -> Type:
    """Checks two expressions that must have one type, and returns it."""
    flow = checker.flow
    right_flexibility = flexibility(checker, right)
    if right_flexibility < ANY_NUMBER and flexibility(checker, left) > right_flexibility:
        # Checked out of order, so neither side may learn from the other.
        before = flow.save()
        flow.forget_assigned_in(left)
        forget_assigned_by_named(checker, left)
        assumed = flow.not_none
        first, second = right, left
        first_type = checker.infer(right, _operand_hint(checker, left, hint))
        after = flow.save()
        flow.restore(before)
        second_type = checker.infer(left, _hint_beside(first_type))
        if emptied := assumed - flow.not_none:  # Only now is it known what its calls may run.
            for node in descendants(right):
                if unwrapped_option(checker, node) in emptied:
                    report_emptied(checker, node, "once the left operand has run")
        flow.restore(State(min(flow.reach, after.reach), flow.not_none & after.not_none))
    else:
        first, second = left, right
        is_number_literal = type(right) is ast.IntegerLiteral
        first_hint = hint if is_number_literal else _operand_hint(checker, right, hint)
        first_type = checker.infer(left, first_hint)
        second_type = checker.infer(
            right, hint if first_type is NEVER else _hint_beside(first_type)
        )
    if first_type is second_type:
        return first_type
    if first_type is UNKNOWN or second_type is UNKNOWN:
        return UNKNOWN
    if maybe_payload(second_type) and not maybe_payload(first_type):
        first_type = rewrapped(checker, first) or first_type
    if fits(second_type, first_type):
        return first_type
    if fits(first_type, second_type):
        return second_type
    if (maybe_payload(first_type) or result_parts(first_type)) and is_number(second_type):
        checker.require(first, first_type, second_type)
    else:
        checker.require(second, second_type, first_type)
    return UNKNOWN


def _is_none(checker: Checker, node: ast.Expression) -> bool:
    variant = checker.analysis.variants.get(unparenthesized(node))
    return bool(variant and variant.name == "None" and maybe_payload(checker.types[node]))


def _hint_beside(type: Type) -> Type:
    """A `Port?` may be compared with any `u16?`."""
    if isinstance(type, IntegerType):
        return type
    return loosened(erased(type) if fits(type, erased(type)) else type)


def _operand_hint(checker: Checker, other: ast.Expression, hint: Type | None) -> Type | None:
    return checker.maybe_of(HOLE) if is_optional_literal(other) else hint


def _binary(checker: Checker, node: ast.Binary, hint: Type | None) -> Type:
    operator = node.operator
    if operator in ARITHMETIC or operator in BITWISE:
        number_hint = hint if hint is None or hint is UNKNOWN or is_number(hint) else None
        type = agreeing_operands(checker, node.left, node.right, number_hint)
        if is_integer(type) or (is_number(type) and operator in ARITHMETIC):
            return type
        return _refuse(checker, node, type, "numbers" if operator in ARITHMETIC else "integers")
    if operator == "&&" or operator == "||":
        checker.flow.restore(merged(*condition(checker, node)))
        return BOOL
    if operator == "++":
        checker.check(node.left, STRING)
        checker.check(node.right, STRING)
        return STRING
    type = agreeing_operands(checker, node.left, node.right, None)
    if operator == "==" or operator == "!=":
        if type.contents & HOLDS_FUNCTION and not any(
            _is_none(checker, each) for each in (node.left, node.right)
        ):
            _refuse(checker, node, type, "values without functions in them")
    elif not is_number(type) and type is not CHAR:
        _refuse(checker, node, type, "numbers and characters")
    return BOOL


def _refuse(checker: Checker, node: ast.Binary | ast.Unary, type: Type, operands: str) -> Type:
    if type is NEVER or type.contents & HOLDS_UNKNOWN:
        return NEVER if type is NEVER else UNKNOWN
    help = meant = ""
    if type is STRING and node.operator == "+":
        help, meant = "strings are joined with `++`", "++"
    elif type is BOOL and node.operator in ("&", "|"):
        help = f"for `Bool`, write `{node.operator * 2}`"
    elif maybe_payload(type):
        help = "it may be `None`: test it against `null` first, or `match` on it"
    elif isinstance(type, ParameterType) and type.symbol.bound != "Float":
        bound = "Integer" if operands == "integers" else "Number"
        help = f"say `where {type} is {bound}` in the function's signature"
    message = f"`{node.operator}` works on {operands}, not on `{type}`"
    checker.report(
        Diagnostic("type-mismatch", node.start, node.end, message, help=help, suggestion=meant)
    )
    return UNKNOWN


def _unary(checker: Checker, node: ast.Unary, hint: Type | None) -> Type:
    if node.operator == "!":
        checker.flow.restore(merged(*condition(checker, node)))
        return BOOL
    type = checker.infer(node.operand, hint if is_number(hint) else None)
    if node.operator == "~":
        return type if is_integer(type) else _refuse(checker, node, type, "integers")
    if is_number(type) and (not isinstance(type, IntegerType) or type.is_signed):
        return type
    return _refuse(checker, node, type, "signed numbers")


def _range(checker: Checker, node: ast.Range, hint: Type | None) -> Type:
    if node.low is not None and node.high is not None:
        type = agreeing_operands(checker, node.low, node.high, None)
    else:
        bound = node.low or node.high
        type = checker.infer(bound, None) if bound else NEVER
    if not is_integer(type) and type is not UNKNOWN and type is not NEVER:
        checker.error("type-mismatch", node, f"a range counts in integers, not in `{type}`")
        return UNKNOWN
    return range_of(type)


def _report_not_bool(checker: Checker, node: ast.Expression, found: Type) -> None:
    source = shortened(checker.analysis.parsed.source_of(node), 30)
    diagnostic = Diagnostic(
        "non-bool-condition",
        node.start,
        node.end,
        f"expected a `Bool` condition, found `{found}`",
        label=f"this is `{found}`",
        notes=("no other value counts as true or false",),
    )
    if isinstance(node, ast.Assignment):
        at = node.operator_start
        fixes = replacement("Compare with `==`", at, at + 1, "==")
        diagnostic = diagnostic._replace(help="`=` assigns; to compare, write `==`", fixes=fixes)
    elif empty := empty_value(found):
        diagnostic = diagnostic._replace(help=f"say what you mean: `{source} != {empty}`")
    checker.report(diagnostic)


def empty_value(type: Type) -> str | None:
    """The value that other languages count as false."""
    if is_number(type):
        return "0.0" if isinstance(type, FloatType) else "0"
    return "null" if maybe_payload(type) else '""' if type is STRING else None


RULES: dict[type, Rule] = {ast.Binary: _binary, ast.Unary: _unary, ast.Range: _range}
