"""The built-ins: one file here for each file of `std/`, whose bodiless functions it implements."""

from collections.abc import Callable

from ferrule.runtime.host import Host
from ferrule.runtime.library import collections, math, prelude, text
from ferrule.runtime.library.table import Instance, Table
from ferrule.runtime.values import Value
from ferrule.semantic.model.symbols import FunctionSymbol
from ferrule.semantic.model.types import Type

TABLES: dict[str, Table] = {
    "std.prelude": prelude.TABLE,
    "std.text": text.TABLE,
    "std.math": math.TABLE,
    "std.collections": collections.TABLE,
}


def implementation_of(
    symbol: FunctionSymbol, types: list[Type], host: Host
) -> Callable[..., Value]:
    make = TABLES[symbol.item.module.standard_name][symbol.full_name]
    effects = symbol.signature.type.effects - {"..."} if symbol.signature else frozenset()
    return host.guarded(symbol.full_name, effects, make(Instance(host, types)))
