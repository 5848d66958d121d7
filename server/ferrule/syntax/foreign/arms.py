"""The arms of a `match`, patterns, and conditions that match or declare."""

import re

from tree_sitter import Node

from ferrule.language import precedence
from ferrule.syntax.foreign.block_returns import (
    AMBIGUOUS_RETURN,
    is_ambiguous,
    without_value_returns,
)
from ferrule.syntax.foreign.declarations import SEVERAL_NAMES, setup_of
from ferrule.syntax.foreign.forms import POSITIONAL, POSITIONAL_REST, Form, with_fix, without_fix
from ferrule.syntax.foreign.item_source import Source, insert, replace, respell, standing_for
from ferrule.syntax.foreign.queries import LITERALS, is_pure, precedence_of, walk
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.lowering.context import field
from ferrule.syntax.source_map import Piece

_ARM_MESSAGES = {
    "=>": "an arm is written with `->`, not `=>`",
    "if": "a guard is written with `where`, not `if`",
    ",": "an arm ends with `;`, not `,`",
    "{": "an arm has `->` between its pattern and its body",
}
_RETRIED_GUARD = (
    "Rust tries a guard for each alternative that fits, and Ferrule only for the first: "
    "give each alternative an arm of its own"
)
_VARIANT = re.compile(r"(?:\w+(?:::|\.))*([A-Z]\w*|ok|err)\s*(?:[({].*)?", re.DOTALL)


def arms(source: Source, node: Node) -> Form | None:
    """All the arms of a match are one report, with one fix."""
    foreign = [arm for arm in node.named_children if arm.type.startswith("foreign_")]
    if not foreign:
        return None
    tokens: list[Node] = []
    changes: list[Change] = []
    is_retried = False
    for arm in foreign:
        value, guard, last = field(arm, "value"), arm.child_by_field_name("guard"), arm.children[-1]
        if guard is not None and guard.type == "foreign_guard":
            tokens.append(guard.children[0])
            changes.append(respell(tokens[-1], "where"))
            is_retried |= _may_retry(source, field(arm, "pattern"), field(guard, "condition"))
        if arm.type == "foreign_block_arm":
            tokens.append(value.children[0])
            changes.append(insert(value.start_byte, "-> "))
        for arrow in [child for child in arm.children if child.type == "=>"]:
            tokens.append(arrow)
            changes.append(respell(arrow, "->"))
        if last.type == ",":
            tokens.append(last)
            changes.append(replace(last, "" if value.type == "block" else ";"))
        elif last.type != ";" and value.type != "block":
            changes.append(insert(value.end_byte, ";"))
    changes.append(insert(node.end_byte - 1))  # The fix is offered in all the arms.
    match = node.parent or node
    changes += without_value_returns(match)
    message = _ARM_MESSAGES[tokens[0].type]
    if is_ambiguous(match):
        return without_fix(tokens[0], message, AMBIGUOUS_RETURN, changes)._replace(is_partial=True)
    if is_retried:
        return without_fix(tokens[0], message, _RETRIED_GUARD, changes)
    help = "write `pattern -> value;`, or `pattern where condition -> value;`"
    form = with_fix(tokens[0], message, "Rewrite the arms", changes, help)
    last_arm = node.named_children[-1]
    return form._replace(ends_without_semicolon=last_arm.children[-1].start_byte)


def _may_retry(source: Source, pattern: Node, guard: Node) -> bool:
    """Whether two alternatives may fit one value, and a second try of the guard could matter."""
    for node in walk(pattern):
        if node.type == "or_pattern" and not _are_disjoint(source, node.named_children):
            is_read = source.names_in(node) & source.names_in(guard)
            if is_read or not is_pure(guard):
                return True
    return False


def _are_disjoint(source: Source, alternatives: list[Node]) -> bool:
    """Whether each is another variant or another literal."""
    heads = set()
    for each in alternatives:
        if variant := _VARIANT.fullmatch(source.code[each.start_byte : each.end_byte]):
            heads.add(variant[1].lower())
        elif each.type in LITERALS:
            heads.add(source.text_of(each))
    return len(heads) == len(alternatives)


