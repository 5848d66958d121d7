"""Lowers one function, constant or test to a Python function."""

from collections.abc import Sequence

from ferrule.runtime.lowering import (
    blocks,
    branching,
    calls,
    closures,
    literals,
    loops,
    operators,
    places,
    reading,
    results,
)
from ferrule.runtime.lowering import python as py
from ferrule.runtime.lowering.bounds import Bounds, Slot
from ferrule.runtime.lowering.lowerer import Frame, Linker, Lowerer, Rules
from ferrule.runtime.lowering.survey import Survey
from ferrule.runtime.values import PRESENT
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import qualified_name
from ferrule.semantic.model.types import NEVER, UNIT, Type
from ferrule.syntax import ast

Runnable = ast.FunctionDeclaration | ast.ConstDeclaration | ast.TestDeclaration

_RULES = Rules(
    {
        **calls.RULES,
        **closures.RULES,
        **literals.RULES,
        **loops.RULES,
        **operators.RULES,
        **places.RULES,
        **reading.RULES,
        **results.RULES,
    },
    {**blocks.RULES, **branching.RULES},
    places.lend,
)
_MOST_ATTEMPTS = 3


def lower_declaration(
    linker: Linker,
    identifier: str,
    analysis: Analysis,
    node: Runnable,
    type_arguments: Sequence[Type],
) -> py.Statement:
    """A constant's function gives its value. A test's gives its `Result`, and the error's type."""
    arguments = {}
    if isinstance(node, ast.FunctionDeclaration):
        parameters = analysis.signatures[node].type_parameters
        arguments = dict(zip(parameters, type_arguments, strict=True))
    survey = Survey(analysis, node, arguments, linker.constants_have_reach)
    maybe_negative: set[Slot] = set()
    attempts = 0
    while True:
        bounds = Bounds(survey, maybe_negative if attempts < _MOST_ATTEMPTS else None)
        lowerer = Lowerer(linker, survey, bounds, _RULES, Frame("", UNIT))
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
            lowerer, identifier, node, frame, [], lambda: results.return_value(lowerer, node.value)
        )
    frame = Frame(f'test "{node.name.value}"', UNIT)
    frame.has_error_clause = True
    frame.package = lambda result, error: py.tuple_of(result, lowerer.embedded(error))

    def lower_test() -> None:
        lowerer.send(node.body, lowerer.discarding)
        lowerer.leave(py.tuple_of(PRESENT, None), NEVER)

    return closures.define(lowerer, identifier, node, frame, [], lower_test)
