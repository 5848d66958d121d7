"""Words `type-mismatch`, with advice for the usual causes."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import (
    fields_of,
    is_record,
    maybe_payload,
    result_parts,
    vec_element,
)
from ferrule.semantic.model.subtyping import fits
from ferrule.semantic.model.types import (
    ANY_EFFECTS,
    BOOL,
    CHAR,
    STRING,
    UNIT,
    FloatType,
    FunctionType,
    IntegerType,
    Type,
    view_of,
)
from ferrule.source.printable import shortened
from ferrule.syntax import ast


def mismatch(analysis: Analysis, node: ast.Node, found: Type, expected: Type) -> Diagnostic:
    notes = []
    if str(expected) == str(found):
        notes.append("these are two types with one name")
    elif is_record(found) and is_record(expected) and fields_of(found) == fields_of(expected):
        notes.append("records with the same fields are still different types")
    source = shortened(analysis.parsed.source_of(node), 24)
    return Diagnostic(
        "type-mismatch",
        node.start,
        node.end,
        f"expected `{expected}`, found `{found}`",
        label=f"this is `{found}`",
        notes=tuple(notes),
        help=_advice(node, source, found, expected),
    )


def _advice(node: ast.Node, source: str, found: Type, expected: Type) -> str:
    numbers = (IntegerType, FloatType)
    if isinstance(found, numbers) and isinstance(expected, numbers):
        return f"numbers never convert by themselves: write `{expected}({source})`"
    if expected is STRING and (isinstance(found, numbers) or found is BOOL or found is CHAR):
        return f'nothing becomes a string by itself: write `format("{{}}", {source})`'
    if expected is CHAR and isinstance(node, ast.StringLiteral) and len(node.value) == 1:
        return f"a character stands between `'`: write `'{source[1:-1]}'`"
    if isinstance(expected, NamedType) and expected.symbol.item.module.standard_name:
        if expected.symbol.name == "Vec" and isinstance(node, ast.ArrayLiteral):
            return f"write `Vec.from({source})`" if node.elements else "write `Vec.new()`"
        if expected.symbol.name == "HashMap" and found is UNIT and isinstance(node, ast.Block):
            return "write `HashMap.new()`"
    if (payload := maybe_payload(expected)) and fits(found, payload):
        return f"wrap it: `Some {{ value: {source} }}`"
    if (payload := maybe_payload(found)) and fits(payload, expected):
        return f"it may be `None`: test `{source} != null` first, or `match` on it"
    if (parts := result_parts(found)) and fits(parts[0], expected):
        return f"it may be an error: write `check {source}`, or `match` on it"
    if (parts := result_parts(expected)) and fits(found, parts[0]):
        return f"wrap it: `ok {source}`"
    if (element := vec_element(expected)) and fits(found, view_of(element)):
        is_empty = isinstance(node, ast.ArrayLiteral) and not node.elements
        return "write `Vec.new()`" if is_empty else f"write `Vec.from({source})`"
    if isinstance(found, FunctionType):
        if isinstance(expected, FunctionType) and ANY_EFFECTS not in expected.effects:
            extra = sorted(found.effects - expected.effects)
            return f"the expected type doesn't allow the effect {listing(extra)}" if extra else ""
        return f"call it: `{source}(…)`" if fits(found.result, expected) else ""
    if found is UNIT and isinstance(node, ast.If) and node.otherwise is None:
        return "an `if` has a value only with an `else`"
    if found is UNIT and isinstance(node, ast.Block) and node.statements:
        return "a block's value is its last expression, without a `;`"
    if isinstance(expected, NamedType) and is_record(expected) and is_record(found):
        return f"build one: `{expected.symbol.name} {{ … }}`"
    return ""
