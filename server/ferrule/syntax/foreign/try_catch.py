"""`try … catch`, which becomes a `match` on `attempt`."""

from tree_sitter import Node

from ferrule.syntax.foreign.block_returns import (
    AMBIGUOUS_RETURN,
    exits,
    final_return,
    is_ambiguous,
    value_returns,
    without_value_returns,
)
from ferrule.syntax.foreign.forms import Form, TypeFacts
from ferrule.syntax.foreign.item_source import Source, replace, standing_for
from ferrule.syntax.foreign.queries import (
    LOOPS,
    escaping_jumps,
    is_head,
    lacks_semicolon,
    statements_of,
    unwrapped,
)
from ferrule.syntax.foreign.writer import NEWLINE, Change
from ferrule.syntax.lowering.context import field
from ferrule.syntax.source_map import Piece

TRY_MESSAGE = "Ferrule has no `try` and `catch`: `attempt` turns a trap into an error"
_HELP = "write `match attempt(function() -> T { … }) { ok { value } -> …; err { error } -> …; }`"


def try_catch(source: Source, node: Node) -> Form:
    """The body is checked in place. The fix moves it into a closure, which needs its type."""
    keyword, block, handler = node.children[0], field(node, "body"), field(node, "handler")
    stripped = without_value_returns(node)
    body = source.of(block, [each for each in stripped if each.end <= block.end_byte])
    caught = node.child_by_field_name("name")
    binding: list[Piece] = ["error: ", *source.of(caught)] if caught else [".."]
    if caught and source.text_of(caught) == "error":
        binding = source.of(caught)
    on_error = ["err { ", *binding, " } -> "]
    on_error += source.of(handler, [each for each in stripped if each.start > block.end_byte])

    def matching(closure: list[Piece], on_success: list[Piece]) -> list[Change]:
        pieces = [standing_for(keyword, "match"), " attempt(function()", *closure, ") "]
        pieces += source.block([*on_success, NEWLINE, *on_error])
        return [replace(node, "(", *pieces, ")") if is_head(node) else replace(node, *pieces)]

    jump = final_return(block)
    returns = jump is not None and not value_returns(node)

    def rewrite(answer: TypeFacts) -> list[Change]:
        if not answer.spelling:
            return []
        if answer.spelling == "Unit" and not returns:
            return matching([" ", *body], ["ok { .. } -> {}"])
        on_success = f"ok {{ value }} -> {'return ' if returns else ''}value;"
        return matching([f" -> {answer.spelling} ", *body], [on_success])

    stand_in = matching([" {}"], ["ok { .. } -> ", *body])
    form = Form(*keyword.byte_range, TRY_MESSAGE, _HELP, stand_in)
    if obstacle := _obstacle(node, block, jump):
        return form._replace(help=obstacle, is_partial=is_ambiguous(node))
    return form._replace(
        title="Rewrite with `attempt`",
        rewrite=rewrite,
        depends_on=field(jump, "value") if jump else _value_of(block),
        builtins=("attempt",),
    )


def _obstacle(node: Node, block: Node, jump: Node | None) -> str:
    """Why the body can't move into a closure."""
    if is_ambiguous(node):
        return AMBIGUOUS_RETURN
    leaving = [each for each in exits(block) if each != jump]
    leaving += escaping_jumps([block], "break") + escaping_jumps([block], "continue")
    if not leaving:
        return ""
    word = leaving[0].type.removesuffix("_expression").removeprefix("foreign_multiple_")
    return f"`attempt` runs a function, which this `{word}` can't leave: move it to the `ok` arm"


def _value_of(block: Node) -> Node:
    """The block's last expression, or the block if it has none."""
    for last in statements_of(block)[-1:]:
        value = unwrapped(last)
        has_value = lacks_semicolon(last) or value.end_byte == last.end_byte != block.end_byte
        is_statement = value.type in (*LOOPS, "foreign_switch") or not lacks_semicolon(value)
        if has_value and not is_statement:
            return value
    return block
