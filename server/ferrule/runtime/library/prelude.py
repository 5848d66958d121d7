"""The prelude's functions. Those with effects are in `console.py` and `system.py`."""

from collections.abc import Callable
from functools import partial

from ferrule.runtime.library import console, system
from ferrule.runtime.library.builtin import Factory, Function, Instance, Table, fixed
from ferrule.runtime.printing import to_source
from ferrule.runtime.strings import decoded, encoded
from ferrule.runtime.traps import CATCHABLE, Trap, ValuesDiffer, stack_of, trap_of
from ferrule.runtime.values import ABSENT, PRESENT, Value, equal


def _panic(message: str) -> None:
    raise Trap("panic", decoded(message))


def _assert(condition: bool) -> None:
    if not condition:
        raise Trap("panic", "assertion failed")


def _assert_eq(instance: Instance) -> Function:
    show = partial(to_source, type=instance.types[0])

    def assert_eq(left: Value, right: Value) -> None:
        if not equal(left, right):
            raise ValuesDiffer(show(left), show(right))

    return assert_eq


def _value_or(wrapped: Value, fallback: Value) -> Value:
    return wrapped[1] if wrapped[0] == PRESENT else fallback


def _expect_some(option: Value, message: str) -> Value:
    if option[0] == ABSENT:
        raise Trap("panic", decoded(message))
    return option[1]


def _expect_ok(instance: Instance) -> Function:
    def expect(result: Value, message: str) -> Value:
        if result[0] == ABSENT:
            raise Trap("panic", f"{decoded(message)}: {to_source(result[1], instance.types[1])}")
        return result[1]

    return expect


def _attempt(instance: Instance) -> Function:
    catchers = instance.host.catchers
    instance.host.may_make_cycles = True

    def attempt(action: Callable[[], Value]) -> Value:
        catchers.append(None)
        try:
            return PRESENT, action()
        except CATCHABLE as error:
            is_index = isinstance(error, IndexError)
            trap = trap_of(error, stack_of(error, instance.host.sites) if is_index else [])
            message = ", ".join([trap.message, *[note.strip() for note in trap.notes]])
            return ABSENT, ("Trap", trap.code, encoded(message))
        finally:
            catchers.pop()

    return attempt


# A program may recurse deeply through these, so they are plain loops: Python's own `map` would
# overrun the C stack, and a comprehension would take one more frame.


def _map(items: Value, function: Function) -> Value:
    results = []
    for item in items:
        results.append(function(item))
    return results


def _filter(items: Value, function: Function) -> Value:
    kept = []
    for item in items:
        if function(item):
            kept.append(item)
    return kept


def _fold(items: Value, total: Value, function: Function) -> Value:
    held = [total]  # Popping it hands the function the only reference.
    del total
    for item in items:
        held.append(function(held.pop(), item))
    return held[0]


def _repeat(value: Value, times: int, function: Function) -> Value:
    if times < 0:
        raise Trap("panic", f"nothing can be repeated {times} times")
    held = [value]
    del value
    for _ in range(times):
        held.append(function(held.pop()))
    return held[0]


def _counting(loop: Function) -> Factory:
    """Makes each call of the loop's function, its last argument, count as an iteration."""

    def make(instance: Instance) -> Function:
        if instance.host.budgets.max_iterations is None:
            return loop
        count = instance.host.count_iteration

        def counted(function: Function) -> Function:
            def turn(first: Value, second: Value = None) -> Value:
                count()
                held = [first]
                del first
                return function(held.pop(), second) if loop is _fold else function(held.pop())

            return turn

        if loop is _fold or loop is _repeat:
            return lambda first, second, function: loop(first, second, counted(function))
        return lambda items, function: loop(items, counted(function))

    return make


TABLE: Table = {
    **console.TABLE,
    **system.TABLE,
    **fixed(
        {
            "panic": _panic,
            "assert": _assert,
            "Maybe.value_or": _value_or,
            "Maybe.expect": _expect_some,
            "Result.value_or": _value_or,
            "enumerate": lambda items: [[index, item] for index, item in enumerate(items)],
        }
    ),
    "assert_eq": _assert_eq,
    "Result.expect": _expect_ok,
    "attempt": _attempt,
    "map": _counting(_map),
    "filter": _counting(_filter),
    "fold": _counting(_fold),
    "repeat": _counting(_repeat),
}
