"""Compiles the part of a checked program that can be reached, into one Python namespace."""

import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ferrule.project.document import analyse
from ferrule.runtime.copy_on_write import counting_every_reference
from ferrule.runtime.host import Host
from ferrule.runtime.library.registry import implementation_of
from ferrule.runtime.lowering.declarations import Runnable, lower_declaration
from ferrule.runtime.lowering.python_ast import Statement, module_of
from ferrule.runtime.traps import COMPILED_FILE, Trap
from ferrule.runtime.values import Value
from ferrule.runtime.views import Box
from ferrule.semantic.model.aliasing import has_constant_with_state
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.refinements import RefinementType, erased
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Item, Module, TypeSymbol
from ferrule.semantic.model.types import Type
from ferrule.semantic.passes import constant_type
from ferrule.syntax import ast


class _Unit(NamedTuple):
    """A declaration to compile. A generic function has one for each list of type arguments."""

    identifier: str
    item: Item
    node: Runnable
    arguments: Sequence[Type] = ()
    generic_callers: frozenset[FunctionSymbol] = frozenset()


class Program:
    def __init__(self, root: Module, host: Host) -> None:
        self.host = host
        self._root = root
        self._namespace: dict[str, Value] = {"__builtins__": {}}
        self._identifiers: dict[object, str] = {}
        self._pending: list[_Unit] = []
        self._generic_callers: frozenset[FunctionSymbol] = frozenset()
        # The constants that have no value yet, by identifier.
        self._constants: dict[str, ConstantSymbol] = {}

    def compile_function(self, symbol: FunctionSymbol) -> Callable[..., Value]:
        return self._compiled(self.function(symbol, ()))

    def compile_test(self, item: Item, node: ast.TestDeclaration) -> Callable[..., Value]:
        identifier = self._identify(node, "test")
        self._pending.append(_Unit(identifier, item, node))
        return self._compiled(identifier)

    def is_reusable(self) -> bool:
        """Whether another run would start afresh: no constant has trapped, and none can change."""
        return not self._constants and not has_constant_with_state(self._root, constant_type)

    def initialize_constants(self) -> None:
        """A constant may need another through any call, so the order is found by trying."""
        waiting = list(self._constants)
        started: set[str] = set()
        while waiting:
            identifier = waiting[-1]
            started.add(identifier)
            try:
                if identifier in self._constants:
                    self._namespace[identifier] = self._namespace[_initializer(identifier)]()
            except NameError as error:
                if error.name not in self._constants:
                    raise
                if error.name in started:
                    message = f"`{self._constants[error.name].name}` is defined by itself"
                    raise Trap("panic", message).with_traceback(error.__traceback__) from None
                waiting.append(error.name)
            else:
                self._constants.pop(waiting.pop(), None)

    def function(self, symbol: FunctionSymbol, arguments: Sequence[Type]) -> str:
        key = (symbol, *arguments)
        if key in self._identifiers:
            return self._identifiers[key]
        identifier = self._identify(key, symbol.name)
        if symbol.declaration.body is None:
            types = [erased(each) for each in arguments]
            self._namespace[identifier] = implementation_of(symbol, types, self.host)
            return identifier
        callers = self._generic_callers | {symbol} if arguments else frozenset()
        unit = _Unit(identifier, symbol.item, _declaration_of(symbol), arguments, callers)
        if symbol in self._generic_callers:
            # `f<T>` may call `f<T?>`, and so on without end: wait until the call is made.
            self._namespace[identifier] = self._compiled_on_call(unit)
        else:
            self._pending.append(unit)
        return identifier

    def constant(self, symbol: ConstantSymbol) -> str:
        if symbol not in self._identifiers:
            identifier = self._identify(symbol, symbol.name)
            self._constants[identifier] = symbol
            node = _declaration_of(symbol)
            self._pending.append(_Unit(_initializer(identifier), symbol.item, node))
        return self._identifiers[symbol]

    def predicate(self, type: RefinementType) -> str:
        if type not in self._identifiers:
            symbol = type.symbol
            node = _declaration_of(symbol)
            self._pending.append(_Unit(self._identify(type, symbol.name), symbol.item, node))
        return self._identifiers[type]

    def embed(self, value: object) -> str:
        identifier = self._identifiers.get(id(value))
        if identifier is None:
            identifier = self._identify(id(value), getattr(value, "__name__", "value"))
            self._namespace[identifier] = value
            self.host.may_make_cycles |= value is Box
        return identifier

    def _identify(self, key: object, name: str) -> str:
        """Makes a global's identifier. The `@` keeps it apart from those of locals."""
        identifier = self._identifiers[key] = f"{name}@{len(self._identifiers)}"
        return identifier

    def _compiled(self, identifier: str) -> Callable[..., Value]:
        while self._pending:
            unit = self._pending.pop()
            self._generic_callers = unit.generic_callers
            self._load(self._lower(unit.identifier, analyse(unit.item), unit.node, unit.arguments))
        self._generic_callers = frozenset()
        function: Callable[..., Value] = self._namespace[identifier]
        return function

    def _lower(
        self, identifier: str, analysis: Analysis, node: Runnable, arguments: Sequence[Type]
    ) -> Statement:
        return lower_declaration(self, identifier, analysis, node, arguments)

    def _load(self, definition: Statement) -> None:
        # Code after a jump may be nonsense to Python, such as indexing `None`.
        with warnings.catch_warnings(action="ignore"):
            code = compile(module_of(definition), COMPILED_FILE, "exec", dont_inherit=True)
        exec(counting_every_reference(code), self._namespace)

    def _compiled_on_call(self, unit: _Unit) -> Callable[..., Value]:
        def stub(*arguments: Value) -> Value:
            if self._namespace[unit.identifier] is stub:
                self._pending.append(unit)
            return self._compiled(unit.identifier)(*arguments)

        return stub


def _declaration_of(symbol: FunctionSymbol | ConstantSymbol | TypeSymbol) -> Runnable:
    """Looks in the item's latest text, since the symbol may hold an older declaration."""
    return next(
        node
        for node in symbol.item.parsed.declarations
        if isinstance(node, ast.FunctionDeclaration | ast.ConstDeclaration | ast.TypeDeclaration)
        and node.name.start == symbol.start
    )


def _initializer(identifier: str) -> str:
    return f"{identifier}@initializer"
