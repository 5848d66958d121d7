"""Finds the places at which a program can stop. It needs only the syntax.

A *stop point* lies just before a statement, the value of a block, a further condition of an `if`,
a guard, or the body of an arm. A loop's point is passed again after each turn. So these two lines
have three points, of which a breakpoint on the second line means the last:

    ▸ match shape {
        Circle { radius } where ▸ radius > 10 -> ▸ "large";
"""

from typing import NamedTuple

from ferrule.project.document import Document
from ferrule.semantic.model.symbols import Item
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.walk import children


class StopPoint(NamedTuple):
    span: ast.Node
    is_deferred: bool
    """Whether it is in a `defer`, which is stepped through as a part of its function."""
    arm: ast.Arm | None = None
    """The arm whose guard or body it lies before."""
    is_guard: bool = False


class StopPoints:
    """Those of one item."""

    def __init__(self, parsed: ParsedItem) -> None:
        # Each point, by the expression that runs next.
        self.before: dict[ast.Node, StopPoint] = {}
        # The body of each `for`, and each `continue` in it, with the loop that it goes back to.
        self.turns: dict[ast.Node, ast.For] = {}
        pending: list[tuple[ast.Node, ast.Node | None, bool]]
        pending = [(node, None, False) for node in parsed.declarations]
        while pending:
            node, loop, is_deferred = pending.pop()
            if isinstance(node, ast.Defer | ast.Closure):
                is_deferred = isinstance(node, ast.Defer)
            self._visit(node, is_deferred)
            if isinstance(node, ast.Continue) and isinstance(loop, ast.For):
                self.turns[node] = loop
            for child in children(node):
                is_turn = isinstance(node, ast.While) or child in self.turns
                pending.append((child, node if is_turn else loop, is_deferred))

    def _visit(self, node: ast.Node, is_deferred: bool) -> None:
        def add(expression: ast.Expression, span: ast.Node | None = None) -> None:
            # A block and a `while` have their points inside them.
            if not isinstance(expression, ast.Block | ast.While) or isinstance(span, ast.Binding):
                self.before.setdefault(expression, StopPoint(span or expression, is_deferred))

        if isinstance(node, ast.Binding | ast.ExpressionStatement | ast.Defer):
            add(node.value, node)
        elif isinstance(node, ast.Block | ast.ConstDeclaration) and node.value:
            add(node.value)
        elif isinstance(node, ast.FunctionDeclaration | ast.TestDeclaration) and node.body:
            if not children(node.body):
                self.before[node.body] = StopPoint(node.body, False)
        elif isinstance(node, ast.RefinementType):
            add(node.predicate)
        elif isinstance(node, ast.Lambda):
            add(node.body)
        elif isinstance(node, ast.For):
            add(node)
            self.turns[node.body] = node
        elif isinstance(node, ast.While | ast.If):
            for branch in [node.branch] if isinstance(node, ast.While) else node.branches[1:]:
                add(_head_of(branch), branch)
        elif isinstance(node, ast.Match):
            for arm in node.arms:
                self.before[arm.body] = StopPoint(arm.body, is_deferred, arm)
        elif isinstance(node, ast.Arm) and node.guard:
            self.before[node.guard] = StopPoint(node.guard, is_deferred, node, True)


def _head_of(branch: ast.Branch) -> ast.Expression:
    return branch.subject if isinstance(branch, ast.MatchBranch) else branch.condition


class Position(NamedTuple):
    """Where in its file a stop point is. Both numbers start at 0, and a column counts UTF-16."""

    line: int
    column: int
    item: Item
    point: StopPoint


def positions_in(document: Document) -> list[Position]:
    found = [
        Position(*document.source.position(item.start + point.span.start, "utf-16"), item, point)
        for item in document.module.items
        for point in StopPoints(item.parsed).before.values()
    ]
    return sorted(found, key=lambda each: each[:2])


def position_for(positions: list[Position], line: int, column: int | None) -> Position | None:
    """Where a breakpoint goes: the next point, though on its line an arm wins over the guard."""
    later = [each for each in positions if each[:2] >= (line, column or 0)]
    if not later or (column and later[0].line == line):
        return next(iter(later), None)
    first = later[0]
    return next((at for at in later if at.line == first.line and not at.point.is_guard), first)
