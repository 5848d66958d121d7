"""`++` and `format`.

Python appends in place to a local that holds the only reference to its string. So once the other
pieces are worked out, `log.text ++ a ++ b` is

    t1 = log[0];  t2 = f"{a}{b}";  t1 += t2

with whatever is dead released before the `+=`.
"""

from collections.abc import Callable

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.lowering.releasing import release
from ferrule.runtime.printing import format_text, formatted
from ferrule.runtime.strings import encoded
from ferrule.semantic.model.types import STRING, IntegerType
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

Pieces = list[str | py.Expression]


def is_concatenation(node: ast.Expression) -> bool:
    return isinstance(node, ast.Binary) and node.operator == "++"


def concatenation(
    lowerer: Lowerer, node: ast.Expression, before_joining: Callable[[], None] | None = None
) -> py.Expression:
    """`before_joining` emits what lets go of the first piece, where the caller knows best."""
    later: list[ast.Expression] = []
    first = joint = node
    while isinstance(first, ast.Binary) and is_concatenation(first):
        later.append(first.right)
        joint, first = first, unparenthesized(first.left)
    later.reverse()
    if isinstance(first, ast.StringLiteral) and before_joining is None:
        return py.joined_text([*lowerer.in_order([first, *later])])
    return _appended(lowerer, joint, first, lambda: [*lowerer.in_order(later)], before_joining)


def format_call(lowerer: Lowerer, node: ast.Call) -> py.Expression:
    template, *arguments = node.arguments
    if not isinstance(template, ast.StringLiteral):
        text, *values = lowerer.in_order(node.arguments)
        types = lowerer.embedded([lowerer.type_of(each) for each in arguments])
        return lowerer.at(node, lowerer.call(format_text, text, py.list_of(values), types))

    def shown(argument: ast.Expression) -> py.Expression:
        value, type = lowerer.value(argument), lowerer.type_of(argument)
        is_bare = type is STRING or isinstance(type, IntegerType)
        return value if is_bare else lowerer.call(formatted, value, lowerer.embedded(type))

    def pieces(given: list[ast.Expression], texts: list[str]) -> Pieces:
        found: Pieces = [texts[0]]
        for value, text_after in zip(lowerer.in_order(given, shown), texts[1:], strict=True):
            found += [value, text_after]
        return [piece for piece in found if piece]

    texts = encoded(template.value).split("{}")
    if start := lowerer.storage.start_of_text(node):
        return _appended(lowerer, node, start, lambda: pieces(arguments[1:], texts[1:]), None)
    return py.joined_text(pieces(arguments, texts))


def _appended(
    lowerer: Lowerer,
    point: ast.Expression,
    start: ast.Expression,
    lower_rest: Callable[[], Pieces],
    before_joining: Callable[[], None] | None,
) -> py.Expression:
    text = lowerer.stored(lowerer.value(start))
    if before_joining is None and point in lowerer.dead_parts:
        release(lowerer, point)
    rest = lowerer.stored(py.joined_text(lower_rest()))
    if before_joining is not None:
        before_joining()
    # Python 3.13 would fuse the append's store with a load right after it, and then copy the text.
    lowerer.emit(py.Release(), py.append(text, rest), py.assign(rest, None))
    return text
