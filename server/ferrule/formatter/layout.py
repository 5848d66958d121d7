"""The layouts that a piece of code may take, after Wadler's "A prettier printer".

A layout holds the source's own tokens and comments, and says what may go between them. A group is
flat if it is printed on one line, and broken if each of its own `Line`s ends a line. For example,

    Group([`f(`, Indent([SOFT_LINE, `a,`, LINE, `b`]), SOFT_LINE, `)`])

is `f(a, b)` when flat. Broken, it has `a,` and `b` on indented lines, and `)` on the last.
"""

from typing import NamedTuple, TypeAlias

from ferrule.syntax.concrete_tree import Comment, Token


class Space:
    """One space, unless a line ends here."""

    __slots__ = ()


class Line:
    """Ends the line if its group is broken. A hard one breaks every group around it."""

    __slots__ = ("is_space_if_flat", "is_hard", "newlines")

    def __init__(self, is_space_if_flat: bool, is_hard: bool = False, newlines: int = 1) -> None:
        self.is_space_if_flat = is_space_if_flat
        self.is_hard = is_hard
        self.newlines = newlines


SPACE = Space()
LINE = Line(is_space_if_flat=True)
SOFT_LINE = Line(is_space_if_flat=False)
HARD_LINE = Line(is_space_if_flat=True, is_hard=True)
BLANK_LINE = Line(is_space_if_flat=True, is_hard=True, newlines=2)


class PlacedComment:
    """A comment in its place. One that ends its line breaks every group around it."""

    __slots__ = ("comment", "starts_line", "ends_line", "takes_room")

    def __init__(self, comment: Comment, starts_line: bool, takes_room: bool) -> None:
        self.comment = comment
        self.starts_line = starts_line
        self.ends_line = comment.newlines_after > 0
        self.takes_room = takes_room


class Indent:
    __slots__ = ("content",)

    def __init__(self, content: "Layout") -> None:
        self.content = content


class Hug(NamedTuple):
    """A layout that stays on one line up to the bracket `opener`, as `f(a, {` does."""

    content: "Layout"
    opener: Token


class Group:
    """Printed flat if it fits, else as its `hug` if that fits, else broken."""

    __slots__ = ("content", "hug", "is_broken")

    def __init__(self, content: "Layout", hug: Hug | None = None) -> None:
        self.content = content
        self.hug = hug
        self.is_broken = _has_forced_break(content)


class Hang:
    """A hanging value: it follows a space, or is indented below if its start fits only there.

    It also moves down if it is eager and fits flat only there, or fits up to `opener` only there.
    """

    __slots__ = ("content", "is_eager", "opener")

    def __init__(self, content: "Layout", is_eager: bool, opener: Token | None) -> None:
        self.content = content
        self.is_eager = is_eager
        self.opener = opener


Layout: TypeAlias = "Token | PlacedComment | Space | Line | Indent | Group | Hang | list[Layout]"


def _has_forced_break(layout: Layout) -> bool:
    pending = [layout]
    while pending:
        part = pending.pop()
        if isinstance(part, Token):
            continue
        if isinstance(part, list):
            pending += part
        elif isinstance(part, (Indent, Hang)):
            pending.append(part.content)
        elif (
            (isinstance(part, Line) and part.is_hard)
            or (isinstance(part, Group) and part.is_broken)
            or (isinstance(part, PlacedComment) and part.ends_line)
        ):
            return True
    return False
