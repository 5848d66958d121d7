"""Resolves names that aren't locals, and paths such as `Shape.Circle` and `math.PI`."""

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.members import variants_called, variants_of
from ferrule.semantic.model.symbols import InvalidSymbol, ModuleSymbol, Symbol, TypeSymbol, Variant
from ferrule.semantic.model.types import HOLDS_UNKNOWN, INTEGERS, IntegerType, Type
from ferrule.semantic.names.signatures import type_of_symbol
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.typecheck.checker import Checker
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import unsupported_feature

_UNSUPPORTED_NAMES = {
    **dict.fromkeys(["region", "view", "builder", "device"], "regions"),
    **dict.fromkeys(["task", "cancel"], "tasks"),
    "simd": "SIMD",
    **{name: f"`{name}`" for name in ("layout", "testing", "capability", "cache", "crypto")},
}
_STANDARD_MODULES = ("text", "math", "mem", "collections")


def resolve_name(
    checker: Checker, name: ast.Name, hint: Type | None, prefer_type: bool = False
) -> Symbol | None:
    """Resolves a name, trying the hint's variants first, or reports that it is unknown."""
    text = name.text
    variants = variants_called(hint, text)
    symbol: Symbol | None = None
    if not variants:
        symbol = checker.look_up(checker.module.scope.values, text)
        if prefer_type:
            type = checker.look_up(checker.module.scope.types, text)
            is_record = isinstance(type, TypeSymbol) and type.kind in ("record", "alias")
            symbol = type if is_record else symbol
    if symbol is None:
        variants = variants or list(checker.find_variants(text))
        if len(variants) > 1:
            if hint is None or not hint.contents & HOLDS_UNKNOWN:
                report_ambiguous(checker, name, variants)
            return None
        symbol = variants[0] if variants else checker.find_value(text) or checker.find_type(text)
    if symbol is None:
        _report_unknown_name(checker, name, hint, prefer_type)
    else:
        checker.definitions[name] = symbol
    return symbol


def resolve_path(checker: Checker, node: ast.FieldAccess) -> tuple[bool, Symbol | None]:
    """Whether `node` is a path rather than a value's field, and if so what it names."""
    base = node.value
    if isinstance(base, ast.Name):
        if base.text in checker.scope:
            return False, None
        owner = checker.find_value(base.text)
        if not isinstance(owner, ModuleSymbol):
            owner = checker.find_type(base.text) or owner
        own = checker.find_value(f"{base.text}.{node.field.text}")
        if own and not _is_hidden(checker, own, base.text):
            checker.definitions[node.field] = own
            if isinstance(owner, TypeSymbol):
                checker.definitions[base] = owner
            return True, own
        if owner is None and (feature := _UNSUPPORTED_NAMES.get(base.text)):
            checker.report(unsupported_feature(node.start, node.end, feature))
            return True, None
        name = base
    elif isinstance(base, ast.FieldAccess) and _starts_at_module(checker, base):
        name = base.field
        is_path, owner = resolve_path(checker, base)
        if is_path and owner is None:
            return True, None
    else:
        return False, None
    if isinstance(owner, Variant) and owner.owner.kind == "error":
        return False, None
    if not isinstance(owner, ModuleSymbol | TypeSymbol):
        return False, None
    checker.definitions[name] = owner
    return True, member_symbol(checker, owner, node.field)


