"""Further tries at code that stores functions, where its first typing has errors.

No program can write out the effects that a stored function has, so the first try guesses: see
`model/effect_variables.py`. The next widens the item's own variables. The last ones look into other
items, for what the callers pass and what the callees really return.
"""

from collections.abc import Iterator

from ferrule.semantic.model.analysis import Analysis, Queries
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.effect_variables import with_widened_result
from ferrule.semantic.model.symbols import FunctionSymbol, Symbol
from ferrule.semantic.typecheck.callers import function_in, idle_variables
from ferrule.semantic.typecheck.checker import Assumptions
from ferrule.semantic.typecheck.items import error_count, type_item


def best_typing(first: Analysis) -> Analysis:
    """The typing with the fewest errors. It depends on all that any of the tries looked at."""
    best = first
    for assumptions in _assumptions(first):
        other = type_item(first.item, first.parsed, first.queries, assumptions, first.dependencies)
        best = min(best, other, key=error_count)
        if not error_count(best):
            break
    return best


def _assumptions(first: Analysis) -> Iterator[Assumptions]:
    yield Assumptions(widens=True)
    ask, queries, function = first.dependencies.ask, first.queries, function_in(first.item)
    idle = ask(idle_variables, function, queries) if function else frozenset()
    unwidened = frozenset[Symbol](
        each
        for each in set(first.definitions.values())
        if isinstance(each, FunctionSymbol) and each is not function and _is_widened(each)
        if ask(_needs_no_widening, each, queries)
    )
    if idle or unwidened:
        yield Assumptions(False, idle, unwidened)
        yield Assumptions(True, idle, unwidened)


def _is_widened(function: FunctionSymbol) -> bool:
    signature = function.signature
    return signature is not None and with_widened_result(signature.type) is not signature.type


def _needs_no_widening(function: FunctionSymbol, queries: Queries) -> bool:
    """Whether its body checks even if its result may store none of its own effects."""
    item = function.item
    bodies_read.add(item.parsed)
    assumptions = Assumptions(unwidened=frozenset([function]))
    return not error_count(type_item(item, item.parsed, queries, assumptions))
