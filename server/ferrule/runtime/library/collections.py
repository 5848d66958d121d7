"""`std.collections`."""

from ferrule.runtime.library.builtin import Function, Instance, Table, fixed
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import NONE, PRESENT, Value, equal, key_of, repeated
from ferrule.runtime.views import Box, Window
from ferrule.semantic.model.aliasing import is_mutable_view, types_within
from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.types import FloatType

Items = list[Value]
Entries = dict[object, tuple[Value, Value]]


def _checked(index: int, items: Items, spare: int = 0) -> int:
    if 0 <= index < len(items) + spare:
        return index
    raise Trap("out-of-bounds", f"the index is {index}, but the length is {len(items)}")


def _set(items: Items, index: int, item: Value) -> None:
    items[_checked(index, items)] = item


def _swap(items: Items, first: int, second: int) -> None:
    items[second], items[first] = items[_checked(first, items)], items[_checked(second, items)]


def _listed(view: Value) -> Items:
    if isinstance(view, Window):
        view = view.items[view.start : view.start + view.length]
    return view if isinstance(view, list) else list(view)


def _filled(count: int, item: Value) -> Items:
    if count < 0:
        raise Trap("panic", f"a `Vec` can't have {count} items")
    return repeated(item, count)


def _sorted(items: Items, is_before: Function) -> Items:
    """`list.sort` would call back through C, whose stack a deep recursion overruns."""
    if len(items) < 2:
        return items
    half = len(items) // 2
    early, late = _sorted(items[:half], is_before), _sorted(items[half:], is_before)
    merged, taken = [], 0
    for item in early:
        while taken < len(late) and is_before(late[taken], item):
            merged.append(late[taken])
            taken += 1
        merged.append(item)
    return merged + late[taken:]


def _value_in(entry: tuple[Value, Value] | None) -> Value:
    return NONE if entry is None else (PRESENT, entry[1])


def _insert(entries: Entries, key: Value, value: Value) -> None:
    entries[key_of(key)] = key, value


def _insert_keeping_key(entries: Entries, key: Value, value: Value) -> None:
    index = key_of(key)
    entries[index] = entries.get(index, (key,))[0], value


def _inserter(instance: Instance) -> Function:
    """An entry keeps its first key. That shows only where equal keys differ, as zeros do."""
    parts = [part for part, _ in types_within(instance.types[0])]
    may_differ = any(isinstance(each, FloatType) or is_mutable_view(each) for each in parts)
    return _insert_keeping_key if may_differ else _insert


def _update(instance: Instance) -> Function:
    is_borrowed = is_record(instance.types[-1])

    def update(entries: Entries, key: Value, start: Value, change: Function) -> Value:
        index = key_of(key)
        key, start = entries.get(index, (key, start))
        table, value = Box(entries), Box(start)
        del entries, start  # They would count as sharing.
        table.unshare()
        table.value[index] = key, None
        if is_borrowed:
            value.unshare()
            change(value.value)
        table.value[index] = key, value.value if is_borrowed else change(value.take())[1]
        return None, table.value

    return update


TABLE: Table = {"HashMap.insert": _inserter, "HashMap.update": _update} | fixed(
    {
        "Vec.new": list,
        "Vec.from": _listed,
        "Vec.filled": _filled,
        "Vec.is_empty": lambda items: not items,
        "Vec.get": lambda items, at: (PRESENT, items[at]) if 0 <= at < len(items) else NONE,
        "Vec.at": lambda items, index: items[_checked(index, items)],
        "Vec.last": lambda items: (PRESENT, items[-1]) if items else NONE,
        "Vec.contains": lambda items, item: any(equal(each, item) for each in items),
        "Vec.view": lambda items: items,
        "Vec.push": list.append,
        "Vec.extend": lambda items, more: items.extend(more),
        "Vec.pop": lambda items: (PRESENT, items.pop()) if items else NONE,
        "Vec.set": _set,
        "Vec.insert": lambda items, index, item: items.insert(_checked(index, items, 1), item),
        "Vec.remove": lambda items, index: items.pop(_checked(index, items)),
        "Vec.clear": list.clear,
        "Vec.reverse": list.reverse,
        "Vec.swap": _swap,
        "Vec.sort_by": lambda items, is_before: (None, _sorted(items, is_before)),
        "HashMap.new": dict,
        "HashMap.is_empty": lambda entries: not entries,
        "HashMap.get": lambda entries, key: _value_in(entries.get(key_of(key))),
        "HashMap.get_or": lambda entries, key, other: entries.get(key_of(key), (key, other))[1],
        "HashMap.contains_key": lambda entries, key: key_of(key) in entries,
        "HashMap.keys": lambda entries: [key for key, _ in entries.values()],
        "HashMap.values": lambda entries: [value for _, value in entries.values()],
        "HashMap.entries": lambda entries: [list(entry) for entry in entries.values()],
        "HashMap.remove": lambda entries, key: _value_in(entries.pop(key_of(key), None)),
        "HashMap.clear": dict.clear,
    }
)
