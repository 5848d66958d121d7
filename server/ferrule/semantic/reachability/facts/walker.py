"""Walks a typed item once, and notes the facts at each expression and the questions to ask there.

It builds no terms and no usage, and leaves out each question whose answer is plain (see
`open_questions`).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import NEVER
from ferrule.semantic.reachability.facts.expression_walker import ExpressionWalker
from ferrule.semantic.reachability.facts.model import (
    Counter,
    Definition,
    Either,
    Fact,
    Matched,
    Passed,
    Roots,
    Spot,
)
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants, unparenthesized

_MOST_INHERITED_ROOTS = 16
_OPAQUE = (ast.Match, ast.Closure, ast.Check, ast.MapError)

Path = list[Fact] | None
"""The facts that were learnt along one way through a statement, or None if it never ends."""


class Entry(NamedTuple):
    """Asks whether a body can be entered from the spot `before` its `if`, `while` or `match`."""

    node: ast.Branch | ast.Arm | ast.If
    """An `If` stands for its `else`."""
    before: Spot
    inside: Spot
    roots: Roots
    site: MatchSite | None = None
    arm: int = 0
    is_after_else: bool = False
    """Whether it only asks if the conditions above let anything through to this branch."""


def facts_of(analysis: Analysis) -> "FactWalker":
    walker = analysis.cache.get(FactWalker)
    if not isinstance(walker, FactWalker):
        walker = analysis.cache[FactWalker] = FactWalker(analysis)
    return walker


class FactWalker(ExpressionWalker):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis, _RULES)
        self.entries: list[Entry] = []
        self.definitions: dict[Local, Definition] = {}
        self.declared_at: dict[Local, Spot] = {}
        # What `knowledge` has worked out from all this, for each reading.
        self.readings: dict[object, object] = {}
        self._has_break = False
        for declaration in analysis.parsed.declarations:
            if isinstance(declaration, ast.ConstDeclaration):
                self._aside(declaration.value)
            elif isinstance(declaration, ast.FunctionDeclaration | ast.TestDeclaration):
                self._aside(declaration.body)
            elif isinstance(declaration, ast.TypeDeclaration) and analysis.obligations:
                self._aside(declaration.definition)

    def _ensure(self, node: ast.Ensure) -> None:
        if_true, if_false = self._condition(node.condition)
        self._path(if_false, node.otherwise)
        self._learn(if_true)
        self._exits += 1

    def _block(self, node: ast.Block) -> None:
        for statement in node.statements:
            if type(statement) is ast.ExpressionStatement:
                self._visit(statement.value)
            elif type(statement) is ast.Binding:
                self._binding(statement)
            elif type(statement) is ast.Defer:
                self._aside(statement.value)
        if node.value is not None:
            self._visit(node.value)

    def _binding(self, node: ast.Binding) -> None:
        start, traps, value = len(self._reads), len(self.operations), node.value
        self._visit(value)
        if (site := self._analysis.site_of.get(node)) is not None:
            roots = self._subject_roots(site, start)
            if node.otherwise is not None:
                self._path([Passed(site, 0, roots)], node.otherwise)
            self._learn([self._matched(site, 0, roots)])
        elif not node.is_mutable and type(value) not in _OPAQUE:
            local = isinstance(node.pattern, ast.BindingPattern) and self._symbols.get(
                node.pattern.name
            )
            if isinstance(local, Local):
                # That it didn't trap says something of the variables that it read.
                is_telling = len(self.operations) > traps or type(value) is ast.Binary
                self._define(Definition, local, value, start, is_telling)

    def _define(
        self,
        kind: type[Definition],
        local: Local,
        value: ast.Expression,
        start: int,
        is_telling: bool,
    ) -> None:
        reads = self._reads[start:]
        sources = self._inherited[local] = [*self._roots(reads)][:_MOST_INHERITED_ROOTS]
        fact = kind(local, value, [local, *sources] if is_telling else [local], len(reads))
        self.definitions[local] = fact
        self._learn([fact])
        self.declared_at[local] = self.stack.spot

    def _path(self, facts: list[Fact], body: ast.Node, entry: Entry | None = None) -> Path:
        """Walks a body that runs where these facts hold, and then forgets them."""
        spot, is_reached, exits = self.stack.spot, self._is_reached, self._exits
        self._learn(facts)
        if entry is not None and is_reached:
            self.entries.append(entry._replace(inside=self.stack.spot))
        self._visit(body)
        learnt = self.stack.unwind(spot)
        goes_on, self._is_reached = self._is_reached, is_reached
        return None if not goes_on else learnt if self._exits > exits else facts

    def _go_on(self, node: ast.Node, taken: list[tuple[Path, list[Fact]]], last: Path) -> None:
        """Learns that one of the paths was taken. Each comes with the facts for those after it."""
        rest = last and last[::-1]
        for path, skipped in reversed(taken):
            if rest is not None:
                rest += skipped[::-1]
            if path is not None:
                rest = path[::-1] if rest is None else [Either(node, (path, rest[::-1]))]
        if rest is None:
            self._is_reached = False
        else:
            self._learn(rest[::-1])

    def _branch(self, branch: ast.Branch) -> tuple[Path, list[Fact], bool]:
        """The path through its body, the facts where it isn't taken, and if that needs asking."""
        start = len(self._reads)
        if isinstance(branch, ast.MatchBranch):
            self._visit(branch.subject)
            if (site := self._analysis.site_of.get(branch)) is None:
                return self._path([], branch.arm.body), [], False
            roots = self._subject_roots(site, start)
            is_known = self._is_anything_known(site, roots)
            return *self._arm(site, 0, branch.arm, roots, self.stack.spot, is_known), is_known
        assert isinstance(branch, ast.ConditionBranch)
        if_true, if_false = self._condition(branch.condition)
        reads, entry = self._reads[start:], None
        if not self.questions.is_open(branch.condition, reads):
            entry = Entry(branch, self.stack.spot, self.stack.spot, self._roots(reads))
        return self._path(if_true, branch.body, entry), if_false, entry is not None

    def _if(self, node: ast.If) -> None:
        before, exits, taken = self.stack.spot, self._exits, []
        for position, branch in enumerate(node.branches, 1):
            path, skipped, is_in_doubt = self._branch(branch)
            taken.append((path, skipped))
            is_last = position == len(node.branches)
            if is_last and node.otherwise is None:
                break
            above = self.stack.spot
            self._learn(skipped)
            if is_in_doubt and self._is_reached:
                roots = [root for fact in skipped for root in fact.roots]
                following = node if is_last else node.branches[position]
                self.entries.append(Entry(following, above, self.stack.spot, roots, None, 0, True))
        last = self._path([], node.otherwise) if node.otherwise else []
        self.stack.unwind(before)
        if self._exits > exits and self._is_reached:
            self._go_on(node, taken, last)

    def _subject_roots(self, site: MatchSite, start: int) -> Roots:
        return self._roots(self._reads[start:]) or [site]

    def _is_anything_known(self, site: MatchSite, roots: Roots) -> bool:
        """False if the analysis of the match alone has seen all that there is to see."""
        is_free = not any(map(self.stack.layers.get, roots))
        return not (is_free and self.questions.is_any_value(site))

    def _matched(self, site: MatchSite, arm: int, roots: Roots) -> Matched:
        locals: list[Local] = []
        pattern = site.patterns[arm]
        if type(pattern) is not ast.WildcardPattern and type(pattern) is not ast.LiteralPattern:
            _add_locals(self._analysis, pattern, locals)
            self._inherited.update(dict.fromkeys(locals, [*roots][:_MOST_INHERITED_ROOTS]))
        return Matched(site, arm, locals, roots)

    def _arm(
        self, site: MatchSite, index: int, arm: ast.Arm, roots: Roots, before: Spot, is_known: bool
    ) -> tuple[Path, list[Fact]]:
        facts: list[Fact] = [self._matched(site, index, roots)]
        if arm.guard is not None:
            spot, start, is_reached = self.stack.spot, len(self._reads), self._is_reached
            is_known = is_known or self._is_about_known(arm.guard, before)
            self._learn(facts)
            facts += self._condition(arm.guard)[0]
            self.stack.unwind(spot)
            self._is_reached = is_reached
            roots = self._roots([*roots, *self._reads[start:]])
        entry = Entry(arm, before, before, roots, site, index) if is_known else None
        return self._path(facts, arm.body, entry), [Passed(site, index, roots)]

    def _is_about_known(self, guard: ast.Expression, before: Spot) -> bool:
        symbols = [self._symbols.get(n) for n in descendants(guard) if type(n) is ast.Name]
        return any(self.stack.layer_at(before, symbol) for symbol in symbols)

    def _match(self, node: ast.Match) -> None:
        start = len(self._reads)
        self._visit(node.subject)
        if (site := self._analysis.site_of.get(node)) is None:
            return
        before, exits, taken = self.stack.spot, self._exits, []
        roots = self._subject_roots(site, start)
        is_known = self._is_anything_known(site, roots)
        for index, arm in enumerate(node.arms):
            taken.append(self._arm(site, index, arm, roots, before, is_known))
            self._learn(taken[-1][1])
        self.stack.unwind(before)
        if self._exits > exits and self._is_reached:
            self._go_on(node, taken, None)

    def _while(self, node: ast.While) -> None:
        before = self.stack.spot
        outer, self._has_break = self._has_break, False
        _, finished, _ = self._branch(node.branch)
        self.stack.unwind(before)
        if self._types.get(node) is NEVER:
            self._jump(None)
        elif not self._has_break:
            self._learn(finished)
        self._has_break = outer

    def _for(self, node: ast.For) -> None:
        start = len(self._reads)
        self._visit(node.iterable)
        before, local, outer = self.stack.spot, self._symbols.get(node.name), self._has_break
        if isinstance(local, Local) and isinstance(unparenthesized(node.iterable), ast.Range):
            self._define(Counter, local, unparenthesized(node.iterable), start, True)
        self._aside(node.body)
        self.stack.unwind(before)
        self._has_break = outer

    def _break(self, node: ast.Break) -> None:
        self._has_break = True
        self._jump(node)