def positional_pattern(source: Source, node: Node) -> Form:
    """The checker makes the fix, as only it knows the fields."""
    name, opener, *parts, closer = node.children
    changes = [replace(opener, " ", standing_for(opener, "{")), respell(closer, "}")]
    for part in parts:
        if part.is_named and part.type != "rest_pattern":
            changes.append(insert(part.start_byte, f"{POSITIONAL}: "))
        elif part.is_named and part != node.named_children[-1]:
            changes.append(replace(part, f"{POSITIONAL_REST}: ", standing_for(part, "_")))
    message = "a pattern names a variant's fields, in braces"
    if len(changes) == 2:
        braces = Change(opener.start_byte, node.end_byte, [" { .. }" if parts else ""])
        return with_fix(opener, message, "Use braces", [braces])
    form = without_fix(
        node, message, f"write `{source.text_of(name)} {{ field: pattern }}`", changes
    )
    return form._replace(start=opener.start_byte)


def result_pattern(source: Source, node: Node) -> Form:
    keyword, payload = node.children
    name = "value" if keyword.type == "ok" else "error"
    label = "" if source.text_of(payload) == name else f"{name}: "
    changes = [insert(payload.start_byte, f"{{ {label}"), insert(payload.end_byte, " }")]
    message = f"the payload of `{keyword.type}` stands in braces: `{keyword.type} {{ {name} }}`"
    return with_fix(node, message, "Put the payload in braces", changes)


def matching_condition(source: Source, node: Node) -> Form:
    """`if let P = x` and `if x matches P`, and the same after `while`."""
    branch = node.parent or node
    if branch.type == "foreign_enclosed_condition":
        branch = branch.parent or branch
    keyword, head, body = branch.children[:3]
    word = next(child for child in node.children if child.type in ("let", "matches"))
    subject, guard = field(node, "subject"), node.child_by_field_name("guard")
    condition = source.of(guard) if guard else []
    if word.type == "let":
        subject, condition = _split_conjunction(source, subject)
    arm: list[Piece] = [*source.of(field(node, "pattern"))]
    arm += [" where ", *condition] if condition else []
    arm += [" -> ", *source.of(body)]
    is_one_line = "\n" not in source.code[node.start_byte : body.end_byte]
    braces = ["{ ", *arm, " }"] if is_one_line else source.block(arm)
    change = Change(
        head.start_byte,
        body.end_byte,
        [
            " " * (head.start_byte == keyword.end_byte) + "match ",
            *source.head(subject),
            " ",
            *braces,
        ],
    )
    message = f"Ferrule has `{keyword.type} match`, not `{word.type}` in a condition"
    help = f"write `{keyword.type} match value {{ pattern -> {{ … }} }}`"
    if (
        guard
        and node.children[3].type == "if"
        and _may_retry(source, field(node, "pattern"), guard)
    ):
        return without_fix(word, message, _RETRIED_GUARD, [change])
    # In `x matches P && a || b`, it is unclear whether `b` needs the pattern.
    if guard and node.children[3].type == "&&" and precedence_of(guard) == precedence.BINARY["||"]:
        return without_fix(word, message, help, [change])
    return with_fix(word, message, f"Rewrite as `{keyword.type} match`", [change], help)


def initialized_condition(source: Source, node: Node) -> Form:
    branch = node.parent or node
    keyword, initializer = branch.children[0], field(node, "initializer")
    setup, names, is_fixable = setup_of(source, node, branch)
    rest = source.of(branch, [Change(node.start_byte, field(node, "condition").start_byte, [])])
    changes = [source.after_setup(branch, [setup], names, rest)]
    message = f"`{keyword.type}` takes a condition alone: put the initialiser before it"
    if not is_fixable or keyword.type == "while":
        return without_fix(initializer, message, "" if is_fixable else SEVERAL_NAMES, changes)
    return with_fix(initializer, message, "Move the initialiser out", changes)


def _split_conjunction(source: Source, whole: Node) -> tuple[Node, list[Piece]]:
    """In `if let P = x && c`, the subject is `x`, and `c` is a guard."""
    subject, start = whole, whole.end_byte
    while subject.type == "binary_expression" and field(subject, "operator").type == "&&":
        subject, start = field(subject, "left"), field(subject, "right").start_byte
    return subject, source.copy(start, whole.end_byte)
