"""Reports a capability that is stored or returned, and an effect that lacks its capability.

A capability in a closure is a loan, which `escapes.py` follows.
"""

from collections.abc import Iterator

from ferrule.diagnostics.model import Diagnostic
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import CAPABILITY_EFFECTS, capability_effect
from ferrule.semantic.model.types import Type
from ferrule.semantic.names.declarations import field_declarations
from ferrule.semantic.ownership.traits import capability_in
from ferrule.syntax import ast


def stored_capabilities(analysis: Analysis) -> Iterator[Diagnostic]:
    """Each type that stores one is reported once in an item, where it is first seen."""
    reported: set[Type] = set()
    for node, type, how in _places(analysis):
        capability = capability_in(type)
        is_made = isinstance(node, ast.ArrayLiteral | ast.RepeatLiteral | ast.RecordLiteral)
        if capability is None or (is_made and type in reported):
            continue
        pending = [type]
        for each in pending:
            pending += set(each.parts) - reported
            reported.add(each)
        if capability is not type and how != "returned":
            how = f"stored in this `{type}`"
        yield Diagnostic(
            "capability-escapes",
            node.start,
            node.end,
            f"the capability `{capability}` is {how}",
            notes=("a capability only goes down the stack, so that a signature shows its use",),
            help=f"pass it to each function that needs it, as `{parameter_for(str(capability))}`",
        )


def missing_capabilities(analysis: Analysis) -> Iterator[Diagnostic]:
    for node in analysis.parsed.declarations:
        if isinstance(node, ast.FunctionDeclaration) and (lacking := lacking_in(analysis, node)):
            effects = [name.text for name in lacking]
            wanted = [parameter_for(capability_for(effect)) for effect in effects]
            noun = "effect" if len(effects) == 1 else "effects"
            yield Diagnostic(
                "missing-capability",
                lacking[0].start,
                lacking[-1].end,
                f"`{node.name.text}` has the {noun} {listing(effects)} without a capability",
                help=f"take {listing(wanted)} from the caller",
            )


def lacking_in(analysis: Analysis, function: ast.FunctionDeclaration) -> list[ast.Name]:
    """The effects that the function declares without their `cap` parameter."""
    header = function.signature
    if header.effects is None or is_main(function):
        return []
    given = [each for each in header.parameters + header.capabilities if each.is_capability]
    held = {capability_effect(analysis.type_of(each.type)) for each in given}
    needed = set(CAPABILITY_EFFECTS.values()) - held
    return list({name.text: name for name in header.effects.names if name.text in needed}.values())


def is_main(function: ast.FunctionDeclaration) -> bool:
    return function.name.text == "main" and function.namespace is None


def capability_for(effect: str) -> str:
    return next(name for name, each in CAPABILITY_EFFECTS.items() if each == effect)


def parameter_for(capability: str) -> str:
    return f"cap {capability.lower()}: {capability}"


def _places(analysis: Analysis) -> Iterator[tuple[ast.Node, Type, str]]:
    """Where a value rests, with its type. What is declared comes before what is only built."""
    for declaration in analysis.parsed.declarations:
        fields = []
        if isinstance(declaration, ast.TypeDeclaration | ast.DomainDeclaration):
            fields = field_declarations(declaration.definition)
        elif isinstance(declaration, ast.ErrorDeclaration):
            fields = declaration.variant.fields
        for field in fields:
            yield field, analysis.type_of(field.type), f"stored in the field `{field.name.text}`"
    for function in analysis.signatures:
        if (result := function.signature.result) is not None:
            yield result, analysis.type_of(result), "returned"
    subjects = [site for site in analysis.match_sites if capability_effect(site.type)]
    for local in analysis.locals:
        if local.kind in ("parameter", "inout"):
            is_stored = not capability_effect(local.type)
        else:
            is_stored = local.kind != "pattern" or any(
                each.start <= local.start < each.end for site in subjects for each in site.patterns
            )
        if is_stored:
            name = ast.Node(local.start, local.end)
            yield name, local.type, f"stored in the variable `{local.name}`"
    for node, type in reversed(analysis.types.items()):
        if isinstance(node, ast.ArrayLiteral | ast.RepeatLiteral | ast.RecordLiteral):
            yield node, type, "stored"
