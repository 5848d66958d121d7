"""Lowers one function, constant, test or predicate to a Python function."""

from collections.abc import Callable, Sequence

from ferrule.runtime.lowering import (
    access,
    assignment,
    blocks,
    branching,
    calls,
    closures,
    literals,
    loops,
    operators,
    returns,
)
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Frame, Linker, Lowerer, Rules
from ferrule.runtime.lowering.range_analysis import Bounds, Slot
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.values import PRESENT
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import qualified_name
from ferrule.semantic.model.types import BOOL, NEVER, UNIT, Type
from ferrule.syntax import ast

Runnable = (
    ast.FunctionDeclaration | ast.ConstDeclaration | ast.TestDeclaration | ast.TypeDeclaration
)

RULES = Rules(
    {
        **calls.RULES,
        **closures.RULES,
        **literals.RULES,
        **loops.RULES,
        **operators.RULES,
        **assignment.RULES,
        **access.RULES,
        **returns.RULES,
    },
    {**blocks.RULES, **branching.RULES},
    assignment.lend,
)
_MOST_ATTEMPTS = 3


def lower_declaration(
    linker: Linker,
    identifier: str,
    analysis: Analysis,
    node: Runnable,
    type_arguments: Sequence[Type],
    new_storage: type[Storage] = Storage,
    new_lowerer: Callable[[Linker, Storage, Bounds, Rules], Lowerer] = Lowerer,
) -> py.Statement:
    """A constant's function gives its value. A test's gives its `Result`, and the error's type."""
    arguments = {}
    if isinstance(node, ast.FunctionDeclaration):
        parameters = analysis.signatures[node].type_parameters
        arguments = dict(zip(parameters, type_arguments, strict=True))
    storage = new_storage(analysis, node, arguments)
    maybe_negative: set[Slot] = set()
    attempts = 0
    while True:
        bounds = Bounds(storage, maybe_negative if attempts < _MOST_ATTEMPTS else None)
        lowerer = new_lowerer(linker, storage, bounds, RULES)
        definition = _define(lowerer, identifier, node)
        if not bounds.refuted():
            return definition
        attempts += 1
        maybe_negative |= bounds.refuted()


def _define(lowerer: Lowerer, identifier: str, node: Runnable) -> py.Statement:
    if isinstance(node, ast.FunctionDeclaration):
        return closures.define_function(lowerer, identifier, qualified_name(node), node)
    if isinstance(node, ast.ConstDeclaration):
        frame = Frame(f"const {qualified_name(node)}", lowerer.type_of(node.type or node.value))
        return closures.define(
            lowerer, identifier, node, frame, [], lambda: returns.return_value(lowerer, node.value)
        )
    if isinstance(node, ast.TypeDeclaration):
        assert isinstance(node.definition, ast.RefinementType)
        frame, test = Frame(f"type {node.name.text}", BOOL), node.definition.predicate
        value = lowerer.analysis.locals_at(test.start)["self"]
        return closures.define(
            lowerer, identifier, node, frame, [value], lambda: returns.return_value(lowerer, test)
        )
    frame = Frame(f'test "{node.name.value}"', UNIT)
    frame.is_test = frame.has_error_clause = True
    frame.package = lambda result, error: py.tuple_of(result, lowerer.embedded(error))

    def lower_test() -> None:
        lowerer.send(node.body, lowerer.discarding)
        lowerer.leave(py.tuple_of(PRESENT, None), NEVER)

    return closures.define(lowerer, identifier, node, frame, [], lower_test)
