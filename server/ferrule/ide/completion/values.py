"""The names that may stand in an expression. Those of the expected type come first."""

from functools import partial

from ferrule.ide.completion.imports import add_unimported
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier, Use, escaped
from ferrule.ide.completion.types import visible_types
from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import documentation_of
from ferrule.semantic.model.aliasing import receiver_of
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import (
    declared_fields,
    is_record,
    refined_fields_of,
    variants_of,
)
from ferrule.semantic.model.refinements import RefinementType, base_of
from ferrule.semantic.model.subtyping import fits
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Local, Symbol, Variant
from ferrule.semantic.model.types import (
    CHAR,
    HOLDS_UNKNOWN,
    HOLE,
    NEVER,
    UNIT,
    UNKNOWN,
    FloatType,
    FunctionType,
    IntegerType,
    Type,
)
from ferrule.semantic.names.lookup import Names
from ferrule.semantic.names.spelling import Speller
from ferrule.syntax import ast

_BODY_OWNERS = (ast.FunctionDeclaration, ast.Closure, ast.ConditionBranch, ast.If, ast.For)


def add_values(found: Suggestions, trial: Cursor, name: ast.Name) -> None:
    analysis, parent = trial.analysis, trial.path[-2]
    expected, is_inout = _expectation(trial, name)
    wanted = [variant for variant in variants_of(expected) if variant.name not in ("ok", "err")]
    _add_variants(found, trial, wanted)
    if isinstance(parent, ast.RecordLiteral):
        _add_types(found, expected, records_only=True)
        return
    locals = analysis.locals_at(name.start)
    for local in reversed(locals.values()):
        if local.name.strip("_"):
            label = f"inout {local.name}" if is_inout and local.is_mutable else local.name
            tier = Tier.FITTING if _fits(local, expected) else Tier.LOCAL
            found.add_lazily(tier, local.name, partial(found.for_symbol, label, local, "name"))
    use: Use = "name" if isinstance(expected, FunctionType) else "value"
    own, builtin = found.module.scope.values.entries, found.module.prelude.exports.values.entries
    for key, symbol in found.query.sift(own):
        if key not in locals:
            tier = Tier.FITTING if _fits(symbol, expected) else Tier.DECLARED
            found.add_symbol(tier, key, symbol, use)
    for key, symbol in found.query.sift(builtin):
        if key not in locals and key not in own and "." not in key:
            found.add_symbol(Tier.BUILTIN, key, symbol, use)
    _add_types(found, expected, records_only=False)
    add_unimported(found, use)
    if isinstance(expected, FunctionType):
        _add_closure(found, Speller(trial.analysis, trial.path[-1].start), expected)
    # `{ x }` parses as a block, until the colon is typed.
    is_alone = isinstance(parent, ast.Block) and not parent.statements
    if expected and is_alone and not isinstance(trial.path[-3], _BODY_OWNERS):
        add_field_names(found, trial, expected, None, [])


def add_field_names(
    found: Suggestions, trial: Cursor, type: Type, variant: Variant | None, written: list[str]
) -> None:
    """The fields that a literal still lacks."""
    variables = trial.analysis.locals_at(trial.offset)
    symbols, has_fields = declared_fields(type, variant), variant or is_record(type)
    for name, field in refined_fields_of(type, variant).items() if has_fields else ():
        if name not in written:
            snippet = name if found.rest_of_line.startswith(":") else f"{name}: "
            documentation = documentation_of(symbols.get(name))
            suggestion = Suggestion(name, "field", snippet, str(field), documentation)
            # A field's name alone is shorthand for the variable of that name.
            add = found.add_line_ender if name in variables else found.add
            add(Tier.WANTED, suggestion)


def _fits(symbol: Symbol, expected: Type | None) -> bool:
    """Whether the symbol gives the expected type. It is rough, as it runs for every name."""
    type = None
    if expected is not None and isinstance(symbol, FunctionSymbol) and symbol.signature:
        function = symbol.signature.type
        type = function if isinstance(expected, FunctionType) else function.result
    elif isinstance(symbol, Local | ConstantSymbol):
        type = symbol.type
    if expected is None or type is None or type is NEVER or type.contents & HOLDS_UNKNOWN:
        return False
    return type is expected or (bool(type.parts) and fits(type, expected))


