"""Views, and the boxes that mutable ones write to.

A `View<T>` shares a list, which copy on write then keeps from changing. A `View<mut T>` holds no
list: it names a place, and finds what is there at each use. With `var g = [[1, 2]]` in a `Box`,

    g            is the box itself
    g[0][1..]    is Lens(box, path=(0,), start=1, length=1)

A view's length never changes. So a view of a `Vec` is always a lens, which *dangles* while the
`Vec` is too short for it. To use the elements of a dangling lens is a trap, but it can be printed.
"""

from collections.abc import Iterator
from typing import Any

from ferrule.runtime import copy_on_write
from ferrule.runtime.copy_on_write import SOLE, references, replaced
from ferrule.runtime.traps import Trap

_LONGEST_COPIED_SLICE = 64


class Window:
    """A stretch of a list. It shares the list, so it is made in constant time.

    Only the window of a pinned view is written to: see `lowering/pinning.py`.
    """

    __slots__ = ("items", "start", "length")

    def __init__(self, items: Any, start: int, length: int) -> None:
        self.items = items
        self.start = start
        self.length = length

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Any]:
        return map(self.items.__getitem__, range(self.start, self.start + self.length))

    def __getitem__(self, index: int) -> Any:
        if index >= self.length:
            raise IndexError
        return self.items[self.start + (index if index >= 0 else self.length + index)]

    def __setitem__(self, index: int, item: Any) -> None:
        if index >= self.length:
            raise IndexError
        self.items[self.start + index] = item


class Box:
    """Holds a variable that is captured or lent. The box of an array is a `View<mut T>` of it."""

    __slots__ = ("value",)

    def __init__(self, value: Any) -> None:
        self.value = value

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator[Any]:
        yield from self.value

    def __getitem__(self, index: int) -> Any:
        return self.value[index]

    def __setitem__(self, index: int, item: Any) -> None:
        if references(self.value) > SOLE:
            self.unshare()
        self.value[index] = item

    def unshare(self) -> None:
        if references(self.value) > SOLE:
            self.value = copy_on_write.duplicate(self.value)

    def overwrite(self, items: list[Any]) -> None:
        """Replaces the first elements. `items` are no more than there is room for."""
        self.unshare()
        self.value[: len(items)] = items

    def take(self) -> Any:
        value, self.value = self.value, None
        return value

    def snapshot(self) -> Any:
        return self.value

    pin = snapshot

    def part(self, *path: int) -> "Lens":
        """A view of the array at this path of positions."""
        return Lens(self, path, 0, len(_part_at(self.value, path)))

    def slice(self, start: int, end: int | None) -> "Lens":
        return Lens(self, (), start, _length_of_slice(self, start, end))


class Lens:
    """A `View<mut T>` of a stretch of an array that lies somewhere in a box."""

    __slots__ = ("box", "path", "start", "length", "value")

    def __init__(self, box: Box, path: tuple[int, ...], start: int, length: int) -> None:
        self.box = box
        self.path = path
        self.start = start
        self.length = length
        self.value = None  # Compiled code tells a lens from a box by this.

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Any]:
        yield from self.snapshot()

    def __getitem__(self, index: int) -> Any:
        if index >= self.length:
            raise IndexError
        items = self.box.value
        if self.path or self.start + self.length > len(items):
            items = self._array()
        return items[self.start + (index if index >= 0 else self.length + index)]

    def __setitem__(self, index: int, item: Any) -> None:
        if index >= self.length:
            raise IndexError
        box = self.box
        if self.path or references(box.value) > SOLE or self.start + self.length > len(box.value):
            self._array(is_written=True)[self.start + index] = item
        else:
            box.value[self.start + index] = item

    def overwrite(self, items: list[Any]) -> None:
        self._array(is_written=True)[self.start : self.start + len(items)] = items

    def unshare(self) -> None:
        """It doesn't trap, since a loop unshares before it knows if it will write."""
        try:
            self._array(is_written=True)
        except Trap:
            return

    def pin(self) -> Any:
        """The elements, to use while nothing else can get to them. A dangling lens traps later."""
        try:
            items = self._array()
        except Trap:
            return self
        return items if self.length == len(items) else Window(items, self.start, self.length)

    def snapshot(self) -> Any:
        return _stretch(self._array(), self.start, self.length)

    def part(self, index: int, *path: int) -> "Lens":
        return self.box.part(*self.path, self.start + index, *path)

    def slice(self, start: int, end: int | None) -> "Lens":
        return Lens(self.box, self.path, self.start + start, _length_of_slice(self, start, end))

    def is_dangling(self) -> bool:
        try:
            self._array()
        except Trap:
            return True
        return False

    def _array(self, is_written: bool = False) -> Any:
        box = self.box
        must_copy = is_written and references(box.value) > SOLE
        items = box.value
        try:
            for position in self.path:
                must_copy = must_copy or (is_written and references(items[position]) > SOLE)
                items = items[position]
        except IndexError:
            items = None
        if items is None or self.start + self.length > len(items):
            raise Trap("out-of-bounds", "this view is of items that its `Vec` no longer has")
        if not must_copy:
            return items
        del items  # It would count as sharing.
        box.unshare()
        box.value = _unshared_along(box.value, self.path)
        return _part_at(box.value, self.path)


MUTABLE_VIEWS = (Box, Lens)
SEQUENCES = (list, bytes, Window, *MUTABLE_VIEWS)
"""Each way in which an array, a `Vec` or a view may be held."""


def sliced(view: Any, start: int, end: int | None) -> Any:
    length = _length_of_slice(view, start, end)
    if isinstance(view, Window):
        return _stretch(view.items, view.start + start, length)
    return _stretch(view, start, length)


def rest_of(view: Any, before: int, after: int) -> Any:
    items = view.snapshot() if isinstance(view, MUTABLE_VIEWS) else view
    return sliced(items, before, len(items) - after)


def _stretch(items: Any, start: int, length: int) -> Any:
    """A short one is copied, as a list is faster to read."""
    if length <= _LONGEST_COPIED_SLICE:
        return items[start : start + length]
    return items if length == len(items) else Window(items, start, length)


def _length_of_slice(view: Any, start: int, end: int | None) -> int:
    length = len(view)
    end = length if end is None else end
    if not 0 <= start <= end <= length:
        problem = "starts after its end" if 0 <= end < start <= length else "is out of bounds"
        raise Trap("out-of-bounds", f"the slice {start}..{end} {problem}: the length is {length}")
    return end - start


def _part_at(value: Any, path: tuple[int, ...]) -> Any:
    for position in path:
        value = value[position]
    return value


def _unshared_along(owner: Any, path: tuple[int, ...]) -> Any:
    """Gives `owner`, which isn't shared, or what replaces it if it is a variant."""
    if not path:
        return owner
    position = path[0]
    is_shared = references(owner[position]) > SOLE
    part = copy_on_write.duplicate(owner[position]) if is_shared else owner[position]
    part = _unshared_along(part, path[1:])
    if isinstance(owner, tuple):
        return owner if part is owner[position] else replaced(owner, position, part)
    owner[position] = part
    return owner
