"""Resolves written types and signatures to `Type`s.

Linking runs this to give symbols their types, and drops the diagnostics. Checking an item runs it
again on the item's own header, and keeps the diagnostics and what each name refers to.
"""

from ferrule.diagnostics.wording import closest, counted
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet, errors_of, named
from ferrule.semantic.model.members import (
    EFFECTS,
    capability_effect,
    is_record,
    result_parts,
    substitute,
)
from ferrule.semantic.model.numbers import BOUNDS, is_number
from ferrule.semantic.model.refinements import RefinementType, base_of
from ferrule.semantic.model.symbols import (
    InvalidSymbol,
    ModuleSymbol,
    Signature,
    Symbol,
    TypeParameter,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.model.types import (
    CHAR,
    HOLDS_UNKNOWN,
    PRIMITIVES,
    STRING,
    UNIT,
    UNKNOWN,
    USIZE,
    FunctionType,
    Type,
    array_of,
    function_of,
    record_of,
    view_of,
)
from ferrule.semantic.names.aliases import error_members, is_recursive_alias
from ferrule.semantic.names.declarations import DEFAULT_ERROR
from ferrule.semantic.names.lengths import NoLength, length_of
from ferrule.semantic.names.lookup import Names
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import path_expression, unsupported_feature

_UNSUPPORTED_TYPES = {
    "unknown": "the type `unknown`",
    "Region": "regions",
    "Uninit": "regions",
    "Scope": "tasks",
    "CancelToken": "tasks",
    "Time": "the type `Time`",
    "Box": "the type `Box`",
    "Socket": "the network",
    "Vector": "SIMD vectors",
    "Mask": "SIMD vectors",
    "f16": "the type `f16`",
}


class TypeResolver(Names):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self.type_parameters: dict[str, TypeParameter] = {}

    def resolve(self, node: ast.TypeExpression) -> Type:
        type = self._named(node) if isinstance(node, ast.NamedType) else self._compound(node)
        self.analysis.types[node] = type
        return type

    def maybe_of(self, payload: Type) -> Type:
        return named(self.prelude_type("Maybe"), (payload,))

    def result_of(self, value: Type, error: Type) -> Type:
        return named(self.prelude_type("Result"), (value, error))

    def declare_type_parameters(self, names: list[ast.Name]) -> list[TypeParameter]:
        parameters = [TypeParameter(name, self.item) for name in names]
        self.type_parameters = {parameter.name: parameter for parameter in parameters}
        if names:
            self.check_distinct(names)
            self.analysis.definitions.update(zip(names, parameters, strict=True))
        return parameters

    def signature(self, node: ast.FunctionDeclaration | ast.Closure) -> Signature:
        header = node.signature
        generics = []
        if isinstance(node, ast.FunctionDeclaration):
            generics = self.declare_type_parameters(node.type_parameters)
        for constraint in header.constraints:
            self._constrain(constraint, bool(generics))
        effects = self._effects(header.effects)
        parameters = []
        for parameter in header.parameters + header.capabilities:
            type = self.resolve(parameter.type)
            if parameter.is_capability and (granted := capability_effect(type)):
                effects |= {granted}
            elif isinstance(type, FunctionType):
                if "..." in effects and not type.effects:
                    type = function_of(type.parameters, type.inout, type.result, frozenset(["..."]))
                elif "..." in effects:
                    effects |= {effect for effect in type.effects if effect.startswith("...")}
            parameters.append(type)
        result = self.resolve(header.result) if header.result else UNIT
        error = self.resolve(header.error) if header.error else None
        if error is None and node.can_fail and not result_parts(result):
            default = self.look_up(self.module.scope.types, DEFAULT_ERROR)
            error = type_of_symbol(default) if default else None
        inout = tuple([each.is_inout for each in header.parameters + header.capabilities])
        result = self.result_of(result, error) if error else result
        function = function_of(tuple(parameters), inout, result, effects)
        return Signature(generics, function, error is not None)

    def join_errors(self, members: list[ast.TypeExpression], owner: TypeSymbol | None) -> Type:
        variants: list[Variant] = []
        is_known = True
        for member in members:
            type = self.resolve(member)
            if isinstance(type, ErrorSet):
                variants += type.variants
                continue
            is_known = False
            if not type.contents & HOLDS_UNKNOWN:
                message = f"expected an error or a domain, found `{type}`"
                self.error("type-mismatch", member, message, "declare it with `error` or `domain`")
        return errors_of(variants, owner) if is_known else UNKNOWN

    def find_type_path(self, path: list[ast.Name]) -> Symbol | None:
        """Resolves `T`, `module.T` or `Domain.Error`, and reports what is missing."""
        first = path[0]
        symbol = self.type_parameters.get(first.text) or self.find_type(first.text)
        if symbol is None and len(path) > 1:
            symbol = self.find_value(first.text)
        if symbol is None:
            errors = [
                each for each in self.find_variants(first.text) if each.owner.kind == "domain"
            ]
            symbol = errors[0] if len(errors) == 1 else None
        if symbol is None:
            self._unknown_type(first)
            return None
        self.analysis.definitions[first] = symbol
        return symbol if len(path) == 1 else self._follow_path(symbol, path[1:])

    def _follow_path(self, owner: Symbol, steps: list[ast.Name]) -> Symbol | None:
        symbol: Symbol | None = owner
        for name in steps:
            if isinstance(symbol, ModuleSymbol):
                symbol = self.find_export(symbol.module, name, prefer_type=True)
            elif isinstance(symbol, TypeSymbol) and name.text in symbol.variants:
                symbol = symbol.variants[name.text]
            elif symbol and not isinstance(symbol, InvalidSymbol):
                self.unknown("unknown-type", name, f"`{symbol.name}` has no type `{name.text}`", [])
                return None
            if symbol is None:
                return None
            self.analysis.definitions[name] = symbol
        return symbol

    def _named(self, node: ast.NamedType) -> Type:
        symbol = self.find_type_path(node.path)
        if isinstance(symbol, TypeSymbol) and not symbol.parameters and not node.arguments:
            return symbol.type or type_of_symbol(symbol)
        if isinstance(symbol, Variant) and symbol.owner.kind == "domain":
            return self._applied(node, errors_of([symbol]), [])
        if isinstance(symbol, TypeParameter):
            return self._applied(node, symbol.type, [])
        if not isinstance(symbol, TypeSymbol):
            if symbol is not None and not isinstance(symbol, InvalidSymbol):
                self.error("unknown-type", node, f"`{symbol.name}` is not a type")
            return UNKNOWN
        is_special = symbol.kind == "builtin" and symbol.name in ("Array", "View", "Pick", "Omit")
        if is_special and len(node.arguments) == len(symbol.parameters):
            return self._special(symbol.name, node.arguments)
        return self._applied(node, type_of_symbol(symbol), symbol.parameters)

    def _applied(self, node: ast.NamedType, type: Type, parameters: list[TypeParameter]) -> Type:
        if len(node.arguments) != len(parameters):
            name, given = node.path[-1].text, len(node.arguments)
            message = f"`{name}` takes {counted(len(parameters), 'type argument')}, not {given}"
            spelt = f"<{', '.join([each.name for each in parameters])}>" if parameters else ""
            self.error("wrong-argument-count", node, message, f"it is written `{name}{spelt}`")
            return UNKNOWN
        if not parameters:
            return type
        arguments = [self.resolve(argument) for argument in node.arguments]
        return substitute(type, dict(zip(parameters, arguments, strict=True)))

    def _special(self, name: str, arguments: list[ast.TypeExpression]) -> Type:
        first = arguments[0]
        if name == "View":
            if isinstance(first, ast.MutableType):
                return view_of(self.resolve(first.inner), True)
            return view_of(self.resolve(first))
        if name == "Array":
            element, written = self.resolve(first), arguments[1]
            return self.array_with_length(element, written, self._length(written))
        whole, part = self.join_errors([first], None), self.join_errors(arguments[1:], None)
        if not (isinstance(whole, ErrorSet) and isinstance(part, ErrorSet)):
            return UNKNOWN
        for variant in part.variants:
            if variant not in whole.variants:
                self.error("unknown-variant", arguments[1], f"`{whole}` has no `{variant.name}`")
        is_pick = name == "Pick"
        return errors_of([each for each in whole.variants if (each in part.variants) == is_pick])

    def _length(self, written: ast.TypeExpression) -> int | NoLength:
        if isinstance(written, ast.LengthType):
            return length_of(self, written.value)
        if isinstance(written, ast.NamedType):
            length = length_of(self, path_expression(written.path))
            name = written.path[-1].text
            is_type = name in self.type_parameters or self.find_type(name)
            if isinstance(length, int) or not is_type:
                return length
        return NoLength("is a type")

    def array_with_length(self, element: Type, node: ast.Node, length: int | NoLength) -> Type:
        if isinstance(length, NoLength):
            length.report(self, node)
        elif 0 <= length <= USIZE.maximum:
            return array_of(element, length)
        else:
            self.error("literal-out-of-range", node, "an array's length must fit in `usize`")
        return UNKNOWN

    def _compound(self, node: ast.TypeExpression) -> Type:
        if isinstance(node, ast.OptionalType):
            return self.maybe_of(self.resolve(node.inner))
        if isinstance(node, ast.RecordType):
            self.check_distinct([field.name for field in node.fields])
            return record_of({field.name.text: self.resolve(field.type) for field in node.fields})
        if isinstance(node, ast.FunctionType):
            parameters = tuple([self.resolve(parameter) for parameter in node.parameters])
            result = self.resolve(node.result)
            result = self.result_of(result, self.resolve(node.error)) if node.error else result
            return function_of(parameters, tuple(node.inout), result, self._effects(node.effects))
        if isinstance(node, ast.ErrorUnion):
            return self.join_errors(node.members, None)
        if isinstance(node, ast.MutableType):
            self.error("unknown-type", node, "`mut` belongs only in `View<mut T>`")
        elif isinstance(node, ast.LengthType):
            self.error("unknown-type", node, "expected a type, found a number")
        return UNKNOWN

    def _effects(self, clause: ast.Effects | None) -> frozenset[str]:
        if clause is None:
            return frozenset()
        effects = set()
        for name in clause.names:
            effect = name.text
            if effect == "suspend":
                self.report(unsupported_feature(name.start, name.end, "tasks"))
                effect = ""
            elif effect not in EFFECTS and not effect.startswith("..."):
                help = f"the effects are {', '.join(EFFECTS)}"
                self.unknown("unknown-effect", name, f"`{effect}` is no effect", EFFECTS, help)
                effect = closest(effect, EFFECTS) or ""
            effects.add(effect)
        return frozenset(effects - {""})

    def _constrain(self, constraint: ast.Constraint, is_own: bool) -> None:
        name, bound = constraint.name, constraint.bound
        if parameter := self.type_parameters.get(name.text):
            self.analysis.definitions[name] = parameter
            if bound.text in BOUNDS:
                self._set_bound(parameter, bound, is_own)
            elif bound.text != "Copy":  # Every value copies.
                self.report(unsupported_feature(bound.start, bound.end, "this constraint"))
        else:
            message = f"`{name.text}` is no type parameter"
            self.unknown("unknown-type", name, message, self.type_parameters)

    def _set_bound(self, parameter: TypeParameter, bound: ast.Name, is_own: bool) -> None:
        if not is_own:  # Callers see only the bounds of the function that declares it.
            self.error("type-mismatch", bound, f"a closure can't put a bound on `{parameter.name}`")
        elif {parameter.bound, bound.text} == {"Integer", "Float"}:
            self.error("type-mismatch", bound, "no type is both an `Integer` and a `Float`")
        elif parameter.bound in ("", "Number"):
            parameter.bound = bound.text

    def _unknown_type(self, name: ast.Name) -> None:
        if feature := _UNSUPPORTED_TYPES.get(name.text):
            self.report(unsupported_feature(name.start, name.end, feature))
            return
        known = self.all_names(self.module.scope.types, self.module.prelude.exports.types)
        message = f"there is no type `{name.text}`"
        help = ""
        if variants := self.find_variants(name.text):
            message = f"`{name.text}` is a variant, not a type"
            help = f"its type is `{variants[0].owner.name}`"
        candidates = [] if help else [*self.type_parameters, *known]
        self.unknown("unknown-type", name, message, candidates, help)


def type_of_symbol(symbol: Symbol) -> Type:
    """The type that a name stands for. Aliases resolve on demand, as they may come in any order."""
    if not isinstance(symbol, TypeSymbol):
        return UNKNOWN
    if symbol.type is None:
        symbol.type = UNKNOWN  # Ends a cycle that runs through broken declarations.
        symbol.type = _defined_type(symbol)
    return symbol.type


def _defined_type(symbol: TypeSymbol) -> Type:
    definition = symbol.definition
    if definition is None and symbol.name in PRIMITIVES:
        return PRIMITIVES[symbol.name]
    if symbol.kind in ("error", "domain") and isinstance(definition, ast.UnionType):
        return errors_of(symbol.variants.values(), symbol)
    resolver = resolver_for(symbol)
    members = error_members(resolver, symbol.kind, definition)
    if definition is None or (members is None and symbol.kind != "alias"):
        return named(symbol, tuple([parameter.type for parameter in symbol.parameters]))
    if is_recursive_alias(symbol):
        return UNKNOWN
    if isinstance(definition, ast.RefinementType):
        base = resolver.resolve(definition.base)
        is_valid = can_be_refined(base) and not symbol.parameters
        return RefinementType(symbol, base, definition) if is_valid else UNKNOWN
    if members is None:
        return resolver.resolve(definition)
    if symbol.kind == "union":
        symbol.kind = "alias"
    return resolver.join_errors(members, symbol)


def can_be_refined(type: Type) -> bool:
    base = base_of(type)
    return is_number(base) or base is CHAR or base is STRING or is_record(base)


def resolver_for(symbol: Symbol) -> TypeResolver:
    item = symbol.item
    resolver = TypeResolver(Analysis(item, item.parsed, item.dependencies))
    if isinstance(symbol, TypeSymbol):
        resolver.type_parameters = {each.name: each for each in symbol.parameters}
    return resolver
