"""Liveness, on a lowered function: lets go of each local that will not be read again.

A local is *live* where some path reads it before assigning it. A dead one that still refers to a
value would make that value look shared (see `copy_on_write.py`). Lowering marks each spot at which
something may be changed, and this pass *releases* there the dead locals that may hold something
bulky. At a call that is after the last argument, so the callee is given the only reference:

    state = step(state, i)    becomes    state = step(state, (i, state := None)[0])

It also drops the test of a local that can't be shared: one that was built or unshared, and has
only been indexed or borrowed since.

This works on Python's tree, so it sees temporaries too, in the very order in which they are used.
Sets of locals are held as the bits of an integer.
"""

import ast
from collections.abc import Callable

from ferrule.runtime.lowering import python_ast as py

IsReleasable = Callable[[str, py.Expression | None], bool]
"""Whether to release this local once it is dead, given the value that it was assigned."""


class _Step:
    """Reads some locals, and then assigns one or does what `mark` asks for."""

    def __init__(self, reads: int, keeps: int, mark: ast.AST | None) -> None:
        self.reads = reads
        # Those that it reads in a way that may leave another reference to their values.
        self.keeps = keeps
        self.mark = mark
        self.assigns = self.fills = self.unshares = 0
        self.is_conditional = False
        self.successors: list[_Step] = []
        # These three hold before the step.
        self.live = self.filled = self.shared = 0

    def live_after(self) -> int:
        live = 0
        for successor in self.successors:
            live |= successor.live
        return live

    def released(self) -> int:
        is_release = isinstance(self.mark, py.Release | py.ReleasingCall)
        return self.filled & ~self.live_after() if is_release else 0


def release_dead_locals(definition: py.Statement, is_releasable: IsReleasable) -> None:
    assert isinstance(definition, ast.FunctionDef)
    graph = _Graph(definition, is_releasable)
    _find_live(graph.steps)
    _find_filled_and_shared(graph.steps)
    replacements: dict[ast.AST, list[py.Statement]] = {}
    for step in graph.steps:
        mark, released = step.mark, step.released()
        names = [name for name, bit in graph.bits.items() if bit & released] if released else []
        if isinstance(mark, py.Release):
            replacements[mark] = [py.assign(py.name(name), None) for name in names]
        elif isinstance(mark, py.Unshare) and step.unshares & ~step.shared:
            replacements[mark] = []
        elif isinstance(mark, py.ReleasingCall) and names:
            mark.clear_before_calling(names)
    for body in graph.bodies:
        body[:] = [new for old in body for new in replacements.get(old, [old])] or [ast.Pass()]


def _find_live(steps: list[_Step]) -> None:
    is_changed = True
    while is_changed:
        is_changed = False
        for step in reversed(steps):
            live = step.reads | (step.live_after() & ~step.assigns)
            is_changed |= live != step.live
            step.live = live


def _find_filled_and_shared(steps: list[_Step]) -> None:
    is_changed = True
    while is_changed:
        is_changed = False
        for step in steps:
            emptied = step.assigns | (0 if step.is_conditional else step.released())
            filled = (step.filled & ~emptied) | step.fills
            shared = (step.shared | step.keeps | step.assigns) & ~step.unshares
            for successor in step.successors:
                is_changed |= bool(filled & ~successor.filled or shared & ~successor.shared)
                successor.filled |= filled
                successor.shared |= shared


