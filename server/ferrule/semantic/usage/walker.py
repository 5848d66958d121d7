"""Walks typed code in the order in which it runs, and records its events.

Each rule is told how its value is *used*: `READ` if it is only looked at, `MOVE` if it is given
away. The walk is total: on code with mistakes it records what it understands.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ferrule.semantic.model.aliasing import (
    ANY_WAY,
    VIEWS,
    call_reach,
    is_mutable_view,
    receiver_of,
    state_in,
)
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.places import ELEMENT, Place, is_slice, place_of, route_to
from ferrule.semantic.model.symbols import FunctionSymbol, Local, Symbol
from ferrule.semantic.model.types import NEVER, FunctionType
from ferrule.semantic.usage.binders import binders
from ferrule.semantic.usage.events import Graph, Kind, Source, Span
from ferrule.semantic.usage.graph_builder import Ends, GraphBuilder
from ferrule.syntax import ast
from ferrule.syntax.walk import children, unparenthesized

READ, MOVE = Kind.READ, Kind.MOVE


CallReach = Callable[[ast.Call], int]


def graph_of(analysis: Analysis, roots: Iterable[ast.Node], reach_of: CallReach | None) -> Graph:
    """`roots` are declarations, or expressions that run one after another."""
    walker = _Walker(analysis, reach_of or partial(call_reach, analysis))
    with walker.body(ast.Node(0, 0)):
        for root in roots:
            if isinstance(root, ast.Expression):
                walker.evaluate(root, READ)
            elif isinstance(root, _RUNNABLE):
                start = len(walker.graph.events)
                with walker.body(root):
                    entry = walker.block
                    walker.function(root)
                walker.graph.spans[root] = Span(entry, start, len(walker.graph.events))
    return walker.graph


_RUNNABLE = (
    ast.FunctionDeclaration,
    ast.TestDeclaration,
    ast.ConstDeclaration,
    ast.TypeDeclaration,
)


def _takes(callee: Symbol | None, position: int) -> bool:
    """Whether a function is given this argument. Built-ins and `cap` parameters only borrow."""
    if not isinstance(callee, FunctionSymbol):
        return True
    header = callee.declaration.signature
    return not callee.item.module.standard_name and all(
        each.is_move or not each.is_capability
        for each in (header.parameters + header.capabilities)[position : position + 1]
    )


class _Walker(GraphBuilder):
    def __init__(self, analysis: Analysis, reach_of: CallReach) -> None:
        super().__init__()
        self._reach_of = reach_of
        self._analysis = analysis
        self._bound_early: set[ast.Name] = set()

    def evaluate(self, node: ast.Node, use: Kind) -> None:
        block, events = self.block, self.graph.events
        start = len(events)
        if node in self._analysis.borrowed and not is_slice(node):
            use = Kind.LEND
        elif node in self._analysis.viewed:
            use = Kind.BORROW
        RULES[type(node)](self, node, use)
        self.graph.spans[node] = Span(block, start, len(events))

    def function(self, node: ast.Node) -> None:
        if isinstance(node, ast.FunctionDeclaration | ast.Closure):
            for parameter in node.signature.parameters + node.signature.capabilities:
                self._declare(parameter.name)
        elif isinstance(node, ast.TypeDeclaration) and node.definition:
            node = node.definition  # A refinement ends with its predicate.
        for part in children(node)[-1:]:
            if isinstance(part, ast.Expression):
                self._give_back(part)

    def _give_back(self, value: ast.Expression) -> None:
        self.evaluate(value, MOVE)
        self.graph.results[self.block] = value

    def _declare(self, name: ast.Name, source: Source | None = None) -> None:
        if isinstance(local := self._analysis.definitions.get(name), Local):
            self.note_source(source)
            self.emit(Kind.DECLARE, Place(local), name)

    def _locate(self, node: ast.Expression) -> Place | None:
        """Evaluates the indexes on the way to a place, or the temporary that holds it."""
        place, last = place_of(self._analysis, node), unparenthesized(node)
        block, events = self.block, self.graph.events
        start = len(events)
        if place is not None:
            for step in route_to(node):
                if isinstance(step, ast.Index):
                    self.evaluate(step.index, READ)
                self.graph.spans[step] = Span(block, start, len(events))
        elif isinstance(last, ast.FieldAccess | ast.Index) and not is_slice(last):
            self.evaluate(last.value, READ)
            if isinstance(last, ast.Index):
                self.evaluate(last.index, READ)
        elif not isinstance(last, ast.Name):
            self.evaluate(last, READ)
        self.graph.spans[node] = self.graph.spans[last] = Span(block, start, len(events))
        return place

    def _access(self, node: ast.Expression, use: Kind) -> None:
        if isinstance(node, ast.Index) and is_slice(node):
            use = Kind.LEND if node in self._analysis.borrowed else Kind.BORROW
            place = self._locate(node.value)
            self.evaluate(node.index, READ)
            if place is not None:
                is_subview = is_mutable_view(self._analysis.types.get(node.value))
                self.emit(READ if is_subview else use, place, node.value)
        elif place := self._locate(node):
            self.emit(use, place, node)

    def _write(self, place: Place | None, target: ast.Expression, value: ast.Expression) -> None:
        if place is not None:
            self.note_source(Source(value))
            self.emit(Kind.WRITE, place, target, VIEWS if place.is_behind_view else 0)
        elif any(is_mutable_view(self._analysis.types.get(s)) for s in route_to(target)[:-1]):
            self.emit(Kind.WRITE, None, target, VIEWS)

    def _assignment(self, node: ast.Assignment, use: Kind) -> None:
        place = self._locate(node.target)
        self.evaluate(node.value, MOVE)
        self._write(place, node.target, node.value)

    def _call(self, node: ast.Call, use: Kind) -> None:
        analysis = self._analysis
        callee, type = analysis.symbol_of(node.callee), analysis.types.get(node.callee)
        receiver = receiver_of(analysis, node)
        changed: list[tuple[Place | None, ast.Expression]] = []
        if receiver is not None and isinstance(type, FunctionType) and type.inout[0]:
            changed.append((self._locate(receiver), receiver))
        elif type is None and isinstance(node.callee, ast.FieldAccess):
            self.evaluate(node.callee.value, READ)  # The receiver of `clone`.
        else:
            self.evaluate(receiver or node.callee, READ)
        for position, argument in enumerate(node.arguments):
            if isinstance(argument, ast.InoutArgument):
                changed.append((self._locate(argument.place), argument.place))
            else:
                is_kept = isinstance(type, FunctionType) and _takes(callee, position)
                self.evaluate(argument, MOVE if is_kept else READ)
        for place, target in changed:
            if place is not None:
                self.emit(READ, place, target)
        if type is not None:
            self.emit(Kind.CALL, None, node, self._reach_of(node))
        for place, target in changed:
            self._write(place, target, node)
        if analysis.types.get(node) is NEVER:
            self.start_block([])

    def _read_parts(self, node: ast.Node, use: Kind) -> None:
        for part in children(node):
            self.evaluate(part, READ)

    def _move_parts(self, node: ast.Node, use: Kind) -> None:
        for part in children(node):
            self.evaluate(part, MOVE)

    def _record(self, node: ast.RecordLiteral, use: Kind) -> None:
        for field in node.fields:
            self.evaluate(field.value, MOVE)

    def _parenthesized(self, node: ast.Parenthesized, use: Kind) -> None:
        self.evaluate(node.inner, use)

    def _binary(self, node: ast.Binary, use: Kind) -> None:
        if node.operator == "&&" or node.operator == "||":
            if_true, if_false = self._condition(node)
            self.start_block(if_true + if_false)
        else:
            self.evaluate(node.left, READ)
            self.evaluate(node.right, READ)

    def _condition(self, node: ast.Expression) -> tuple[Ends, Ends]:
        """The ends where the condition is true, and those where it is false."""
        block, start = self.block, len(self.graph.events)
        if isinstance(node, ast.Parenthesized):
            if_true, if_false = self._condition(node.inner)
        elif isinstance(node, ast.Unary) and node.operator == "!":
            if_false, if_true = self._condition(node.operand)
        elif isinstance(node, ast.Binary) and node.operator in ("&&", "||"):
            left_true, left_false = self._condition(node.left)
            is_and = node.operator == "&&"
            self.start_block(left_true if is_and else left_false)
            if_true, if_false = self._condition(node.right)
            (if_false if is_and else if_true).extend(left_false if is_and else left_true)
        else:
            self.evaluate(node, READ)
            return [self.block], [self.block]
        self.graph.spans[node] = Span(block, start, len(self.graph.events))
        return if_true, if_false

    def _block(self, node: ast.Block, use: Kind) -> None:
        waiting = len(self.deferred)
        for statement in node.statements:
            self.evaluate(statement, READ)
        if node.value is not None:
            self.evaluate(node.value, use)
        self.run_deferred(waiting)
        del self.deferred[waiting:]

    def _binding(self, node: ast.Binding, use: Kind) -> None:
        if isinstance(node.pattern, ast.BindingPattern):
            self.evaluate(node.value, MOVE)
            self._declare(node.pattern.name, Source(node.value))
            return
        self._subject(node.value, [node.pattern])
        if node.otherwise is not None:
            tested = self.block
            self.start_block([tested])
            self.evaluate(node.otherwise, READ)
            self.start_block([tested])
        self._bind(node.pattern, None, node.value)

    def _defer(self, node: ast.Defer, use: Kind) -> None:
        with self.captured_body(node):
            self.evaluate(node.value, READ)
        self.deferred.append(node)

    def _closure(self, node: ast.Closure, use: Kind) -> None:
        with self.captured_body(node):
            self.function(node)

    def _subject(self, node: ast.Expression, patterns: list[ast.Pattern]) -> None:
        """A place stays where it is until a pattern takes a part. A temporary is made at once."""
        analysis = self._analysis
        is_taken = not place_of(analysis, node) and any(binders(analysis, p) for p in patterns)
        self.evaluate(node, MOVE if is_taken else READ)

    def _bind(self, pattern: ast.Pattern, guard: ast.Expression | None, of: ast.Expression) -> Ends:
        """Goes on where the guard holds, and returns the ends where it doesn't, with no move."""
        bound = binders(self._analysis, pattern)
        for name, path, _ in bound:
            if name not in self._bound_early:
                self._declare(name, Source(of, path))
        failed: Ends = []
        if guard is not None:
            held, failed = self._condition(guard)
            self.start_block(held)
        if bound and (subject := place_of(self._analysis, of)):
            for name, path, is_in_view in bound:
                self.note_source(Source(of, path))
                self.emit(
                    READ if is_in_view else MOVE, Place(subject.root, subject.path + path), name
                )
        return failed

    def _arm(self, arm: ast.Arm, subject: ast.Expression, use: Kind) -> Ends:
        """Goes on after the arm's body, and returns the ends where the arm isn't taken."""
        tested = self.block
        self.start_block([tested])
        failed = self._bind(arm.pattern, arm.guard, subject)
        self.evaluate(arm.body, use)
        return [tested, *failed]

    def _match(self, node: ast.Match, use: Kind) -> None:
        subject, patterns, taken = node.subject, [arm.pattern for arm in node.arms], []
        self._subject(subject, patterns)
        if state_in(self._analysis.type_of(node.subject)) & VIEWS:
            # Patterns see the value before any guard runs, so a guard may write what they bound.
            for name, path, _ in [b for each in patterns for b in binders(self._analysis, each)]:
                self._bound_early.add(name)
                self._declare(name, Source(subject, path))
        for arm in node.arms:
            skipped = self._arm(arm, subject, use)
            taken.append(self.block)
            self.start_block(skipped)
        self.start_block(taken)

    def _branch(self, branch: ast.Branch, use: Kind) -> Ends:
        """Goes on after the branch's body, and returns the ends where it isn't taken."""
        if isinstance(branch, ast.MatchBranch):
            self._subject(branch.subject, [branch.arm.pattern])
            return self._arm(branch.arm, branch.subject, use)
        if_true, if_false = self._condition(branch.condition)
        self.start_block(if_true)
        self.evaluate(branch.body, use)
        return if_false

    def _if(self, node: ast.If, use: Kind) -> None:
        taken = []
        for branch in node.branches:
            skipped = self._branch(branch, use if node.otherwise else READ)
            taken.append(self.block)
            self.start_block(skipped)
        if node.otherwise is not None:
            self.evaluate(node.otherwise, use)
        self.start_block([*taken, self.block])

    def _while(self, node: ast.While, use: Kind) -> None:
        branch = node.branch
        test = (
            unparenthesized(branch.condition) if isinstance(branch, ast.ConditionBranch) else None
        )
        with self.loop() as leaving:
            finished = self._branch(branch, READ)
            if not (isinstance(test, ast.BooleanLiteral) and test.value):
                leaving += finished

    def _for(self, node: ast.For, use: Kind) -> None:
        self.evaluate(node.iterable, READ)
        with self.loop() as leaving:
            leaving.append(self.block)
            self.start_block([self.block])
            self._declare(node.name, Source(node.iterable, (ELEMENT,)))
            self.evaluate(node.body, READ)

    def _return(self, node: ast.Return, use: Kind) -> None:
        if node.value is not None:
            self._give_back(node.value)
        self.leave_body()

    def _check(self, node: ast.Check, use: Kind) -> None:
        self.evaluate(node.value, use)
        tested = self.block
        self.start_block([tested])
        for field in node.context:
            self.evaluate(field.value, READ)
        self.leave_body()
        self.start_block([tested])

    def _ensure(self, node: ast.Ensure, use: Kind) -> None:
        if_true, if_false = self._condition(node.condition)
        self.start_block(if_false)
        self._give_back(node.otherwise)
        self.leave_body()
        self.start_block(if_true)

    def _map_error(self, node: ast.MapError, use: Kind) -> None:
        self.evaluate(node.value, use)
        tested = self.block
        self.start_block([tested])
        self.evaluate(node.mapper, READ)
        if not isinstance(node.mapper, ast.Lambda):
            self.emit(Kind.CALL, None, node.mapper, ANY_WAY)
        if node in self._analysis.propagating:
            self.leave_body()
        self.start_block([tested, self.block])

    def _lambda(self, node: ast.Lambda, use: Kind) -> None:
        self._declare(node.parameter)
        self.evaluate(node.body, MOVE)

    def _nothing(self, node: ast.Node, use: Kind) -> None:
        pass


