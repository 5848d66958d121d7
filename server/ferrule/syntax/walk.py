"""Walks over the syntax tree. None of them recurses, so any depth is fine."""

from collections.abc import Iterator

from ferrule.syntax import ast


def children(node: ast.Node) -> list[ast.Node]:
    """The nodes directly inside `node`, in source order."""
    found: list[ast.Node] = []
    for slot in node.__slots__:
        value = getattr(node, slot)
        if isinstance(value, ast.Node):
            found.append(value)
        elif isinstance(value, list) and value and isinstance(value[0], ast.Node):
            found += value
    return found


def descendants(root: ast.Node) -> Iterator[ast.Node]:
    """`root` and everything inside it, parents first."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def path_to(root: ast.Node, offset: int) -> list[ast.Node]:
    """The nodes that hold `offset`, outermost first. Where two touch there, a name wins."""
    path = []
    touching = [root] if root.start <= offset <= root.end else []
    while touching:
        names = [node for node in touching if isinstance(node, ast.Name)]
        # A rewritten foreign form may leave one node around its sibling, as in `if let P = x {}`.
        first, last = touching[0], touching[-1]
        is_inside = last.start < first.start and first.end < last.end
        path.append(names[-1] if names else first if is_inside else last)
        touching = [node for node in children(path[-1]) if node.start <= offset <= node.end]
    return path


def unparenthesized(expression: ast.Expression) -> ast.Expression:
    while type(expression) is ast.Parenthesized:
        expression = expression.inner
    return expression