class _Graph:
    """The steps of one function. The *ends* are the steps that control may have just left."""

    def __init__(self, definition: ast.FunctionDef, is_releasable: IsReleasable) -> None:
        self.steps: list[_Step] = []
        self.bits: dict[str, int] = {}
        self.bodies: list[list[py.Statement]] = []
        self._is_releasable = is_releasable
        self._ends: list[_Step] = []
        self._loops: list[tuple[_Step, list[_Step]]] = []
        self._reads = self._keeps = 0
        # A `finally` may run after any step, so what it reads is read by every step before it.
        self._read_on_leaving = 0
        for parameter in definition.args.args:
            self._assign(parameter.arg, None)
        self._body(definition.body)

    def _bit(self, name: str) -> int:
        return self.bits.setdefault(name, 1 << len(self.bits))

    def _step(self, mark: ast.AST | None = None) -> _Step:
        step = _Step(self._reads | self._read_on_leaving, self._keeps, mark)
        self._reads = self._keeps = 0
        for end in self._ends:
            end.successors.append(step)
        self._ends = [step]
        self.steps.append(step)
        return step

    def _assign(self, name: str, value: py.Expression | None) -> None:
        step = self._step()
        step.assigns = self._bit(name)
        step.fills = step.assigns if self._is_releasable(name, value) else 0
        step.unshares = step.assigns if isinstance(value, ast.List | py.FreshCall) else 0

    def _expression(self, node: ast.AST, is_conditional: bool = False) -> None:
        if isinstance(node, ast.Name):
            self._reads |= self._bit(node.id)
            self._keeps |= 0 if isinstance(node, py.Borrowed) else self._bit(node.id)
        elif isinstance(node, ast.Subscript) and isinstance(node.value, ast.Name):
            self._reads |= self._bit(node.value.id)
            self._expression(node.slice, is_conditional)
        elif not isinstance(node, ast.Constant):
            is_conditional |= isinstance(node, ast.IfExp | ast.BoolOp)
            for part in ast.iter_child_nodes(node):
                if isinstance(part, ast.expr):
                    self._expression(part, is_conditional)
            if isinstance(node, py.ReleasingCall):
                self._step(node).is_conditional = is_conditional

    def _body(self, statements: list[py.Statement]) -> None:
        if statements:
            self.bodies.append(statements)
        for statement in statements:
            self._statement(statement)

    def _statement(self, node: py.Statement) -> None:
        if isinstance(node, py.Release):
            self._step(node)
        elif isinstance(node, py.Unshare) and node.local is not None:
            self._reads |= self._bit(node.local)
            self._step(node).unshares = self._bit(node.local)
        elif isinstance(node, ast.Assign | ast.AugAssign):
            self._assignment(node)
        elif isinstance(node, ast.If):
            self._expression(node.test)
            tested = self._step()
            self._body(node.body)
            taken, self._ends = self._ends, [tested]
            self._body(node.orelse)
            self._ends += taken
        elif isinstance(node, ast.For | ast.While):
            self._loop(node)
        elif isinstance(node, ast.Try):
            self._try(node)
        elif isinstance(node, ast.FunctionDef):
            for default in node.args.defaults:
                self._expression(default)
            self._assign(node.name, None)
        else:
            self._expression(node)
            step = self._step()
            if isinstance(node, ast.Break):
                self._loops[-1][1].append(step)
            elif isinstance(node, ast.Continue):
                step.successors.append(self._loops[-1][0])
            if isinstance(node, ast.Break | ast.Continue | ast.Return):
                self._ends = []

    def _assignment(self, node: ast.Assign | ast.AugAssign) -> None:
        target = node.target if isinstance(node, ast.AugAssign) else node.targets[0]
        self._expression(node.value)
        if isinstance(target, ast.Name) and isinstance(node, ast.Assign):
            self._assign(target.id, node.value)
        else:
            self._expression(target)
            self._step()

    def _loop(self, node: ast.For | ast.While) -> None:
        if isinstance(node, ast.For):
            self._expression(node.iter)
            self._step()
        head = self._step()
        leaving = [head] if isinstance(node, ast.For) else []
        if isinstance(node, ast.For) and isinstance(node.target, ast.Name):
            self._assign(node.target.id, None)
        self._loops.append((head, leaving))
        self._body(node.body)
        self._loops.pop()
        for end in self._ends:
            end.successors.append(head)
        self._ends = leaving

    def _try(self, node: ast.Try) -> None:
        entry, outer = self._step(), self._read_on_leaving
        for part in [part for statement in node.finalbody for part in ast.walk(statement)]:
            self._read_on_leaving |= self._bit(part.id) if isinstance(part, ast.Name) else 0
        self._body(node.body)
        self._read_on_leaving = outer
        self._ends += [entry] if node.handlers else []
        self._body(node.finalbody)
