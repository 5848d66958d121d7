"""What each file of built-ins provides."""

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


Maker = Callable[[Instance], Function]
Table = dict[str, Maker]
"""By the declared name. A built-in keeps no receiver, and changes only what is `inout`."""


def fixed(functions: dict[str, Function]) -> Table:
    """For functions that are the same in every instance."""

    def maker(function: Function) -> Maker:
        return lambda _: function

    return {name: maker(function) for name, function in functions.items()}
