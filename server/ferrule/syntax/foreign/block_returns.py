"""Tells the `return` of the language A0, which gives a block its value, from Ferrule's.

Someone who borrows only A0's `try` or its arms may still mean to leave the function. A `return` is
read as A0's only if every block ends with one and the value of the whole is used, as here:

    let n = try { return parse(text); } catch { return 0; };
"""

from tree_sitter import Node

from ferrule.syntax.foreign.queries import CLOSURES, LOOPS, statements_of, unwrapped
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.lowering.context import field

AMBIGUOUS_RETURN = (
    "in Ferrule, `return` leaves the function; a block's value is its last expression, without `;`"
)

_UNUSED_IN = ("block", "expression_statement", "return_expression", "foreign_cases")
_ARMS = ("match_arm", "foreign_arm")


def final_return(block: Node) -> Node | None:
    """The `return value` that a block ends with."""
    last = [unwrapped(statement) for statement in statements_of(block)[-1:]]
    return next((n for n in last if n.type == "return_expression" and n.named_child_count), None)


def value_returns(node: Node) -> list[Node]:
    """The `return`s that give a `try`, a `match` or the `if` after a `let` its value."""
    is_used = node.parent is not None and node.parent.type not in (*_UNUSED_IN, *_ARMS)
    return _final_returns(node) if is_used else []


def without_value_returns(node: Node) -> list[Change]:
    changes = []
    for jump in value_returns(node):
        changes.append(Change(jump.start_byte, field(jump, "value").start_byte, []))
        if jump.parent is not None and jump.parent.type == "expression_statement":
            changes.append(Change(jump.end_byte, jump.parent.end_byte, []))
    return changes


def is_ambiguous(node: Node) -> bool:
    """Whether all its blocks return, yet code follows that only A0 would reach."""
    statement = node.parent
    if statement is None or statement.type not in ("block", "expression_statement"):
        return False
    statement = node if statement.type == "block" else statement
    block = statement.parent or statement
    is_repeated = block.parent is not None and block.parent.type in LOOPS
    return bool(_final_returns(node)) and (is_repeated or statements_of(block)[-1] != statement)


def exits(body: Node) -> list[Node]:
    """What may leave the function from inside `body`."""
    kinds = ("return", "check", "ensure", "map_error")
    found, yielded = [], []
    pending = [body]
    while pending:
        node = pending.pop()
        if node.type.removesuffix("_expression") in (*kinds, "foreign_multiple_return"):
            found.append(node)
        elif node.type in ("foreign_try", "match_expression", "if_expression"):
            yielded += value_returns(node)
        if node.type not in CLOSURES:
            pending += node.named_children
    return [node for node in found if node not in yielded]


def _final_returns(node: Node) -> list[Node]:
    """Empty unless every block of a `try`, or every arm in A0's spelling, ends with one."""
    if node.type == "foreign_try":
        blocks = [field(node, "body"), field(node, "handler")]
    elif node.type == "if_expression":
        blocks = _branches(node) if node.parent and node.parent.type == "foreign_let" else []
    else:
        arms = field(node, "arms").named_children
        if node.type != "match_expression" or any(a.type != "foreign_block_arm" for a in arms):
            return []
        blocks = [field(arm, "value") for arm in arms]
    returns = [jump for jump in map(final_return, blocks) if jump is not None]
    return returns if len(returns) == len(blocks) else []


def _branches(node: Node | None) -> list[Node]:
    """The blocks of a chain that ends with `else`."""
    blocks = []
    while node is not None and (block := node.child_by_field_name("consequence")):
        blocks.append(block)
        node = node.child_by_field_name("alternative")
    return [*blocks, node] if node is not None and node.type == "block" else []