RULES: dict[type, Callable[[_Walker, Any, Kind], None]] = {
    **dict.fromkeys(
        [
            *(ast.IntegerLiteral, ast.FloatLiteral, ast.StringLiteral, ast.BytesLiteral),
            *(ast.CharacterLiteral, ast.BooleanLiteral, ast.NullLiteral, ast.InvalidExpression),
        ],
        _Walker._nothing,
    ),
    **dict.fromkeys([ast.Name, ast.FieldAccess, ast.Index], _Walker._access),
    **dict.fromkeys([ast.ArrayLiteral, ast.RepeatLiteral, ast.Ok, ast.Err], _Walker._move_parts),
    **dict.fromkeys(
        [ast.Unary, ast.Range, ast.InoutArgument, ast.ExpressionStatement], _Walker._read_parts
    ),
    ast.RecordLiteral: _Walker._record,
    ast.Parenthesized: _Walker._parenthesized,
    ast.Binary: _Walker._binary,
    ast.Assignment: _Walker._assignment,
    ast.Call: _Walker._call,
    ast.Block: _Walker._block,
    ast.Binding: _Walker._binding,
    ast.Defer: _Walker._defer,
    ast.Closure: _Walker._closure,
    ast.Match: _Walker._match,
    ast.If: _Walker._if,
    ast.While: _Walker._while,
    ast.For: _Walker._for,
    ast.Break: lambda walker, *_: walker.jump_in_loop(is_break=True),
    ast.Continue: lambda walker, *_: walker.jump_in_loop(is_break=False),
    ast.Return: _Walker._return,
    ast.Check: _Walker._check,
    ast.Ensure: _Walker._ensure,
    ast.MapError: _Walker._map_error,
    ast.Lambda: _Walker._lambda,
}
