"""Finds the implementation of a built-in, in the table for its file of `std/`."""

from ferrule.runtime.host import Host
from ferrule.runtime.library import collections, math, mem, prelude, text
from ferrule.runtime.library.builtin import Function, Instance, Table
from ferrule.semantic.model.symbols import FunctionSymbol
from ferrule.semantic.model.types import Type

TABLES: dict[str, Table] = {
    "std.prelude": prelude.TABLE,
    "std.text": text.TABLE,
    "std.math": math.TABLE,
    "std.mem": mem.TABLE,
    "std.collections": collections.TABLE,
}


def implementation_of(symbol: FunctionSymbol, types: list[Type], host: Host) -> Function:
    make = TABLES[symbol.item.module.standard_name][symbol.full_name]
    effects = symbol.signature.type.effects - {"..."} if symbol.signature else frozenset()
    return host.guarded(symbol.full_name, effects, make(Instance(host, types)))
