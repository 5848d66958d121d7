"""Advice on a value that other languages count as true or false, or that may be missing."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.members import maybe_payload, sequence_element
from ferrule.semantic.model.types import BOOL, UNKNOWN
from ferrule.semantic.typecheck.operators import empty_value
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

_FAILED_TESTS = ("non-bool-condition", "unknown-name", "unsupported-feature")
"""As of `if slot`, `if slot == nil` and `if slot is None`."""


def truthiness(mistake: Mistake) -> Advice | None:
    """The checker itself words the plain case, `if count`."""
    node = mistake.node
    if isinstance(node, ast.IntegerLiteral):
        return mistake.rewritten(node, "true" if node.value else "false", [])
    type = mistake.analysis.type_of(node)
    prefixes = takewhile(lambda each: isinstance(each, ast.Unary), reversed(mistake.path[:-1]))
    is_negated = len(list(prefixes)) % 2 == 1
    operator = "==" if is_negated else "!="
    if sequence_element(type):
        return mistake.from_table(f"say what you mean: `$0.len {operator} 0`", node, [node])
    if is_negated and (empty := empty_value(type)):
        help = f"say what you mean: `{mistake.shown(node)} == {empty}`"
        return Advice(mistake.diagnostic._replace(help=help))
    return None


def fallback(mistake: Mistake) -> Advice | None:
    """JavaScript's `name || "none"` gives an operand."""
    for node in mistake.path[-2:]:
        if not isinstance(node, ast.Binary) or node.operator != "||":
            continue
        left, right = map(mistake.analysis.type_of, (node.left, node.right))
        if {left, right} & {BOOL, UNKNOWN} or (maybe_payload(left) or left) is not right:
            continue
        if maybe_payload(left):
            # Zero and the empty string fall back there, and not here.
            advice = mistake.rewritten(node, "$0.value_or($1)", [node.left, node.right]).as_guess()
        elif isinstance(mistake.parent_of(node), ast.Binding | ast.Return | ast.Call):
            advice = mistake.helped("compare each side, or pick a value with `if`")
        else:
            continue
        return advice.about(node, "`||` takes and gives only `Bool`")
    return None


def missing_value(mistake: Mistake) -> Advice | None:
    node, expected = mistake.node, mistake.analysis.expected.get(mistake.node)
    is_none = isinstance(node, ast.Name) and node.text == "None"
    if expected is None or not (is_none or isinstance(node, ast.NullLiteral)):
        return None
    return mistake.helped(f"only a `T?` may hold nothing: declare the type as `{expected}?`")


def follows_from_test(mistake: Mistake) -> Advice | None:
    """A `T?` is used as a `T`, after a test of it that has an error and so narrowed nothing."""
    analysis, node = mistake.analysis, mistake.node
    parent = mistake.parent_of(node)
    if isinstance(parent, ast.FieldAccess) and parent.field is node:
        node = parent.value
    if not isinstance(node, ast.Name | ast.FieldAccess):
        return None
    if not maybe_payload(analysis.types.get(node)):
        return None
    text = analysis.parsed.text
    mention = re.compile(rf"(?<![\w.]){re.escape(text[node.start : node.end])}(?![\w.])")
    faults = [
        each.start
        for each in (*analysis.diagnostics, *analysis.parsed.diagnostics)
        if each.code in _FAILED_TESTS and each.end <= node.start
    ]
    for test in _tests(mistake.path[0]) if faults else ():
        is_faulty = any(test.start <= at < test.end for at in faults)
        if is_faulty and mention.search(text, test.start, min(test.end, node.start)):
            return Advice(None)
    return None


def _tests(root: ast.Node) -> Iterator[ast.Expression]:
    """The expressions that narrow what follows them."""
    for node in descendants(root):
        if isinstance(node, ast.ConditionBranch):
            yield node.condition
        elif isinstance(node, ast.Binary) and node.operator in ("&&", "||"):
            yield node.left
