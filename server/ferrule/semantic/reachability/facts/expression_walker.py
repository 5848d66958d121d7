"""The part of the walk that handles expressions and conditions. `walker` adds the control flow."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.numbers import is_integer
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Local, TypeSymbol
from ferrule.semantic.model.types import CHAR, NEVER, FloatType, IntegerType
from ferrule.semantic.reachability.facts.model import (
    Definition,
    Fact,
    FactStack,
    Outcome,
    Roots,
    Spot,
)
from ferrule.semantic.reachability.facts.open_questions import OpenQuestions
from ferrule.syntax import ast
from ferrule.syntax.walk import children

_LARGEST_FACT = 400
_MOST_NAMES_IN_AN_OPERATION = 64


class Operation(NamedTuple):
    """Asks whether an operation, or a `.value`, can succeed."""

    node: ast.Expression
    spot: Spot
    roots: Roots


class ExpressionWalker:
    def __init__(self, analysis: Analysis, rules: dict[type, Callable[[Any, Any], None]]) -> None:
        self._rules = rules
        self.stack = FactStack()
        self.questions = OpenQuestions(analysis, self.stack.layers)
        self.operations: list[Operation] = []
        self.unwrappings: list[Operation] = []
        self.tag_reads: list[ast.FieldAccess] = []
        # For each expression that ends normally: its spot, and its stretch of `_reads`.
        self._visited: dict[ast.Node, tuple[Spot, int, int]] = {}
        self._analysis = analysis
        self._symbols = analysis.definitions
        self._types = analysis.types
        self._reads: list[object] = []
        # The roots from which a `const` or a binding was computed.
        self._inherited: dict[object, Roots] = {}
        self._is_reached = True
        # Counts jumps and asserts. A statement that has none teaches nothing to those after it.
        self._exits = 0

    def spot_of(self, node: ast.Node) -> Spot | None:
        """The facts once an expression has run. None in code that is plainly dead."""
        visited = self._visited.get(node)
        return visited and visited[0]

    def roots_of(self, *nodes: ast.Node | None) -> Roots:
        stretches = [self._visited[node][1:] for node in nodes if node in self._visited]
        return self._roots([root for start, end in stretches for root in self._reads[start:end]])

    def sources_of(self, fact: Fact) -> Roots:
        """All the roots that a fact mentions. A definition may be listed under fewer."""
        return (
            [fact.local, *self._inherited[fact.local]]
            if isinstance(fact, Definition)
            else fact.roots
        )

    def _roots(self, reads: list[object]) -> Roots:
        roots = dict.fromkeys(reads)
        if self._inherited:
            for root in reads:
                if root in self._inherited:
                    roots.update(dict.fromkeys(self._inherited[root]))
        return roots

    def _visit(self, node: ast.Node) -> None:
        start = len(self._reads)
        self._rules.get(type(node), ExpressionWalker._parts)(self, node)
        if self._is_reached:
            self._visited[node] = self.stack.spot, start, len(self._reads)

    def _aside(self, node: ast.Node | None) -> None:
        """For code that may not run here, so that nothing after it can lean on it."""
        spot, is_reached, exits = self.stack.spot, self._is_reached, self._exits
        if node is not None:
            self._visit(node)
        self.stack.unwind(spot)
        self._is_reached, self._exits = is_reached, exits

    def _learn(self, facts: Sequence[Fact]) -> None:
        for fact in facts:
            if fact.size <= _LARGEST_FACT:
                self.stack.push(fact)

    def _parts(self, node: ast.Node) -> None:
        for part in children(node):
            self._visit(part)

    def _nothing(self, node: ast.Node) -> None:
        pass

    def _name(self, node: ast.Name) -> None:
        symbol = self._symbols.get(node)
        if type(symbol) is Local or (type(symbol) is ConstantSymbol and self._is_compound(node)):
            self._reads.append(symbol)

    def _is_compound(self, node: ast.Node) -> bool:
        return bool(self._analysis.type_of(node).parts)

    def _field(self, node: ast.FieldAccess) -> None:
        start = len(self._reads)
        self._visit(node.value)
        if node.field in self._symbols:
            self._name(node.field)
        elif node.field.text == "tag":
            self.tag_reads.append(node)
        elif node.field.text == "value" and self._is_reached:
            self.unwrappings.append(self._operation(node, start))

    def _operation(self, node: ast.Expression, start: int) -> Operation:
        return Operation(node, self.stack.spot, self._roots(self._reads[start:]))

    def _may_trap(self, node: ast.Expression, start: int) -> None:
        if self._is_reached and len(self._reads) - start <= _MOST_NAMES_IN_AN_OPERATION:
            reads = self._reads[start:]
            if self.questions.may_always_trap(node, reads):
                self.operations.append(Operation(node, self.stack.spot, self._roots(reads)))

    def _binary(self, node: ast.Binary) -> None:
        if node.operator == "&&" or node.operator == "||":
            self._condition(node)
            return
        start = len(self._reads)
        self._visit(node.left)
        self._visit(node.right)
        if is_integer(self._types.get(node)):
            self._may_trap(node, start)

    def _operator(self, node: ast.Unary | ast.Index) -> None:
        start = len(self._reads)
        self._parts(node)
        self._may_trap(node, start)

    def _call(self, node: ast.Call) -> None:
        start, callee = len(self._reads), node.callee
        symbol = self._analysis.symbol_of(callee)
        if type(callee) is not ast.Name or type(symbol) is Local:
            self._visit(callee)
        is_assert = symbol is not None and symbol.name == "assert" and is_builtin(symbol)
        if is_assert and len(node.arguments) == 1:
            self._learn(self._condition(node.arguments[0])[0])
            self._exits += 1
            return
        for argument in node.arguments:
            self._visit(argument)
        result = self._types.get(node)
        if result is NEVER:
            self._jump(None)
        elif type(symbol) is TypeSymbol:
            is_from_float = any(type(self._types.get(each)) is FloatType for each in node.arguments)
            is_tested = result is CHAR or node in self._analysis.refinements
            if is_tested or (is_from_float and type(result) is IntegerType):
                self._may_trap(node, start)
        elif type(symbol) is FunctionSymbol and len(self._reads) == start and node in self._types:
            self._reads.append(symbol)

    def _record(self, node: ast.RecordLiteral) -> None:
        for field in node.fields:
            self._visit(field.value)

    def _jump(self, node: ast.Node | None) -> None:
        if isinstance(node, ast.Return) and node.value is not None:
            self._visit(node.value)
        self._is_reached = False
        self._exits += 1

    def _check(self, node: ast.Check) -> None:
        self._visit(node.value)
        for field in node.context:
            self._aside(field.value)

    def _map_error(self, node: ast.MapError) -> None:
        self._visit(node.value)
        self._aside(node.mapper.body if isinstance(node.mapper, ast.Lambda) else node.mapper)

    def _condition(self, node: ast.Expression) -> tuple[list[Fact], list[Fact]]:
        """The facts where it is true, and those where it is false."""
        start = len(self._reads)
        if type(node) is ast.Parenthesized:
            if_true, if_false = self._condition(node.inner)
        elif type(node) is ast.Unary and node.operator == "!":
            if_false, if_true = self._condition(node.operand)
        elif type(node) is ast.Binary and (node.operator == "&&" or node.operator == "||"):
            is_and = node.operator == "&&"
            each = self._operands(node, is_and)
            reads = self._reads[start:]
            whole: list[Fact] = [Outcome(node, not is_and, self._roots(reads), len(reads))]
            if_true, if_false = (each, whole) if is_and else (whole, each)
        else:
            self._visit(node)
            reads = self._reads[start:]
            roots, size = self._roots(reads), len(reads)
            return [Outcome(node, True, roots, size)], [Outcome(node, False, roots, size)]
        if self._is_reached:
            self._visited[node] = self.stack.spot, start, len(self._reads)
        return if_true, if_false

    def _operands(self, node: ast.Binary, is_and: bool) -> list[Fact]:
        """Walks `a && b && c`, or the like with `||`. Returns the facts where all of them ran."""
        later, first = [node.right], node.left
        while type(first) is ast.Binary and first.operator == node.operator:
            later.append(first.right)
            first = first.left
        facts = newest = self._condition(first)[not is_and]
        spot, is_reached = self.stack.spot, self._is_reached
        for operand in reversed(later):
            self._learn(newest)
            newest = self._condition(operand)[not is_and]
            facts += newest
        self.stack.unwind(spot)
        self._is_reached = is_reached
        return facts


def is_builtin(symbol: object) -> bool:
    return isinstance(symbol, FunctionSymbol) and symbol.item.module is symbol.item.module.prelude
