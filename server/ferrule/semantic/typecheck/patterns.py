"""Types patterns, and collects the names that they bind."""

from functools import partial

from ferrule.diagnostics.model import Diagnostic, Related, replacement
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import (
    is_record,
    maybe_payload,
    refined_fields_of,
    sequence_element,
    variants_called,
    variants_of,
)
from ferrule.semantic.model.numbers import bound_of
from ferrule.semantic.model.refinements import base_of, layers_of
from ferrule.semantic.model.subtyping import is_same, join
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    InvalidSymbol,
    Local,
    LocalKind,
    ModuleSymbol,
    Symbol,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.model.types import (
    CHAR,
    HOLDS_UNKNOWN,
    INTEGERS,
    NEVER,
    UNIT,
    UNKNOWN,
    IntegerType,
    Type,
    ViewType,
    view_of,
)
from ferrule.semantic.names.signatures import type_of_symbol
from ferrule.semantic.typecheck.checker import Checker
from ferrule.semantic.typecheck.literals import report_out_of_range
from ferrule.semantic.typecheck.paths import member_symbol, report_ambiguous
from ferrule.semantic.typecheck.records import missing_fields, report_field_mistakes
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants

Bound = dict[str, ast.Name]
"""The names that a part of a pattern binds, and where."""