def _expectation(trial: Cursor, name: ast.Name) -> tuple[Type | None, bool]:
    """The type expected at `name`, if it helps with ranking, and whether `inout` is expected."""
    analysis, parent = trial.analysis, trial.path[-2]
    expected, is_inout = analysis.expected.get(name), False
    if isinstance(parent, ast.Call) and name in parent.arguments:
        callee = analysis.types.get(parent.callee)
        index = parent.arguments.index(name) + bool(receiver_of(analysis, parent))
        if isinstance(callee, FunctionType) and index < len(callee.parameters):
            is_inout = callee.inout[index]
            # The checker expects nothing of a call that still lacks arguments.
            expected = callee.parameters[index] if expected is UNKNOWN else expected
    elif isinstance(parent, ast.Check) and expected and expected.parts[:1] == (UNIT,):
        expected = expected.with_parts((HOLE, HOLE))
    return None if expected in (UNKNOWN, HOLE, UNIT) else expected, is_inout


def _add_variants(found: Suggestions, trial: Cursor, wanted: list[Variant]) -> None:
    """A variant that several types have is qualified, unless the expected type decides."""
    for variant in wanted:
        found.add_symbol(Tier.WANTED, variant.name, variant, "value")
    settled = set(wanted)
    names = Names(trial.analysis)
    taken = {variant.name for variant in wanted}
    for namespace, tier in (
        (found.module.scope, Tier.DECLARED),
        (found.module.prelude.exports, Tier.BUILTIN),
    ):
        for key, entry in found.query.sift(namespace.variants.entries):
            is_clear = key not in taken and (len(entry) == 1 or len(names.find_variants(key)) == 1)
            for variant in entry if key not in ("ok", "err") else ():
                if variant not in settled and variant.owner.kind != "alias":
                    label = key if is_clear else f"{variant.owner.name}.{variant.name}"
                    found.add_symbol(tier, label, variant, "value")
            taken.add(key)


def _add_types(found: Suggestions, expected: Type | None, records_only: bool) -> None:
    """Adds types that can start a value: a record's literal, a union's variant, or a cast."""
    for key, symbol, tier in visible_types(found):
        type = symbol.type
        if type and is_record(base_of(type)):
            is_wanted = isinstance(expected, NamedType) and expected.symbol is symbol
            found.add_symbol(Tier.WANTED if is_wanted else tier, key, symbol, "value")
        elif records_only or symbol.kind == "error":
            continue
        elif isinstance(type, RefinementType):
            found.add(tier, Suggestion(key, "type", f"{key}($0)", "checked cast", plain=key))
        elif isinstance(type, IntegerType | FloatType) or type is CHAR:
            found.add(Tier.BUILTIN, Suggestion(key, "type", f"{key}($0)", "cast", plain=key))
        elif tier == Tier.DECLARED or type is UNIT:
            found.add_symbol(tier, key, symbol, "name")


def _add_closure(found: Suggestions, speller: Speller, expected: FunctionType) -> None:
    stops = iter(range(1, 2 * len(expected.parts) + 1))

    def written(type: Type) -> str:
        return escaped(speller.type(type)) or f"${next(stops)}"

    parameters = [
        f"{'inout ' * is_inout}${{{next(stops)}:{chr(ord('a') + index % 26)}}}: {written(type)}"
        for index, (type, is_inout) in enumerate(
            zip(expected.parameters, expected.inout, strict=True)
        )
    ]
    result = "" if expected.result is UNIT else f" -> {written(expected.result)}"
    snippet = f"function({', '.join(parameters)}){result} {{\n\t$0\n}}"
    found.add(
        Tier.WANTED, Suggestion("function(…)", "snippet", snippet, "a closure of the expected type")
    )
