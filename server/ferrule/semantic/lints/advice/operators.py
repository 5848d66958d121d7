"""Advice on an operator that other languages have for strings, characters or lists too."""

from ferrule.diagnostics.model import Fix
from ferrule.semantic.lints.advice.format_texts import from_percents
from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.members import sequence_element
from ferrule.semantic.model.numbers import is_integer, is_number
from ferrule.semantic.model.types import BOOL, CHAR, STRING, UNKNOWN, Type
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_CODES = "a `Char` is no number: cast it, as in `i32(c) - i32('0')`, and back with `Char(n)`"
_ENTRIES = {
    **{
        ("string", operator, "string"): f"text.compare($0, $1) {operator} 0"
        for operator in ("<", "<=", ">", ">=")
    },
    ("string", "*", "integer"): "join it with `++` in a loop, or pad with `text.pad_end`",
    ("list", "*", "integer"): "write `[item; $1]`, or `Vec.filled($1, item)`",
    ("list", "+", "list"): "copy with `var all = Vec.from($0);`, and then `all.extend($1);`",
    ("character", "-", "character"): "write `i32($0) - i32($1)`",
    **{("character", operator, "integer"): _CODES for operator in "+-"},
    ("integer", "+", "character"): _CODES,
}
"""As in `equivalents.py`, by the kinds of the operands and the operator between them."""


def overloaded(mistake: Mistake) -> Advice | None:
    node = _binary_at(mistake)
    if node is None:
        return None
    types = [mistake.analysis.type_of(each) for each in (node.left, node.right)]
    if node.operator == "+" and STRING in types:
        return _joined(mistake, node)
    if isinstance(mistake.node, ast.FloatLiteral) and any(map(is_integer, types)):
        whole = node.left if mistake.node is node.right else node.right
        help = "numbers never convert by themselves: write `f64($0)`"
        return mistake.from_table(help, node, [unparenthesized(whole)])
    if node.operator == "%" and isinstance(node.left, ast.StringLiteral):
        advice = from_percents(mistake, node, "format({})", [node.left, node.right])
    elif entry := _ENTRIES.get((_kind(types[0]), node.operator, _kind(types[1]))):
        advice = mistake.from_table(entry, node, [node.left, node.right])
    else:
        return None
    if advice is None or node is mistake.node:
        return advice
    found = next(each for each in types if not is_number(each))
    return advice.about(node, f"`{node.operator}` works on numbers, not on `{found}`")


def returned_reference(mistake: Mistake) -> Advice | None:
    """`return *p;` and `return &x;` parse as an operator whose left operand is `return`."""
    node = next((each for each in mistake.path[-2:] if _starts_with_return(each)), None)
    if not isinstance(node, ast.Binary) or (at := _operator_start(mistake, node)) is None:
        return None
    fix = Fix(f"Remove `{node.operator}`", (Edit(at, at + 1, ""),), is_preferred=True)
    message = f"Ferrule has no references, so a value needs no `{node.operator}`"
    report = mistake.diagnostic._replace(
        start=at, end=at + 1, message=message, help="remove it", fixes=(fix,)
    )
    return Advice(report, f"reference at {at}")


def _starts_with_return(node: ast.Node) -> bool:
    return (
        isinstance(node, ast.Binary)
        and node.operator in ("*", "&")
        and isinstance(node.left, ast.Return)
        and node.left.value is None
    )


def chained_assignment(mistake: Mistake) -> Advice | None:
    node = mistake.node
    if isinstance(node, ast.Assignment) and isinstance(mistake.parent_of(node), ast.Assignment):
        return mistake.helped("an assignment has no value: write each as a statement of its own")
    return None


def _binary_at(mistake: Mistake) -> ast.Binary | None:
    """The operation that refused its operands, or one of whose operands doesn't fit the other."""
    parent = mistake.parent_of(mistake.node)
    is_refused = mistake.analysis.types.get(mistake.node) in (UNKNOWN, BOOL)
    if isinstance(mistake.node, ast.Binary) and is_refused:
        return mistake.node
    return parent if isinstance(parent, ast.Binary) else None


def _kind(type: Type) -> str:
    if type is STRING or type is CHAR:
        return "string" if type is STRING else "character"
    return "integer" if is_integer(type) else "list" if sequence_element(type) else ""


def _joined(mistake: Mistake, first: ast.Binary) -> Advice | None:
    """Only the first `+` of a chain is an error, and the fix is for them all."""
    chain = [first]
    while isinstance(outer := mistake.parent_of(chain[-1]), ast.Binary) and outer.operator == "+":
        if outer.left is not chain[-1]:
            break
        chain.append(outer)
    places = [_operator_start(mistake, each) for each in chain]
    if None in places:
        return None  # It was written as `+=`.
    edits = [Edit(at, at + 1, "++") for at in places if at is not None]
    operands = [first.left, *[each.right for each in chain]]
    others = [each for each in operands if mistake.analysis.type_of(each) is not STRING]
    for each in others:
        edits += [Edit(each.start, each.start, 'format("{}", '), Edit(each.end, each.end, ")")]
    types = [mistake.analysis.type_of(each) for each in others]
    # Languages differ over how a float or a record is shown.
    is_sure = all(is_integer(each) or each is CHAR for each in types)
    help = "strings are joined with `++`"
    if others:
        help += f', and `format("{{}}", {mistake.shown(others[0])})` makes one'
    edits.sort(key=lambda edit: edit[:2])
    fix = Fix("Join with `++`", tuple(edits), "safe", True, is_translation=True)
    advice = Advice(mistake.diagnostic._replace(help=help, fixes=(fix,)))
    advice = advice.about(first, "`+` works on numbers, not on `String`")
    return advice if is_sure else advice.as_guess()


def _operator_start(mistake: Mistake, node: ast.Binary) -> int | None:
    """None if anything else stands between the operands."""
    between = mistake.analysis.parsed.text[node.left.end : node.right.start]
    is_alone = between.strip() == node.operator
    return node.left.end + between.index(node.operator) if is_alone else None
