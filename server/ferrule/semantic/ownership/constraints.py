"""Holds the type arguments of calls to their `T is Copy`."""

from collections.abc import Iterator

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import FunctionSymbol
from ferrule.semantic.ownership.copying import moves, verdict_on
from ferrule.syntax import ast


def unmet_constraints(analysis: Analysis) -> Iterator[Diagnostic]:
    for node in analysis.instantiations:
        callee = node.callee if isinstance(node, ast.Call) else node
        function = analysis.symbol_of(callee)
        if not isinstance(function, FunctionSymbol) or function.signature is None:
            continue
        given = {each.name: type for each, type in analysis.instantiations[node].items()}
        if isinstance(node, ast.Call):
            written = zip(function.signature.type_parameters, node.type_arguments, strict=False)
            given |= {each.name: analysis.type_of(type) for each, type in written}
        for constraint in function.declaration.signature.constraints:
            name, type = constraint.name.text, given.get(constraint.name.text)
            if constraint.bound.text == "Copy" and type is not None and moves(type):
                yield Diagnostic(
                    "unmet-constraint",
                    callee.start,
                    callee.end,
                    f"`{function.name}` needs a `{name}` that copies, but `{type}` moves",
                    f"here `{name}` is `{type}`",
                    notes=(verdict_on(type),),
                    related=(
                        Related(constraint.start, constraint.end, "required here", function.item),
                    ),
                )
