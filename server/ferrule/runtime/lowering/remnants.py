"""A *remnant* stands in for a value of which only some fields and lengths will still be needed.

    const next = step(state);  next.items.len - state.items.len + state.turns

Once `step` has been given `state`, that variable needs neither its `items` nor its other
collections. Where `turns` is field 0, it becomes `[state[0], range(len(state[1])), None]`, so
`step` changes them without a copy.
"""

from collections.abc import Iterable

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.values import field_order
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.members import fields_of, is_record
from ferrule.semantic.model.types import Type

Path = tuple[str, ...]
Needs = frozenset[Path]
"""The paths, from a value, to the parts of it that are needed."""

LENGTH = "#length"
"""The step to the length of a collection or a string."""
ALL: Needs = frozenset([()])
_ONLY_LENGTH: Needs = frozenset([(LENGTH,)])


def needs_within(needs: Iterable[Path], path: Path) -> Needs:
    """What these needs ask of the part at `path`."""
    return frozenset(each[len(path) :] for each in needs if each[: len(path)] == path[: len(each)])


def has_remnant(type: Type, needs: Needs) -> bool:
    """Whether something bulky in such a value isn't needed."""
    if () in needs or not is_bulky(type):
        return False
    if needs and is_record(type):
        return any(has_remnant(*each) for each in needs_of_fields(type, needs))
    return not needs or (needs == _ONLY_LENGTH and not is_mutable_view(type))


def needs_of_fields(record: Type, needs: Needs) -> list[tuple[Type, Needs]]:
    """The type of each field and what is needed of it, in the order in which they are held."""
    types = fields_of(record)
    return [(types[name], needs_within(needs, (name,))) for name in field_order(record)]
