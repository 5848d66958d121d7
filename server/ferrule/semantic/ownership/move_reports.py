"""Words `use-after-move`, `implicit-copy` and `partial-move`."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from ferrule.diagnostics.model import Diagnostic, Fix, Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import builtin_fields, capability_effect, fields_of
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.ownership.copying import moves, verdict_on
from ferrule.semantic.ownership.moves import Move, Moved, MoveFlow
from ferrule.semantic.ownership.traits import declared_ownership
from ferrule.semantic.usage.events import Kind
from ferrule.source.edits import Edit
from ferrule.source.printable import printable, shortened
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants

_MOST_SHOWN = 3
_IN_LOOP = "on an earlier turn of this loop"
_IN_CLOSURE = "in an earlier call of this closure"


class MoveReports:
    def __init__(self, analysis: Analysis, flow: MoveFlow) -> None:
        self._analysis = analysis
        self._flow = flow

    def uses(self, is_strict: bool) -> Iterator[Diagnostic]:
        """A use that is a `use-after-move` is not an `implicit-copy` too."""
        for use, found in self._flow.uses.items():
            declared = [each for each in found if not each.move.is_strict]
            if is_strict != bool(declared):
                yield self._use(use, declared or list(found))
        told = {each.move for found in self._flow.uses.values() for each in found}
        for move, parameter in self._flow.not_put_back.items():
            if not is_strict and not move.is_strict and move not in told:
                yield self._not_put_back(move, parameter)

    def partial_moves(self) -> Iterator[Diagnostic]:
        yield from self._taken_fields()
        for move, use in self._flow.incomplete.items():
            if use not in self._flow.uses:
                yield self._taken_by_pattern(move, use)

    def _taken_by_pattern(self, move: Move, use: ast.Node) -> Diagnostic:
        record = self._quoted(move.value)
        return Diagnostic(
            "partial-move",
            move.node.start,
            move.node.end,
            f"{self._quoted(move.node)} is moved out of {record}, which is still used in part",
            f"this leaves {record} incomplete",
            notes=(verdict_on(move.type),),
            help="bind those fields in this pattern too, or match a copy with `.clone()`",
            related=(Related(use.start, use.end, "used here"),),
            fixes=self._cloning([move.value]),
        )

    def _taken_fields(self) -> Iterator[Diagnostic]:
        analysis, flow = self._analysis, self._flow
        for kind, place, node, _ in flow.graph.events:
            if kind is not Kind.MOVE or not isinstance(node, ast.FieldAccess) or node in flow.uses:
                continue
            type, owner = analysis.type_of(node), analysis.type_of(node.value)
            owners = [analysis.types.get(each) for each in route_to(node)[:-1]]
            if (
                not (place and isinstance(place.root, Local) and moves(type))
                or node.field.text in builtin_fields(owner)
                or node in analysis.discarded
                or "copy" in map(declared_ownership, owners)
            ):
                continue
            record = self._quoted(node.value)
            yield Diagnostic(
                "partial-move",
                node.start,
                node.end,
                f"the field `{node.field.text}` is moved out of {record}",
                f"this leaves {record} incomplete",
                notes=(verdict_on(type),),
                help=f"destructure {record} whole, or give a copy with `.clone()`",
                fixes=self._cloning([node]),
            )

    def _use(self, use: ast.Node, found: list[Moved]) -> Diagnostic:
        in_this_turn = {each.move for each in found if not each.is_of_earlier_turn}
        ordered = sorted({each.move for each in found}, key=lambda move: move.node.start)
        # A move that simply comes first explains more than one that needs another turn.
        shown = [move for move in ordered if move in in_this_turn and move.node is not use]
        shown = (shown or ordered)[:_MOST_SHOWN]
        first, related = shown[0], []
        whens = [self._when(move, use, move in in_this_turn) for move in shown]
        for move, when in zip(shown, whens, strict=True):
            if move.node is not use:
                how = "moved here" if move.node is move.value else "moved into this name"
                related.append(Related(move.node.start, move.node.end, f"{how}{when}"))
        related += self._context(use, first, whens[0])
        is_capability = bool(capability_effect(first.type))
        label = f"moved here{whens[0]}" if first.node is use else "used here after the move"
        note = "a `cap move` parameter keeps its capability" if is_capability else ""
        return Diagnostic(
            "implicit-copy" if first.is_strict else "use-after-move",
            use.start,
            use.end,
            self._message(use, first, found) + (whens[0] if len(set(whens)) == 1 else ""),
            label,
            notes=(note or verdict_on(first.type),),
            help="" if is_capability else f"to keep {self._quoted(first.value)}, give a `.clone()`",
            related=tuple(related),
            fixes=() if is_capability else self._cloning([each.value for each in ordered]),
        )

    def _not_put_back(self, move: Move, parameter: Local) -> Diagnostic:
        name = f"`{parameter.name}`"
        return Diagnostic(
            "use-after-move",
            move.node.start,
            move.node.end,
            f"{self._quoted(move.node)} is moved, but the caller gets {name} back",
            "moved here, and not replaced on every path",
            notes=(verdict_on(move.type),),
            help="assign a new value before the function ends, or give a `.clone()`",
            related=(Related(parameter.start, parameter.end, f"{name} is `inout`"),),
            fixes=self._cloning([move.value]),
        )

    def _message(self, use: ast.Node, move: Move, found: list[Moved]) -> str:
        used, given = self._quoted(use), self._quoted(move.value)
        if move.node is not move.value and any(each.path for each in found if each.move is move):
            given = f"a part of {'it' if used == given else given}"
        return f"{used} is used after {'it' if used == given else given} was moved"

    def _when(self, move: Move, use: ast.Node, is_in_this_turn: bool) -> str:
        if move.node is use and isinstance(self._parents.get(use), ast.RepeatLiteral):
            return ", into the first element"
        if not is_in_this_turn and self._shared(move.node, use, (ast.While, ast.For)):
            return f", {_IN_LOOP}"
        is_later = move.node.start >= use.start and use in self._flow.callers
        if is_later and self._shared(move.node, use, (ast.Closure,)):
            return f", {_IN_CLOSURE}"
        around_use, inner = set(self._around(use)), move.node
        for outer in self._around(move.node):
            if inner in around_use:
                break
            if isinstance(outer, ast.Closure | ast.Defer) and outer not in around_use:
                return ", by a closure" if isinstance(outer, ast.Closure) else ", by a `defer`"
            if _is_branch(inner, outer):
                return ", on this branch"
            inner = outer
        return ""

    def _context(self, use: ast.Node, move: Move, when: str) -> Iterator[Related]:
        """Points at what makes the use run after the move, where their order doesn't show it."""
        if when.endswith(_IN_LOOP) and (loop := self._shared(move.node, use, (ast.While, ast.For))):
            word = "for" if isinstance(loop, ast.For) else "while"
            yield Related(loop.start, loop.start + len(word), "this loop may turn again")
        if caller := self._flow.callers.get(use):
            caller = caller.callee if isinstance(caller, ast.Call) else caller
            if not caller.start <= use.start < caller.end:
                yield Related(caller.start, caller.end, "the closure may run from here on")
        for outer in self._around(use):
            if isinstance(outer, ast.Defer) and outer not in self._around(move.node):
                yield Related(
                    outer.start, outer.start + len("defer"), "this runs as its block ends"
                )

    def _cloning(self, values: Iterable[ast.Expression]) -> tuple[Fix, ...]:
        if self._analysis.parsed.foreign is not None:
            return ()
        edits = []
        for value in dict.fromkeys(values):
            if "clone" in fields_of(self._analysis.type_of(value)):
                return ()  # The call would run that field.
            parent = self._parents.get(value)
            is_shorthand = isinstance(parent, ast.FieldInitializer) and parent.start == value.start
            name = f": {self._analysis.parsed.source_of(value)}" if is_shorthand else ""
            edits.append(Edit(value.end, value.end, f"{name}.clone()"))
        return (Fix("Add `.clone()`", tuple(sorted(edits)), is_preferred=True),)

    def _shared(
        self, first: ast.Node, second: ast.Node, kinds: tuple[type, ...]
    ) -> ast.Node | None:
        """The innermost node of these kinds that is around both."""
        around = set(self._around(second))
        return next((n for n in self._around(first) if isinstance(n, kinds) and n in around), None)

    def _around(self, node: ast.Node) -> Iterator[ast.Node]:
        while node in self._parents:
            node = self._parents[node]
            yield node

    @cached_property
    def _parents(self) -> dict[ast.Node, ast.Node]:
        roots = self._analysis.parsed.declarations
        nodes = [node for root in roots for node in descendants(root)]
        return {child: node for node in nodes for child in children(node)}

    def _quoted(self, node: ast.Node) -> str:
        return f"`{printable(shortened(self._analysis.parsed.source_of(node), 32))}`"


def _is_branch(node: ast.Node, parent: ast.Node) -> bool:
    """Whether `parent` may run without `node`."""
    if isinstance(parent, ast.Binary):
        return parent.operator in ("&&", "||") and node is parent.right
    if isinstance(parent, ast.If):
        return node is not parent.branches[0]
    is_body = isinstance(parent, ast.ConditionBranch) and node is parent.body
    return is_body or isinstance(node, ast.Arm)
