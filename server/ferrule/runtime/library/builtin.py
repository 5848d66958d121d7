"""A built-in is listed as a factory, which makes its Python function for one instance."""

from collections.abc import Callable
from typing import NamedTuple

from ferrule.runtime.host import Host
from ferrule.runtime.values import Value
from ferrule.semantic.model.types import Type

Function = Callable[..., Value]


class Instance(NamedTuple):
    """One use of a built-in: the run that it is in, and its type arguments."""

    host: Host
    types: list[Type]


Factory = Callable[[Instance], Function]
Table = dict[str, Factory]
"""The keys are the declared names.

A built-in may return or keep what it is given, but changes only its `inout` receiver. That is
unshared, and changed in place. If the built-in takes a function too, the receiver may be shared,
and the built-in returns its result with the new receiver.
"""


def fixed(functions: dict[str, Function]) -> Table:
    """A table of functions that are the same in every instance."""

    def factory(function: Function) -> Factory:
        return lambda _: function

    return {name: factory(function) for name, function in functions.items()}
