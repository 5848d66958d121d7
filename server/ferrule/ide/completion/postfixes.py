"""Postfix templates: `value.match` becomes `match value { … }`, and so on.

A dot binds tighter than any operator, but who types `a < b.if` means all of `a < b`. So a template
takes the widest expression that ends at the dot. Only `.not` and `.check`, which are operators
themselves, take the narrowest that has their type: `a && b.not` gives `a && !b`.
"""

import re
from typing import NamedTuple

from ferrule.ide.actions.rewriting.arms import head as before_brace
from ferrule.ide.completion.patterns import arms_snippet, every_case
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier, escaped
from ferrule.ide.cursor import Cursor
from ferrule.semantic.model.members import element_type, maybe_payload, result_parts
from ferrule.semantic.model.types import BOOL, UNIT, UNKNOWN, Type
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import indentation_at
from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.walk import descendants

_OPERATIONS = (ast.Binary, ast.Unary, ast.Range, ast.Check, ast.Ok, ast.Err)
_BODY = "{\n\t$0\n}"


class _Operand(NamedTuple):
    value: ast.Expression
    type: Type
    text: str
    """As a snippet, without the margin of its further lines."""
    is_statement: bool


def add_postfixes(found: Suggestions, trial: Cursor, node: ast.FieldAccess) -> None:
    parent = trial.path[-3]
    if isinstance(parent, ast.Call | ast.FieldAccess | ast.Index) and parent.start == node.start:
        return  # More of the chain follows.
    operands = _operands(trial, node)
    if any(
        isinstance(each, ast.StringLiteral) and not trial.parsed.source_of(each).isprintable()
        for each in descendants(operands[-1].value)
    ):
        return  # Indenting the template would change a string that spans lines.

    def add(label: str, snippet: str, operand: _Operand) -> None:
        base = trial.item.start
        removal = Edit(base + operand.value.start, base + node.field.start, "")
        suggestion = Suggestion(label, "snippet", snippet, f"{label} …", edits=(removal,))
        found.add(Tier.BUILTIN, suggestion)

    for label, snippet in _templates(found, trial, operands[-1]).items():
        add(label, snippet, operands[-1])
    if truth := next((each for each in operands if each.type is BOOL), None):
        is_loose = isinstance(truth.value, ast.Binary)
        add("not", f"!({truth.text})" if is_loose else f"!{truth.text}", truth)
    if result_parts(operands[0].type):
        add("check", f"check {operands[0].text}", operands[0])


def _operands(trial: Cursor, node: ast.FieldAccess) -> list[_Operand]:
    """The well-typed expressions that end at the dot, from the narrowest to the widest."""
    operands = [_operand(trial, node.value, trial.path[-3])]
    starts = []
    for outer in reversed(trial.path[:-2]):
        if not isinstance(outer, _OPERATIONS) or outer.end != node.end:
            break
        starts.append(outer.start)
    if not starts:
        return operands
    # The marker hides the types of all that holds it, so they come from a copy without it.
    end = node.value.end
    text = apply_edits(trial.text, [Edit(end, node.end, " ")])
    plain = Cursor(trial.item, parse_item(text), end - 1)
    errors = [each.start for each in plain.analysis.diagnostics if each.severity == "error"]
    for parent, value in reversed(list(zip(plain.path, plain.path[1:], strict=False))):
        if isinstance(value, _OPERATIONS) and value.start in starts and value.end == end:
            operand = _operand(plain, value, parent)
            is_wrong = operand.type is UNKNOWN and not isinstance(value, ast.Range)
            if is_wrong or any(value.start < error < end for error in errors):
                break
            operands.append(operand)
    return operands


def _operand(cursor: Cursor, value: ast.Expression, parent: ast.Node) -> _Operand:
    margin = indentation_at(cursor.text, value.start)
    text = escaped(re.sub(rf"(?:\r\n?|\n)(?:{margin})?", "\n", cursor.parsed.source_of(value)))
    is_statement = isinstance(parent, ast.ExpressionStatement | ast.Block)
    return _Operand(value, cursor.analysis.type_of(value), text, is_statement)


def _templates(found: Suggestions, trial: Cursor, operand: _Operand) -> dict[str, str]:
    value, type, text, is_statement = operand
    head = "".join(part if isinstance(part, str) else text for part in before_brace(value))
    loop = {"for": f"for ${{1:item}} in {head} {_BODY}"} if is_statement else {}
    if isinstance(value, ast.Range):
        return loop
    if type is UNIT:
        return {}
    speller = Speller(trial.analysis, value.start)
    arms = arms_snippet(speller, every_case(trial.analysis, value.start, type), "\t")
    templates = {"match": f"match {head} {{\n\t{arms}\n}}"}
    if type is BOOL:
        templates["if"] = f"if {head} {_BODY}"
        templates |= {"while": f"while {head} {_BODY}"} if is_statement else {}
    elif maybe_payload(type) or result_parts(type):
        variant = "Some" if maybe_payload(type) else "ok"
        arm = f"{variant} {{ ${{1:value}} }} -> {{\n\t\t$0\n\t}}"
        templates["if"] = f"if match {head} {{\n\t{arm}\n}}"
    if element_type(type):
        templates |= loop
    if is_statement:
        end = "" if found.rest_of_line.startswith(";") else ";"
        templates |= {word: f"{word} ${{1:name}} = {text}{end}" for word in ("const", "var")}
        templates["return"] = f"return {text}{end}"
    return templates
