"""A code action, its edits, and the context in which it is offered."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeVar

from ferrule.diagnostics.model import Diagnostic
from ferrule.ide.cursor import nodes_at
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Item
from ferrule.source.edits import Edit, apply_edits
from ferrule.source.printable import printable, shortened
from ferrule.syntax import ast

Kind = Literal["quickfix", "refactor.rewrite", "source.fixAll"]

Cost = Literal["small", "item", "workspace"]
"""How much is checked again to compute an action's edits: a short item, a long one, or files."""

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
    compute: Callable[[], Changes | None]
    cost: Cost = "small"
    is_preferred: bool = False
    diagnostic: Diagnostic | None = None
    """What a quick fix mends, placed in its file."""

    @staticmethod
    def ready(title: str, changes: Changes, is_preferred: bool = False) -> "Action":
        """A quick fix whose edits are known, and need no validation."""
        return Action(title, "quickfix", lambda: changes, is_preferred=is_preferred)

    @cached_property
    def changes(self) -> Changes | None:
        """The edits, or None if validation shows that they would break something."""
        return self.compute()


@dataclass
class Context:
    """Where an action is asked for. As in the tree, `offset` counts from the item's start."""

    workspace: Workspace
    document: Document
    analysis: Analysis
    offset: int
    shift: int = field(init=False)
    """Where the item starts in its file."""

    def __post_init__(self) -> None:
        self.shift = self.analysis.item.start

    @property
    def item(self) -> Item:
        """The current item. Validating another action may have replaced `analysis.item`."""
        items = self.document.module.items
        return items[bisect_left(items, self.shift, key=lambda item: item.start)]

    @property
    def text(self) -> str:
        return self.analysis.parsed.text

    @cached_property
    def path(self) -> list[ast.Node]:
        """The nodes around the offset, outermost first."""
        return nodes_at(self.analysis.parsed, self.offset)

    def innermost(self, kind: type[_Node]) -> _Node | None:
        return next((node for node in reversed(self.path) if isinstance(node, kind)), None)

    def parent_of(self, node: ast.Node) -> ast.Node:
        return self.path[self.path.index(node) - 1]

    def source_of(self, node: ast.Node) -> str:
        return self.analysis.parsed.source_of(node)

    def excerpt(self, node: ast.Node) -> str:
        """The node's code for a title: short, on one line, and without comments."""
        comments = [
            span for span in self.analysis.parsed.comments if node.start < span[0] < node.end
        ]
        blanks = [Edit(start - node.start, end - node.start, " ") for start, end in comments]
        return printable(shortened(apply_edits(self.source_of(node), blanks), 24))

    def is_intact(self, start: int, end: int) -> bool:
        """Whether this span was parsed as written, with no error recovery or foreign syntax."""
        parsed = self.analysis.parsed
        mistakes = (each.start <= end and start <= each.end for each in parsed.diagnostics)
        return parsed.foreign is None and end <= parsed.trusted_until and not any(mistakes)

    def changes(
        self, edits: Iterable[Edit], tab_stops: dict[Edit, list[Span]] | None = None
    ) -> Changes:
        """Edits to the item, written with LF, as changes to its file."""
        changes = Changes({self.document.path: [self.placed(edit) for edit in edits]})
        for edit, stops in (tab_stops or {}).items():
            placed = self.placed(edit)
            growth = (len(placed.text) - len(edit.text)) // max(edit.text.count("\n"), 1)
            shifts = [growth * edit.text.count("\n", 0, start) for start, _ in stops]
            changes.tab_stops[placed] = [
                (start + shift, end + shift)
                for (start, end), shift in zip(stops, shifts, strict=True)
            ]
        return changes

    def placed(self, edit: Edit) -> Edit:
        """The edit with the file's offsets and line endings."""
        moved = Edit(edit.start + self.shift, edit.end + self.shift, edit.text)
        return self.document.source.with_own_line_endings(moved)


@dataclass
class Problem(Context):
    """The context of a quick fix. The diagnostic's offsets count from the item's start too."""

    diagnostic: Diagnostic

    @cached_property
    def nodes(self) -> list[ast.Node]:
        """The nodes that have exactly the diagnostic's span, outermost first."""
        span = (self.diagnostic.start, self.diagnostic.end)
        return [node for node in self.path if (node.start, node.end) == span]

    @property
    def expression(self) -> ast.Expression | None:
        """The expression that the diagnostic is about. A field's shorthand stands for its value."""
        for node in self.nodes:
            if isinstance(node, ast.Expression | ast.FieldInitializer):
                return node.value if isinstance(node, ast.FieldInitializer) else node
        return None
