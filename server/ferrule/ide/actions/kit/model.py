"""An action, and the places at which one is offered."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeVar

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.semantic.analysis import Analysis
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.walk import path_to

Kind = Literal["quickfix", "refactor.rewrite", "source.fixAll"]

Cost = Literal["small", "item", "workspace"]
"""What working out an action's edits must check again: next to nothing, a long item, or files."""

Span = tuple[int, int]

_Node = TypeVar("_Node", bound=ast.Node)


@dataclass(frozen=True)
class Changes:
    edits: dict[str, list[Edit]]
    """By path, with absolute offsets and each file's own line endings."""
    tab_stops: dict[Edit, list[Span]] = field(default_factory=dict)
    """The parts of an edit's text that are for the user to replace."""


@dataclass
class Action:
    title: str
    kind: Kind
    work_out: Callable[[], Changes | None]
    cost: Cost = "small"
    is_preferred: bool = False
    diagnostic: Diagnostic | None = None
    """What a quick fix mends, placed in its file."""

    @cached_property
    def changes(self) -> Changes | None:
        """None where trying the action out shows that it would break something."""
        return self.work_out()


@dataclass
class Place:
    """An offset in an item. Like the item's tree, it counts from the item's start."""

    workspace: Workspace
    document: Document
    analysis: Analysis
    offset: int

    @property
    def text(self) -> str:
        return self.analysis.parsed.text

    @cached_property
    def path(self) -> list[ast.Node]:
        """The nodes around the offset, outermost first."""
        paths = [path_to(each, self.offset) for each in self.analysis.parsed.declarations]
        return max(paths, key=len, default=[])

    def innermost(self, kind: type[_Node]) -> _Node | None:
        return next((node for node in reversed(self.path) if isinstance(node, kind)), None)

    def parent_of(self, node: ast.Node) -> ast.Node:
        return self.path[self.path.index(node) - 1]

    def source_of(self, node: ast.Node) -> str:
        return self.analysis.parsed.source_of(node)

    def placed(self, edit: Edit) -> Edit:
        """The edit with the file's offsets and line endings."""
        shift = self.analysis.item.start
        moved = Edit(edit.start + shift, edit.end + shift, edit.text)
        return self.document.source.with_own_line_endings(moved)


@dataclass
class Problem(Place):
    """The place of a diagnostic, whose offsets count from the item's start too."""

    diagnostic: Diagnostic
