"""`===`, `::`, the ternary, `+=` and its kin, `++`, and record spread."""

from tree_sitter import Node

from ferrule.language import precedence
from ferrule.source.printable import shortened
from ferrule.syntax.foreign.forms import REMAINING, SPREAD, Form, TypeFacts, with_fix, without_fix
from ferrule.syntax.foreign.item_source import (
    Source,
    around,
    insert,
    needs_parentheses_as_head,
    replace,
    respell,
    standing_for,
)
from ferrule.syntax.foreign.queries import LITERALS, is_head, is_pure
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.lowering.context import field
from ferrule.syntax.source_map import Piece


def strict_equality(source: Source, node: Node) -> Form:
    operator = field(node, "operator")
    plain = operator.type[:2]
    message = f"Ferrule has `{plain}`, not `{operator.type}`: no comparison converts its operands"
    return with_fix(operator, message, f"Change to `{plain}`", [respell(operator, plain)])


def path(source: Source, node: Node) -> Form:
    separators = [child for child in node.children if child.type == "::"]
    message = "a path is written with `.`, not `::`, as in `Shape.Circle`"
    return with_fix(separators[0], message, "Change to `.`", [respell(s, ".") for s in separators])


def ternary(source: Source, node: Node) -> Form | None:
    """A chain of them becomes one `if … else if …`."""
    parent = node.parent or node
    if parent.type == node.type and field(parent, "alternative") == node:
        return None
    is_enclosed = is_head(node) or parent.child_by_field_name("target") == node
    changes = [insert(node.start_byte, "(")] if is_enclosed else []
    link = node
    while link.type == node.type:
        condition, question, _, colon, alternative = link.children
        changes.append(insert(link.start_byte, "if "))
        if needs_parentheses_as_head(condition):
            changes += around(condition, "(", ")")
        changes.append(_spaced(source, question, "{"))
        changes.append(
            _spaced(source, colon, "} else" if alternative.type == node.type else "} else {")
        )
        link = alternative
    changes.append(insert(node.end_byte, " })" if is_enclosed else " }"))
    message = "Ferrule has no `?` and `:`: `if` is an expression"
    help = "write `if condition { a } else { b }`"
    return with_fix(node.children[1], message, "Rewrite as `if`", changes, help)


def compound_assignment(source: Source, node: Node) -> Form | None:
    if (node.parent or node).child_by_field_name("step") == node:
        return None
    target, operator, _ = node.children
    symbol, name = source.text_of(operator)[:-1], shortened(source.text_of(target), 20)
    message = f"Ferrule has no `{symbol}=`"
    help = f"write `{name} = {name} {symbol} …`"
    form = with_fix(
        operator, message, "Write the assignment out", [_updated(source, node, symbol)], help
    )
    if symbol != "+" or field(node, "value").type in ("integer", "float"):
        return form

    def rewrite(answer: TypeFacts) -> list[Change]:
        return [_updated(source, node, "++" if answer.sort == "string" else "+")]

    return form._replace(rewrite=rewrite, depends_on=target)


def step(source: Source, node: Node) -> Form:
    symbol, name = _step_symbol(node), shortened(source.text_of(field(node, "target")), 20)
    change = _updated(source, node, symbol)
    help = f"write `{name} = {name} {symbol} 1;`"
    message = f"Ferrule has no `{symbol * 2}` after a variable"
    return with_fix(node, message, "Write the assignment out", [change], help)


def loop_step(source: Source, node: Node) -> list[Piece]:
    """The last part of a three-part `for`, as a statement."""
    if node.type == "foreign_step":
        return [*_updated(source, node, _step_symbol(node)).pieces, ";"]
    if node.type == "foreign_compound_assignment":
        symbol = source.text_of(field(node, "operator"))[:-1]
        if symbol != "+" or field(node, "value").type in ("integer", "float"):
            return [*_updated(source, node, symbol).pieces, ";"]
    return [*source.of(node), ";"]


def spread(source: Source, node: Node) -> Form:
    """The checker makes the fix, as only it knows the fields."""
    operator = field(node, "operator")
    name = standing_for(operator, SPREAD if operator.type == "..." else REMAINING)
    message = f"Ferrule has no `{operator.type}` in a record: a literal names every field"
    help = "write `{ host: base.host, port: 8080 }`, or copy to a `var` and assign the field"
    return without_fix(operator, message, help, [replace(operator, name, ": ")])


def _spaced(source: Source, token: Node, text: str) -> Change:
    before = "" if source.code[token.start_byte - 1].isspace() else " "
    return replace(token, before + text + ("" if source.code[token.end_byte].isspace() else " "))


def _step_symbol(node: Node) -> str:
    return node.children[1].type[0]


def _updated(source: Source, node: Node, symbol: str) -> Change:
    """`target = target + value`, with what can't be evaluated twice in constants before it."""
    target, value = field(node, "target"), node.child_by_field_name("value")
    setup: list[list[Piece]] = []
    names: list[str] = []
    changes = []
    for part, wanted in _evaluated_once(target):
        names.append(source.fresh_name(wanted, names))
        setup.append([f"const {names[-1]} = ", *source.of(part), ";"])
        changes.append(replace(part, names[-1]))
    place = source.of(target, changes)
    right = source.operand(value, precedence.BINARY[symbol]) if value else ["1"]
    pieces = [*place, " = ", *place, f" {symbol} ", *right]
    if node.type == "foreign_step_statement":
        pieces.append(";")
    return source.after_setup(node, setup, set(), pieces)


def _evaluated_once(place: Node) -> list[tuple[Node, str]]:
    """The parts of a place, in order, up to the last one that may have an effect."""
    parts = []
    while place.type in ("field_expression", "index_expression", "parenthesized_expression"):
        index = place.child_by_field_name("index")
        is_slice = index is not None and index.type == "range_expression"
        for part in reversed(index.named_children if is_slice else [index]) if index else ():
            if part.type not in LITERALS:
                parts.append((part, "index"))
        place = place.named_children[0]
    if not is_pure(place):
        parts.append((place, "target"))
    while parts and is_pure(parts[0][0]):
        del parts[0]
    return parts[::-1]
