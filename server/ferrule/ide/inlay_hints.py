"""Inlay hints: what the checker inferred and the text doesn't say."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ferrule.ide.cursor import LITERALS
from ferrule.ide.occurrences import callee_name, is_shorthand
from ferrule.semantic.model.aliasing import receiver_of
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import FunctionSymbol, Local, TypeSymbol
from ferrule.semantic.model.types import HOLDS_NEVER, HOLDS_UNKNOWN, Type, display_effects
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.source.printable import printable, shortened
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

Kind = Literal["types", "parameters", "patterns", "clauses"]

_LONGEST_LABEL = 48


class Hint(NamedTuple):
    offset: int
    label: str
    kind: Kind
    insertion: str = ""
    """Text that may be inserted there to write the hint out."""


def item_hints(analysis: Analysis) -> list[Hint]:
    if analysis.parsed.foreign is not None:
        return []  # Hints would describe the translation to Ferrule, not what the user sees.
    hints: list[Hint] = []
    for declaration in analysis.parsed.declarations:
        for node in descendants(declaration):
            if isinstance(node, ast.Call):
                hints += _parameter_names(analysis, node)
            elif isinstance(node, ast.Binding | ast.ConstDeclaration) and node.type is None:
                hints += _declared_types(analysis, node)
            elif isinstance(node, ast.For | ast.Lambda):
                name = node.name if isinstance(node, ast.For) else node.parameter
                hints += _local_type(analysis, name)
            elif isinstance(node, ast.FunctionDeclaration | ast.Closure):
                hints += _clauses(analysis, node)
            elif isinstance(node, ast.Match):
                hints += _catch_all(analysis, node)
    return sorted(hints)


def _declared_types(analysis: Analysis, node: ast.Binding | ast.ConstDeclaration) -> Iterator[Hint]:
    if isinstance(node, ast.ConstDeclaration):
        name, type = node.name, analysis.type_of(node.value)
    elif isinstance(node.pattern, ast.BindingPattern):
        name, type = node.pattern.name, analysis.refined_type_of(node.pattern)
    else:
        yield from _destructured_types(analysis, node.pattern)
        return
    if name.text.strip("_") and not _is_evident(analysis, node.value, type):
        source = "" if type.contents & HOLDS_NEVER else Speller(analysis, name.end).type(type)
        yield from _type_hint(name, type, source)


def _destructured_types(analysis: Analysis, pattern: ast.Pattern) -> Iterator[Hint]:
    """A shorthand gets no hint, as `: T` after it would read as a pattern for the field."""
    nodes = list(descendants(pattern))
    shorthands = {node.start for node in nodes if is_shorthand(node)}
    for node in nodes:
        if isinstance(node, ast.Name) and node.start not in shorthands:
            yield from _local_type(analysis, node)


def _local_type(analysis: Analysis, name: ast.Name) -> Iterator[Hint]:
    local = analysis.definitions.get(name)
    if isinstance(local, Local) and name.text.strip("_"):
        yield from _type_hint(name, local.type, "")


def _type_hint(name: ast.Name, type: Type, source: str) -> Iterator[Hint]:
    if not type.contents & HOLDS_UNKNOWN:
        yield Hint(name.end, _label(f": {type}"), "types", source and f": {source}")


def _is_evident(analysis: Analysis, value: ast.Expression, type: Type) -> bool:
    """A closure, a cast and `Point { … }` spell their type out."""
    if isinstance(value, ast.Call) and isinstance(value.callee, ast.Name):
        return isinstance(analysis.definitions.get(value.callee), TypeSymbol)
    if isinstance(value, ast.RecordLiteral) and value.name is not None:
        return analysis.parsed.source_of(value.name) == str(type)
    return isinstance(value, ast.Closure)


def _parameter_names(analysis: Analysis, call: ast.Call) -> Iterator[Hint]:
    """Names only literals, which say nothing of their purpose, in calls of several arguments."""
    callee = callee_name(call)
    symbol = analysis.definitions.get(callee) if callee else None
    if not isinstance(symbol, FunctionSymbol) or len(call.arguments) < 2:
        return
    signature = symbol.declaration.signature
    names = [parameter.name.text for parameter in signature.parameters + signature.capabilities]
    names = names[1:] if receiver_of(analysis, call) else names
    if len(names) == len(call.arguments):
        for name, argument in zip(names, call.arguments, strict=True):
            if isinstance(argument, LITERALS) and len(name) > 1 and name not in ("left", "right"):
                yield Hint(argument.start, f"{name}:", "parameters")


def _clauses(analysis: Analysis, node: ast.FunctionDeclaration | ast.Closure) -> Iterator[Hint]:
    """The error that `use error` gives a function, and the effects of a closure's body."""
    signature, header = analysis.signatures.get(node), node.signature
    if signature is None:
        return
    if signature.has_error_clause and header.error is None:
        end = header.effects.start - 1 if header.effects else header.end
        yield Hint(end, _label(f"error {signature.type.result.parts[1]}"), "clauses")
    if isinstance(node, ast.Closure) and header.effects is None and signature.type.effects:
        yield Hint(header.end, _label(display_effects(signature.type.effects)), "clauses")


def _catch_all(analysis: Analysis, node: ast.Match) -> Iterator[Hint]:
    """What the first unguarded `_` or binding stands for, after other arms."""
    for arm in node.arms[1:] if node in analysis.site_of else ():
        pattern = arm.pattern
        is_catch_all = isinstance(pattern, ast.WildcardPattern | ast.NamePattern)
        if is_catch_all and arm.guard is None and pattern not in analysis.variants:
            if cases := MatchSummary(analysis, node).reaching(pattern):
                label = _cases([case.removesuffix(" { .. }") for case in cases])
                yield Hint(pattern.end, label, "patterns")
            return


def _cases(cases: list[str]) -> str:
    count = len(cases)
    while count > 1 and len(" | ".join(cases[:count])) > _LONGEST_LABEL:
        count = min(count - 1, _LONGEST_LABEL // 4)
    more = [f"{len(cases) - count} more"] if count < len(cases) else []
    return printable(f"= {' | '.join(cases[:count] + more)}")


def _label(text: str) -> str:
    return printable(shortened(text, _LONGEST_LABEL))
