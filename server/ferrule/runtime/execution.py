"""Runs `main` or a test of a program that has no errors, and says how it ended."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ferrule.runtime.host import Host
from ferrule.runtime.printing import to_source
from ferrule.runtime.program import Program
from ferrule.runtime.strings import encoded_name
from ferrule.runtime.traps import (
    CATCHABLE,
    BudgetExceeded,
    Remark,
    StackEntry,
    Trap,
    stack_of,
    trap_of,
)
from ferrule.runtime.unwinding import remarks_on
from ferrule.runtime.values import ABSENT, Value
from ferrule.semantic.model.members import capability_effect, result_parts
from ferrule.semantic.model.refinements import erased
from ferrule.semantic.model.symbols import FunctionSymbol, Item, Module
from ferrule.semantic.model.types import (
    STRING,
    FunctionType,
    IntegerType,
    Type,
    function_of,
    view_of,
)
from ferrule.syntax import ast


class Finished(NamedTuple):
    status: int


class Trapped(NamedTuple):
    trap: Trap
    stack: list[StackEntry]
    """The innermost call comes first."""


class Failed(NamedTuple):
    """The program returned an `err`."""

    error: str
    remarks: list[Remark]


Outcome = Finished | Trapped | Failed


class NotRunnable(Exception):
    """The module has no `main` that can be called. The message says why."""


def run_main(module: Module, arguments: list[str], host: Host) -> Outcome:
    return compile_main(module, arguments, Program(module, host))()


def compile_main(module: Module, arguments: list[str], program: Program) -> Callable[[], Outcome]:
    """Gives the function that runs it."""
    symbol, type = _main_of(module)
    main = program.compile_function(symbol)
    texts = [encoded_name(argument) for argument in arguments]
    # A capability holds nothing: its methods act on the host.
    given = [None if capability_effect(each) else texts for each in type.parameters]
    return partial(_outcome, program, lambda: _ending(main(*given), type.result))


def compile_test(item: Item, node: ast.TestDeclaration, program: Program) -> Callable[[], Outcome]:
    test = program.compile_test(item, node)

    def call() -> Outcome:
        result, error_type = test()
        return _failed(result, error_type) if result[0] == ABSENT else Finished(0)

    return partial(_outcome, program, call)


def takes_arguments(module: Module) -> bool:
    return view_of(STRING) in _main_of(module)[1].parameters


def tests_of(module: Module) -> list[tuple[Item, ast.TestDeclaration]]:
    declarations = [(item, node) for item in module.items for node in item.parsed.declarations]
    return [(item, node) for item, node in declarations if isinstance(node, ast.TestDeclaration)]


class TestRunner:
    """Runs tests of one module, and compiles the functions that they share only once."""

    def __init__(self, module: Module, host: Host) -> None:
        self._module = module
        self._program = Program(module, host)

    def run(self, item: Item, node: ast.TestDeclaration) -> Outcome:
        outcome = compile_test(item, node, self._program)()
        if not self._program.is_reusable():
            self._program = Program(self._module, self._program.host)
        return outcome


def _main_of(module: Module) -> tuple[FunctionSymbol, FunctionType]:
    symbol = module.scope.values.entries.get("main")
    if not isinstance(symbol, FunctionSymbol) or symbol.signature is None:
        hint = ": run its tests with `ferrule test`" if tests_of(module) else ""
        raise NotRunnable(f"it has no function `main`{hint}")
    type = symbol.signature.type
    if symbol.signature.type_parameters or any(type.inout):
        raise NotRunnable("`main` can't have type parameters or `inout` parameters")
    for parameter in type.parameters:
        if parameter is not view_of(STRING) and not capability_effect(parameter):
            raise NotRunnable(f"`main` may take `Args` and capabilities, not `{parameter}`")
    return symbol, function_of(type.parameters, type.inout, erased(type.result), type.effects)


def _outcome(program: Program, run: Callable[[], Outcome]) -> Outcome:
    try:
        with program.host.running():
            program.initialize_constants()
            return run()
    except (*CATCHABLE, BudgetExceeded) as error:
        stack = stack_of(error, program.host.sites)
        return Trapped(trap_of(error, stack), stack)


def _ending(result: Value, type: Type) -> Outcome:
    if parts := result_parts(type):
        return _failed(result, parts[1]) if result[0] == ABSENT else _ending(result[1], parts[0])
    return Finished(result % 256 if isinstance(type, IntegerType) else 0)


def _failed(result: Value, error_type: Type) -> Failed:
    return Failed(to_source(result[1], error_type), remarks_on(result))