def _add_locals(analysis: Analysis, node: ast.Node, found: list[Local]) -> None:
    for part in children(node):
        if type(part) is not ast.Name:
            _add_locals(analysis, part, found)
        elif isinstance(local := analysis.definitions.get(part), Local) and local not in found:
            found.append(local)


_RULES: dict[type, Callable[[FactWalker, Any], None]] = {
    **dict.fromkeys(
        [ast.IntegerLiteral, ast.StringLiteral, ast.FloatLiteral, ast.InvalidExpression],
        FactWalker._nothing,
    ),
    ast.Name: FactWalker._name,
    ast.FieldAccess: FactWalker._field,
    ast.Binary: FactWalker._binary,
    ast.Unary: FactWalker._operator,
    ast.Index: FactWalker._operator,
    ast.Call: FactWalker._call,
    ast.RecordLiteral: FactWalker._record,
    ast.Return: FactWalker._jump,
    ast.Continue: FactWalker._jump,
    ast.Break: FactWalker._break,
    ast.Check: FactWalker._check,
    ast.MapError: FactWalker._map_error,
    ast.Ensure: FactWalker._ensure,
    ast.Closure: lambda walker, node: walker._aside(node.body),
    ast.Block: FactWalker._block,
    ast.If: FactWalker._if,
    ast.Match: FactWalker._match,
    ast.While: FactWalker._while,
    ast.For: FactWalker._for,
}
