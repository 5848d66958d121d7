"""A0's forms that take their operands as a record: `if`, `for`, `filter` and `loop`."""

from tree_sitter import Node

from ferrule.syntax.foreign.forms import UNKNOWN, Form, with_fix, without_fix
from ferrule.syntax.foreign.item_source import Source, replace, standing_for
from ferrule.syntax.foreign.queries import is_head
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.lowering.context import field

_CALLS = {
    "for": "map(items, function(item: T) -> U { … })",
    "filter": "filter(items, function(item: T) -> Bool { … })",
    "loop": "repeat(start, times, function(state: T) -> T { … })",
}


def record_if(source: Source, node: Node) -> Form:
    keyword, fields = node.children
    values = _values(source, fields)
    message = "`if` takes a condition and blocks: `if condition { a } else { b }`"
    if sorted(values) != ["cond", "else", "then"] or fields.named_child_count != 3:
        return without_fix(keyword, message, "", [replace(node, UNKNOWN)])._replace(is_partial=True)
    pieces = [standing_for(keyword, "if"), " ", *source.head(values["cond"])]
    pieces += [" { ", *source.of(values["then"]), " } else { ", *source.of(values["else"])]
    pieces += [" ", standing_for(fields.children[-1], "}")]
    is_operand = is_head(node) or (node.parent or node).named_children[0] == node
    is_enclosed = is_operand and (node.parent or node).type.endswith("_expression")
    change = replace(node, "(", *pieces, ")") if is_enclosed else replace(node, *pieces)
    return with_fix(keyword, message, "Rewrite as `if … else`", [change])


def named_record(source: Source, node: Node) -> Form | None:
    """`filter { in: … } { … }` parses as a record literal, and then a block."""
    name = node.child_by_field_name("name")
    if name is None or source.text_of(name) not in _CALLS:
        return None
    after = source.code[node.end_byte :]
    opener = node.end_byte + len(after) - len(after.lstrip())
    brace = source.root.descendant_for_byte_range(opener, opener + 1)
    body = brace.parent if brace and brace.type == "{" else None
    return record_headed(source, name, node, body) if body and body.type == "block" else None


def record_headed(source: Source, keyword: Node, record: Node, body: Node) -> Form | None:
    """There is no fix, as the closure would need types, and would change what `return` leaves."""
    if record.type != "record_literal" or "in" not in _values(source, field(record, "fields")):
        return None
    call = _CALLS[source.text_of(keyword)]
    message = f"Ferrule calls `{call.split('(')[0]}` with a function, not with a record and a block"
    stand_in = Change(keyword.start_byte, body.end_byte, [f"{{ {UNKNOWN} }}"])
    return without_fix(keyword, message, f"write `{call}`", [stand_in])._replace(is_partial=True)


def _values(source: Source, fields: Node) -> dict[str, Node]:
    return {source.text_of(each.children[0]): each.children[-1] for each in fields.named_children}