def member_symbol(checker: Checker, owner: Symbol, name: ast.Name) -> Symbol | None:
    """What `owner.name` names, where `owner` is a module or a type. Reports what isn't there."""
    symbol: Symbol | None
    if isinstance(owner, ModuleSymbol):
        symbol = checker.find_export(owner.module, name, prefer_type=False)
        if isinstance(symbol, TypeSymbol) and symbol.kind == "error":
            symbol = symbol.variants.get(symbol.name)
    elif isinstance(owner, InvalidSymbol):
        return None
    elif isinstance(owner, Variant) and owner.owner.kind == "error" and owner.name == name.text:
        symbol = owner  # An error is both a type and its one variant.
    elif not isinstance(owner, TypeSymbol):
        code = "unknown-variant" if isinstance(owner, Variant) else "unknown-name"
        checker.unknown(code, name, f"a path ends at `{owner.name}`: it has no `{name.text}`", [])
        return None
    else:
        type = type_of_symbol(owner)
        values = owner.item.module.exports.values
        variants = variants_called(type, name.text)
        symbol = variants[0] if variants else checker.look_up(values, f"{owner.name}.{name.text}")
        if symbol is None and isinstance(type, IntegerType):  # It may be an alias.
            symbol = checker.module.prelude.exports.values.entries.get(f"{type}.{name.text}")
        if symbol is None and not type.contents & HOLDS_UNKNOWN:
            known = [variant.name for variant in variants_of(type)]
            code = "unknown-variant" if known else "unknown-name"
            known += [
                key.removeprefix(f"{owner.name}.")
                for key in checker.all_names(checker.module.scope.values, values)
                if key.startswith(f"{owner.name}.")
            ]
            checker.unknown(code, name, f"`{owner.name}` has no `{name.text}`", known)
    if symbol is not None:
        checker.definitions[name] = symbol
    return symbol


def report_ambiguous(checker: Checker, name: ast.Name, variants: list[Variant]) -> None:
    speller = Speller(checker.analysis, name.start, checker.scope)
    spellings = [text for each in variants if (text := speller.variant(each, None, True))]
    checker.report(
        Diagnostic(
            "ambiguous-variant",
            name.start,
            name.end,
            f"`{name.text}` is a variant of {listing([each.owner.name for each in variants])}",
            help=f"write {listing(spellings, 'or')}" if spellings else "import its type to name it",
            fixes=tuple(
                Fix(f"Change to `{spelling}`", (Edit(name.start, name.end, spelling),))
                for spelling in spellings
            ),
        )
    )


def _is_hidden(checker: Checker, member: Symbol, owner: str) -> bool:
    """A program's own `u8` or `Result` hides the limits or the methods of the prelude's."""
    prelude = checker.module.prelude
    if member.item.module is not prelude or owner not in (*INTEGERS, "Maybe", "Result"):
        return False
    owners = checker.find_value(owner), checker.find_type(owner)
    return any(each is not None and each.item.module is not prelude for each in owners)


def _starts_at_module(checker: Checker, node: ast.FieldAccess) -> bool:
    """Only `module.Type.member` and `module.module.member` are paths of three names."""
    base = node.value
    if not isinstance(base, ast.Name) or base.text in checker.scope:
        return False
    module = checker.find_value(base.text)
    if not isinstance(module, ModuleSymbol):
        return False
    scope, name = module.module.scope, node.field.text
    is_module = isinstance(checker.look_up(scope.values, name), ModuleSymbol)
    return is_module or checker.look_up(scope.types, name) is not None


def _report_unknown_name(
    checker: Checker, name: ast.Name, hint: Type | None, prefer_type: bool
) -> None:
    text = name.text
    if hint is not None:
        checker.analysis.expected[name] = hint
        if hint.contents & HOLDS_UNKNOWN and text[:1].isupper():
            return  # Likely a variant of the type that is already reported.
    if text == "transmute":
        checker.report(unsupported_feature(name.start, name.end, "`transmute`"))
        return
    scope, builtin = checker.module.scope, checker.module.prelude.exports
    known = [variant.name for variant in variants_of(hint)]
    if prefer_type:
        known += checker.all_names(scope.types, scope.variants, builtin.variants)
    else:
        known += reversed(checker.scope)
        known += checker.all_names(scope.values, scope.variants, builtin.values, builtin.variants)
        known += ["true", "false", "null"]
    message, help = f"there is no `{text}` here", ""
    if text == "_":
        message = "`_` stands only in patterns: it has no value"
    elif text in _STANDARD_MODULES:
        known, help = [], f"import it: `import std.{text};`"
    elif any(local.name == text for local in checker.analysis.locals):
        known, help = [], f"the `{text}` above ended with its block or its arm"
    checker.unknown("unknown-name", name, message, known, help)