class PatternChecker:
    """Checks the pattern of one arm. Alternatives that bind one name share its `Local`."""

    def __init__(self, checker: Checker, kind: LocalKind) -> None:
        self._checker = checker
        self._kind: LocalKind = kind
        self.locals: dict[str, Local] = {}
        self.binders: dict[Local, list[ast.Pattern]] = {}
        self.is_well_typed = True

    def check(self, node: ast.Pattern, refined: Type, bound: Bound) -> None:
        type = self._checker.analysis.set_type(node, refined)
        if isinstance(node, ast.WildcardPattern):
            return
        if isinstance(node, ast.BindingPattern):
            self._bind(node.name, node, refined, bound)
            return
        if type is NEVER:
            self._never(node, bound)
            return
        if type is UNKNOWN:
            self.is_well_typed = False
        if isinstance(node, ast.NamePattern):
            self._name(node, refined, bound)
        elif isinstance(node, ast.ConstructorPattern):
            is_bare = len(node.path) == 2 and node.end == node.path[-1].end
            if is_bare and (isinstance(type, IntegerType) or _names_limit(node, type)):
                self._limit(node, node.path, type)
            else:
                self._constructor(node, refined, bound)
        elif isinstance(node, ast.LiteralPattern):
            if self._literal(node.literal, type) and isinstance(node.literal, ast.NullLiteral):
                self._checker.analysis.variants[node] = variants_called(type, "None")[0]
        elif isinstance(node, ast.RangePattern):
            self._range(node, type)
        elif isinstance(node, ast.OrPattern):
            self._alternatives(node, refined, bound)
        elif isinstance(node, ast.ArrayPattern):
            self._array(node, type, bound)
        elif isinstance(node, ast.AsPattern):
            self._bind(node.name, node, refined, bound)
            self.check(node.pattern, refined, bound)
        elif isinstance(node, ast.ParenthesizedPattern):
            self.check(node.inner, refined, bound)
        else:
            self.is_well_typed = False

    def _never(self, node: ast.Pattern, bound: Bound) -> None:
        """No value gets here, so any pattern will do, and all that it binds is `Never` too."""
        if isinstance(node, ast.OrPattern):
            self._alternatives(node, NEVER, bound)
            return
        if isinstance(node, ast.NamePattern | ast.AsPattern) and not node.name.text[:1].isupper():
            self._bind(node.name, node, NEVER, bound)
        elif isinstance(node, ast.ArrayPattern) and node.rest is not None:
            self._bind(node.rest, None, NEVER, bound)
        elif isinstance(node, ast.InvalidPattern):
            self.is_well_typed = False
        for child in children(node):
            part = child.pattern if isinstance(child, ast.FieldPattern) else child
            if isinstance(part, ast.Pattern):
                self.check(part, NEVER, bound)

    def _bind(self, name: ast.Name, node: ast.Pattern | None, type: Type, bound: Bound) -> None:
        checker = self._checker
        if name.text == "_":
            return
        if first := bound.get(name.text):
            self.is_well_typed = False
            checker.duplicate(name, first)
        bound[name.text] = name
        local = self.locals.get(name.text)
        if local is None:
            local = self.locals[name.text] = Local(name, checker.item, self._kind, type)
        elif local.type is NEVER or type is NEVER:  # That alternative never matches.
            local.type = type if local.type is NEVER else local.type
        elif is_same(base_of(local.type), base_of(type)):
            local.type = join(local.type, type) or UNKNOWN
        elif not first and self.is_well_typed and not is_same(local.type, type):
            message = f"`{name.text}` is `{type}` here, but `{local.type}` in another alternative"
            related = (Related(local.start, local.end, f"this is `{local.type}`"),)
            self._fail(
                Diagnostic("or-pattern-bindings", name.start, name.end, message, related=related)
            )
            local.type = UNKNOWN
        checker.definitions[name] = local
        if node is not None:
            self.binders.setdefault(local, []).append(node)

    def _name(self, node: ast.NamePattern, type: Type, bound: Bound) -> None:
        name = node.name
        if not (name.text[0].isupper() or variants_called(type, name.text)):
            self._bind(name, node, type, bound)
        elif not (name.text == "Unit" and type is UNIT):
            variant = self._variant([name], type, False)
            if variant is not None:
                self._checker.analysis.variants[node] = variant
                self._require_fields(node, type, variant, list(variant.fields))

    def _constructor(self, node: ast.ConstructorPattern, refined: Type, bound: Bound) -> None:
        checker, type = self._checker, base_of(refined)
        if checker.analysis.parsed.foreign is not None:
            from ferrule.semantic.typecheck.foreign.positional import check_positional_pattern

            check = partial(self.check, bound=bound)
            if (is_whole := check_positional_pattern(checker, node, type, check)) is not None:
                self.is_well_typed &= is_whole
                return
        reported = len(checker.analysis.diagnostics)
        variant = self._variant(node.path, refined, True) if node.path else None
        if not node.path and isinstance(type, ErrorSet) and len(type.variants) == 1:
            variant = type.variants[0]
        elif not node.path and not is_record(type):
            self._mismatch(node, "a record", type)
        if variant is not None:
            checker.analysis.variants[node] = variant
        if len(checker.analysis.diagnostics) > reported or not (variant or is_record(type)):
            self.is_well_typed = False
            for field in node.fields:
                self.check(field.pattern, UNKNOWN, bound)
            return
        declared = refined_fields_of(type, variant)
        if variant is not None and _binds_payload(node, variant):
            [payload] = variant.fields.values()
            checker.definitions[node.fields[0].name] = payload
            self.check(node.fields[0].pattern, declared[payload.name], bound)
            return
        names = [field.name for field in node.fields]
        absent = report_field_mistakes(checker, type, variant, names, node.has_rest)
        is_sound = len(checker.analysis.diagnostics) == reported
        self.is_well_typed &= is_sound
        self._require_fields(node, type, variant, absent)
        for field in node.fields:
            self.check(
                field.pattern, declared.get(field.name.text, UNKNOWN), bound if is_sound else {}
            )

    def _variant(self, path: list[ast.Name], refined: Type, may_be_record: bool) -> Variant | None:
        """The variant that `path` names, or None for the record's own name or a mistake."""
        checker, name, type = self._checker, path[-1], base_of(refined)
        symbol: Symbol | None = None
        if len(path) > 1:
            symbol = self._qualified(path)
            if symbol is None:
                self.is_well_typed = False
                return None
        elif variants := variants_called(type, name.text):
            if len(variants) > 1:
                self.is_well_typed = False
                report_ambiguous(checker, name, variants)
                return None
            symbol = variants[0]
        elif isinstance(type, NamedType) and is_record(type) and name.text == type.symbol.name:
            symbol = type.symbol
        else:
            imported = [
                each for each in checker.find_variants(name.text) if each in variants_of(type)
            ]
            symbol = imported[0] if imported else checker.find_type(name.text)
        if isinstance(symbol, Variant) and (len(path) == 1 or symbol in variants_of(type)):
            checker.definitions[name] = symbol
            return symbol
        if (
            may_be_record
            and symbol is not None
            and _is_same_record(type_of_symbol(symbol), refined)
        ):
            checker.definitions[name] = symbol
            return None
        self.is_well_typed = False
        if not type.contents & HOLDS_UNKNOWN or variants_of(type):
            self._report_no_variant(name, type, symbol)
        return None

    def _qualified(self, path: list[ast.Name]) -> Symbol | None:
        checker, first = self._checker, path[0]
        symbol = checker.find_value(first.text)
        if not isinstance(symbol, ModuleSymbol):
            symbol = checker.find_type_path([first])
        if symbol is not None:
            checker.definitions[first] = symbol
        for name in path[1:]:
            symbol = member_symbol(checker, symbol, name) if symbol else None
        return None if isinstance(symbol, InvalidSymbol) else symbol

    def _report_no_variant(self, name: ast.Name, type: Type, symbol: Symbol | None) -> None:
        checker = self._checker
        known = [variant.name for variant in variants_of(type)]
        if is_record(type) and isinstance(symbol, TypeSymbol):
            self._mismatch(name, f"a `{symbol.name}`", type)
            return
        if isinstance(symbol, Variant):
            self._mismatch(name, f"a `{symbol.owner.name}`", type)
            return
        help = f"its variants are {listing(known)}" if known else ""
        payload = maybe_payload(type)
        if payload and (variants_called(payload, name.text) or name.text == str(payload)):
            known, help = [], f"look inside first: `Some {{ value: {name.text} … }}`"
        elif checker.find_value(name.text):
            known, help = [], f"to compare with a constant, write `x where x == {name.text}`"
        elif not known:
            help = "a name that binds the value starts with a small letter"
        checker.analysis.expected[name] = type
        message = f"`{type}` has no variant `{name.text}`"
        checker.unknown("unknown-variant", name, message, known, help)

    def _require_fields(
        self, node: ast.Pattern, type: Type, variant: Variant | None, absent: list[str]
    ) -> None:
        if not absent:
            return
        at, rest = node.end, " { .. }"
        if isinstance(node, ast.ConstructorPattern) and node.fields:
            at, rest = node.fields[-1].end, ", .."
        elif isinstance(node, ast.ConstructorPattern) and node.end not in [
            n.end for n in node.path
        ]:
            at, rest = node.end - 1, " .. "  # It ends with empty braces, not with its name.
        self._checker.report(
            missing_fields(node, type, variant, absent)._replace(
                help="name every field, or end the pattern with `..`",
                fixes=replacement("Ignore the other fields with `..`", at, at, rest),
            )
        )

    def _limit(self, node: ast.Node, path: list[ast.Name], type: Type) -> bool:
        """Checks a path that stands for a number, as only `u8.MAX` and its kin may."""
        checker, symbol = self._checker, self._qualified(path)
        written = ".".join([name.text for name in path])
        value = symbol.declaration.value if isinstance(symbol, ConstantSymbol) else None
        is_own = checker.look_up(checker.module.scope.values, written) is not None
        if isinstance(symbol, Variant):
            self._mismatch(node, f"a `{symbol.owner.name}`", type)
        elif symbol is None:
            self.is_well_typed = False
        elif is_own or not (
            isinstance(value, ast.IntegerLiteral) and symbol.item.module.standard_name
        ):
            message = f"`{written}` can't stand in a pattern"
            help = f"compare in a guard instead, as in `n where n == {written}`"
            self._fail(Diagnostic("unknown-variant", node.start, node.end, message, help=help))
        else:
            assert isinstance(symbol, ConstantSymbol)
            found = checker.analysis.queries.constant_type(symbol)
            if found is type:
                checker.types[node] = type
                checker.analysis.limits[node] = value.value
            else:
                self._mismatch(node, f"a `{found}`", type)
        return node in checker.analysis.limits

    def _literal(self, literal: ast.Expression, type: Type) -> bool:
        if isinstance(literal, ast.FieldAccess):
            path = [part for part in descendants(literal) if isinstance(part, ast.Name)]
            return self._limit(literal, sorted(path, key=lambda name: name.start), type)
        if bound_of(type):
            message = f"no literal pattern matches a `{type}`, which stands for several types"
            help = "compare in a guard instead, as in `n where n == 0`"
            self._fail(Diagnostic("type-mismatch", literal.start, literal.end, message, help=help))
            return False
        found = self._checker.infer(literal, type)
        if found is not UNKNOWN and not is_same(found, type):
            is_bytes = isinstance(found, ViewType) and sequence_element(type)
            if is_bytes and found.parts == type.parts:
                return True
            what = "`null`" if isinstance(literal, ast.NullLiteral) else f"a `{found}`"
            self._mismatch(literal, what, type)
            return False
        self.is_well_typed &= found is not UNKNOWN
        return found is not UNKNOWN and type is not UNKNOWN

    def _range(self, node: ast.RangePattern, type: Type) -> None:
        if not isinstance(type, IntegerType) and type is not CHAR:
            self._mismatch(node, "integers and characters", type)
            return
        low, high = node.low, node.high
        if not self._literal(low, type):
            return
        if isinstance(high, ast.IntegerLiteral) and isinstance(type, IntegerType):
            self._checker.types[high] = type
            if not type.minimum <= high.value <= type.maximum + (not node.is_inclusive):
                self.is_well_typed = False
                report_out_of_range(self._checker, high, type)
                return
        elif not self._literal(high, type):
            return
        limits = self._checker.analysis.limits
        first, last = (limits.get(end, _ordinal(end)) for end in (low, high))
        if first > last or (first == last and not node.is_inclusive):
            help = "`..` leaves its end out; `..=` takes it in" if first == last else ""
            message = "this range holds no value"
            help = help or "write the lower end first"
            self._fail(Diagnostic("empty-range", node.start, node.end, message, help=help))

    def _alternatives(self, node: ast.OrPattern, type: Type, bound: Bound) -> None:
        each_bound = []
        everywhere: Bound = {}
        for alternative in node.alternatives:
            own = dict(bound)
            self.check(alternative, type, own)
            each_bound.append(own)
            everywhere = own | everywhere
        for alternative, own in zip(node.alternatives, each_bound, strict=True):
            if self.is_well_typed and (absent := [name for name in everywhere if name not in own]):
                binder = everywhere[absent[0]]
                self._fail(
                    Diagnostic(
                        "or-pattern-bindings",
                        alternative.start,
                        alternative.end,
                        f"this alternative doesn't bind {listing(absent)}",
                        help="all alternatives of `|` bind the same names",
                        related=(Related(binder.start, binder.end, "bound here"),),
                    )
                )
        bound.update(everywhere)

    def _array(self, node: ast.ArrayPattern, type: Type, bound: Bound) -> None:
        element = sequence_element(type)
        if element is None:
            element = UNKNOWN
            self._mismatch(node, "an array, a view or a `Vec`", type)
        for pattern in node.prefix + node.suffix:
            self.check(pattern, element, bound)
        if node.rest is not None:
            self._bind(node.rest, None, view_of(element), bound)

    def _mismatch(self, node: ast.Node, matches: str, type: Type) -> None:
        self.is_well_typed = False
        if type is not UNKNOWN:
            help = "look inside with `Some { value: … }`" if maybe_payload(type) else ""
            message = f"this pattern matches {matches}, but the value is `{type}`"
            self._checker.error("type-mismatch", node, message, help)

    def _fail(self, diagnostic: Diagnostic) -> None:
        self.is_well_typed = False
        self._checker.report(diagnostic)


def _binds_payload(node: ast.ConstructorPattern, variant: Variant) -> bool:
    """In `ok { x }`, `err { x }` and `Some { x }`, a lone name binds the payload."""
    return (
        variant.name in ("ok", "err", "Some")
        and len(variant.fields) == len(node.fields) == 1
        and isinstance(node.fields[0].pattern, ast.BindingPattern)
    )


def _names_limit(node: ast.ConstructorPattern, type: Type) -> bool:
    """Whether it reads as `u8.MAX` does, where no variant can be meant."""
    owner, name = node.path
    return (
        owner.text in INTEGERS
        and name.text in ("MIN", "MAX")
        and not variants_called(type, name.text)
        and not is_record(type)
    )


def _is_same_record(named: Type, refined: Type) -> bool:
    matched = base_of(refined)
    if named in layers_of(refined):
        return is_record(matched)
    if isinstance(named, NamedType) and isinstance(matched, NamedType):
        return named.symbol is matched.symbol and is_record(matched)
    return False


def _ordinal(literal: ast.Expression) -> int:
    if isinstance(literal, ast.CharacterLiteral):
        return ord(literal.value)
    return literal.value if isinstance(literal, ast.IntegerLiteral) else 0
