"""Holds the type arguments of calls to their `T is Copy`."""

from collections.abc import Iterator

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import FunctionSymbol, ParameterType
from ferrule.semantic.model.types import Type
from ferrule.semantic.ownership.copying import moves, verdict_on
from ferrule.semantic.ownership.traits import declared_ownership, owned_types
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
            if constraint.bound.text != "Copy" or type is None:
                continue
            if moves(type):
                verdict, note, help = "moves", verdict_on(type), ""
            elif free := _unconstrained_in(analysis, type):
                verdict, note = "may move", f"`{free}` may be given a type that moves"
                help = f"say `where {free} is Copy` where `{free}` is declared"
            else:
                continue
            yield Diagnostic(
                "unmet-constraint",
                callee.start,
                callee.end,
                f"`{function.name}` needs a `{name}` that copies, but `{type}` {verdict}",
                f"here `{name}` is `{type}`",
                notes=(note,),
                help=help,
                related=(
                    Related(constraint.start, constraint.end, "required here", function.item),
                ),
            )


def _unconstrained_in(analysis: Analysis, type: Type) -> Type | None:
    """A type parameter that the type holds, and that isn't `Copy` or a number."""
    if declared_ownership(type) == "copy":
        return None
    constrained = {
        analysis.definitions.get(constraint.name)
        for function in analysis.signatures
        for constraint in function.signature.constraints
    }
    parameters = [each for each in owned_types(type) if isinstance(each, ParameterType)]
    own = [each for each in parameters if each.symbol.item is analysis.item]
    return next((each for each in own if each.symbol not in constrained), None)
