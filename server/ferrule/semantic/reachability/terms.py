"""Translates typed guards and conditions to the terms of `coverage`.

A variable becomes one unknown for each of its versions (see `usage/queries.py`), so nothing that is
known of `x` in `x > 0 && step(inout x) && x < 0` carries past the call.

Whatever isn't understood becomes an unknown, so this is total, even on code with mistakes.
"""

from ferrule.coverage import terms
from ferrule.coverage.patterns import WILDCARD, Constructed
from ferrule.coverage.shapes import (
    BOOL,
    NEVER,
    UNIT,
    USIZE,
    ArrayShape,
    FloatShape,
    IntegerShape,
    Shape,
    is_laid_out_alike,
)
from ferrule.coverage.terms import Call, Constant, Construct, Term, field_of, operation
from ferrule.diagnostics.catalogue import RULES
from ferrule.language.comparisons import COMPARISONS
from ferrule.semantic.model.aliasing import VIEWS, is_repeatable, receiver_of, state_in
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import builtin_fields, maybe_payload, result_parts
from ferrule.semantic.model.numbers import bound_of
from ferrule.semantic.model.places import Place, place_of, route_to
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Local, TypeSymbol
from ferrule.semantic.model.types import HOLDS_UNKNOWN, FunctionType, Type
from ferrule.semantic.reachability.patterns import scalar_value
from ferrule.semantic.reachability.shapes import DeclaredShape, shape_of
from ferrule.semantic.usage.queries import Usage, may_ever_change, usage_of
from ferrule.syntax import ast

_LONGEST_ARRAY = 256
_OF_A_VEC = ("Vec.view", "Vec.is_empty")
_PRESENT = 0
"""The index of `Some` and of `ok`."""


class GuardTranslator:
    """Translates all the guards of one match. After `saw_mistake`, any verdict would be a guess.

    While the item is still being typed, `typed_so_far` lists the expressions to be translated.
    """

    def __init__(
        self,
        analysis: Analysis,
        typed_so_far: list[ast.Expression] | None = None,
        constants: dict[ConstantSymbol, Term] | None = None,
    ) -> None:
        self.saw_mistake = False
        # Terms to put in place of variables, such as the `self` of a predicate.
        self.stand_ins: dict[Local, Term] = {}
        self._analysis = analysis
        self._typed_so_far = typed_so_far
        self._usage: Usage | None = None
        self._tells_versions_apart = True
        self._first_reads: dict[Local, ast.Expression] = {}
        self._constants = {} if constants is None else constants

    def condition(self, node: ast.Expression) -> Term:
        for found in self._analysis.diagnostics:
            self.saw_mistake |= node.start <= found.start <= node.end and _is_error(found.code)
        return self.translate_as(node, BOOL)

    def translate_as(self, node: ast.Expression, shape: Shape) -> Term:
        return _converted(self.translate(node), shape)

    def translate(self, node: ast.Expression) -> Term:
        type = self._analysis.type_of(node)
        if type.contents & HOLDS_UNKNOWN:
            self.saw_mistake = True
        shape = shape_of(type)
        term = self._understood(node, shape)
        if term is None:
            return Call(shape, None)
        if node in self._analysis.unwrapped:
            return field_of(term, _PRESENT, 0)
        return term

    def _understood(self, node: ast.Expression, shape: Shape) -> Term | None:
        if node in self._analysis.variants or isinstance(node, ast.RecordLiteral):
            return self._construct(node, shape)
        if isinstance(node, ast.Name):
            return self._named(node)
        if isinstance(node, ast.Binary):
            return self._binary(node, shape)
        if (value := scalar_value(node, shape)) is not None:
            return Constant(shape, value)
        if isinstance(node, ast.FieldAccess):
            return self._named(node) or self._field(node, shape)
        if isinstance(node, ast.Call):
            return self._call(node, shape)
        if isinstance(node, ast.Parenthesized):
            return self.translate(node.inner)
        if isinstance(node, ast.Unary) and (shape is BOOL or _is_number(shape)):
            operator = "neg" if node.operator == "-" else node.operator
            return operation(shape, operator, self.translate_as(node.operand, shape))
        if isinstance(node, ast.BooleanLiteral):
            return terms.TRUE if node.value else terms.FALSE
        if isinstance(node, ast.Index):
            return self._index(node, shape)
        if isinstance(node, ast.Block) and not node.statements and node.value is not None:
            return self.translate_as(node.value, shape)
        if isinstance(node, ast.If):
            return self._conditional(node, shape)
        if isinstance(node, (ast.Ok, ast.Err)) and isinstance(shape, DeclaredShape):
            index = int(isinstance(node, ast.Err))
            payload = self.translate_as(node.value, shape.constructors[index].fields()[0])
            return Construct(shape, index, (payload,))
        return self._array(node, shape) if isinstance(shape, ArrayShape) else None

    def _named(self, node: ast.Expression) -> Term | None:
        symbol = self._analysis.symbol_of(node)
        if isinstance(symbol, Local):
            if symbol in self.stand_ins:
                return self.stand_ins[symbol]
            return terms.Variable(shape_of(symbol.type), self._key_of(symbol, node), symbol.name)
        if isinstance(symbol, ConstantSymbol):
            if symbol not in self._constants:
                type = self._analysis.queries.constant_type(symbol)
                if state_in(type):
                    # Each read needs a term of its own, as one term stands for one value.
                    return Call(shape_of(type), None)
                self._constants[symbol] = self._constant(symbol, shape_of(type))
            return self._constants[symbol]
        if isinstance(symbol, TypeSymbol):
            return Construct(UNIT, 0)
        return None

    def _key_of(self, local: Local, node: ast.Expression) -> object:
        """Each version of a variable is another unknown. The first has the `Local` as its key.

        That is the one that a pattern binds, or for a `var` the one that is read first, so that a
        `var` that is read once needs no usage.
        """
        first = self._first_reads.setdefault(local, node) if local.is_mutable else None
        if first is node or not may_ever_change(local):
            return local
        usage = self._used()
        version = usage.version(Place(local), node)
        is_first = version == (first and usage.version(Place(local), first))
        return local if is_first else (local, version)

    def _used(self) -> Usage:
        if self._usage is None:
            analysis, typed = self._analysis, self._typed_so_far
            self._usage = usage_of(analysis) if typed is None else Usage(analysis, typed, False)
        return self._usage

    def _operands(self, nodes: list[ast.Expression]) -> list[Term]:
        """What a mutable view shows is looked at only once all the operands have run."""
        found = [self.translate(node) for node in nodes]
        for position, node in enumerate(nodes[:-1] if self._tells_versions_apart else ()):
            is_view = node in self._analysis.borrowed
            if is_view or state_in(self._analysis.type_of(node)) & VIEWS:
                usage = self._used()
                if usage.reach_in(usage.after(node, nodes[-1])) & VIEWS:
                    # A place that is lent is looked up then too, so its traps say nothing of now.
                    on_time = [] if is_view else [found[position]]
                    found[position] = _any_value(found[position].shape, *on_time)
        return found

    def _constant(self, symbol: ConstantSymbol, shape: Shape) -> Term:
        if analysis := self._analysis.queries.constant_analysis(symbol):
            translator = GuardTranslator(analysis, None, self._constants)
            value = translator.translate_as(symbol.declaration.value, shape)
            self.saw_mistake |= translator.saw_mistake or bool(analysis.diagnostics)
            if not terms.has_calls(value):
                return value
        return Call(shape, symbol)

    def _construct(self, node: ast.Expression, shape: Shape) -> Term | None:
        variant = self._analysis.variants.get(node)
        if not isinstance(shape, DeclaredShape) or variant not in shape.index_of:
            return None
        constructor = shape.constructors[shape.index_of[variant]]
        fields = node.fields if isinstance(node, ast.RecordLiteral) else []
        written = self._operands([field.value for field in fields])
        values = {field.name.text: term for field, term in zip(fields, written, strict=True)}
        if values.keys() != set(constructor.field_names):
            return None
        pairs = zip(constructor.field_names, constructor.fields(), strict=True)
        operands = [_converted(values[name], field_shape) for name, field_shape in pairs]
        return Construct(shape, shape.index_of[variant], tuple(operands))

    def _array(self, node: ast.Expression, shape: ArrayShape) -> Term | None:
        if isinstance(node, ast.BytesLiteral) and len(node.value) <= _LONGEST_ARRAY:
            return Construct(shape, 0, tuple([Constant(shape.element, n) for n in node.value]))
        if isinstance(node, ast.ArrayLiteral) and len(node.elements) <= _LONGEST_ARRAY:
            elements = [_converted(each, shape.element) for each in self._operands(node.elements)]
            return Construct(shape, 0, tuple(elements))
        return None

    def _binary(self, node: ast.Binary, shape: Shape) -> Term:
        operator = node.operator
        if operator == "&&" or operator == "||":
            sides = self.translate_as(node.left, BOOL), self.translate_as(node.right, BOOL)
            return operation(BOOL, operator, *sides)
        left, right = self._operands([node.left, node.right])
        if bound_of(self._analysis.type_of(node.left)) or bound_of(
            self._analysis.type_of(node.right)
        ):
            # The `T` may be of any width, and a `Number` may be NaN.
            return _any_value(shape, left, right)
        if operator in COMPARISONS:
            if is_laid_out_alike(left.shape, right.shape) and left.shape is not NEVER:
                return operation(BOOL, operator, left, right)
            if operator == "!=":
                return operation(BOOL, "!", _unknown_function("==", BOOL, left, right))
        elif shape is BOOL or _is_number(shape):
            return operation(shape, operator, _converted(left, shape), _converted(right, shape))
        return _unknown_function(operator, shape, left, right)

    def _conditional(self, node: ast.If, shape: Shape) -> Term | None:
        branches = [each for each in node.branches if isinstance(each, ast.ConditionBranch)]
        if node.otherwise is None or len(branches) < len(node.branches):
            return None
        pairs = [
            (self.translate_as(branch.condition, BOOL), self.translate_as(branch.body, shape))
            for branch in branches
        ]
        term = self.translate_as(node.otherwise, shape)
        for condition, value in reversed(pairs):
            term = operation(shape, "if", condition, value, term)
        return term

    def _field(self, node: ast.FieldAccess, shape: Shape) -> Term | None:
        owner_type, name = self._analysis.types.get(node.value), node.field.text
        if owner_type is None:
            return None
        owner = self.translate(node.value)
        if name in builtin_fields(owner_type):
            return _builtin_field(owner, owner_type, name, shape)
        if not isinstance(owner.shape, DeclaredShape) or len(owner.shape.constructors) != 1:
            return None
        names = owner.shape.constructors[0].field_names
        return field_of(owner, 0, names.index(name)) if name in names else None

    def _index(self, node: ast.Index, shape: Shape) -> Term | None:
        index = node.index
        parts = [index.low, index.high] if isinstance(index, ast.Range) else [index]
        array, *ends = self._operands([node.value, *filter(None, parts)])
        place = self._tells_versions_apart and place_of(self._analysis, route_to(node)[0])
        if place and isinstance(place.root, Local) and place.root.is_mutable:
            usage = self._used()
            if usage.may_change(Place(place.root), usage.during(index)):
                array = _any_value(array.shape)
        if isinstance(index, ast.Range):
            key = "slice", index.low is None, index.is_inclusive
            return _unknown_function(key, shape, array, *ends)
        [position] = ends
        if isinstance(array.shape, ArrayShape) and isinstance(position.shape, IntegerShape):
            return operation(array.shape.element, "index", array, position)
        return None

    def _call(self, node: ast.Call, shape: Shape) -> Term | None:
        analysis, callee = self._analysis, node.callee
        symbol, type = analysis.symbol_of(callee), analysis.types.get(callee)
        if isinstance(symbol, TypeSymbol):
            return self._cast(node, shape)
        if type is None and isinstance(callee, ast.FieldAccess) and callee.value in analysis.types:
            return self.translate(callee.value) if callee.field.text == "clone" else None
        if not isinstance(type, FunctionType):
            return None
        first = receiver_of(analysis, node) if isinstance(symbol, FunctionSymbol) else callee
        arguments = [first, *node.arguments] if first else node.arguments
        values = self._operands(
            [each.place if isinstance(each, ast.InoutArgument) else each for each in arguments]
        )
        builtin = symbol.full_name if isinstance(symbol, FunctionSymbol) else ""
        if builtin in _OF_A_VEC and symbol and symbol.item.module.standard_name and values:
            return _of_a_vec(builtin, values[0], shape)
        if not is_repeatable(analysis, node):
            # A place that is written is looked up last, when an operand may have made it longer.
            is_written = dict(enumerate(type.inout, len(values) - len(type.inout)))
            return _any_value(shape, *[v for at, v in enumerate(values) if not is_written.get(at)])
        type_arguments = analysis.instantiations.get(node, {}).values()
        return _unknown_function((symbol, type, *type_arguments), shape, *values)

    def _cast(self, node: ast.Call, shape: Shape) -> Term | None:
        if len(node.arguments) != 1:
            return None
        value = self.translate(node.arguments[0])
        if not _is_number(shape):
            return value if value.shape is shape else None
        if value.shape is BOOL:
            return operation(shape, "if", value, Constant(shape, 1), Constant(shape, 0))
        if value.shape is shape or not _is_number(value.shape):
            return _converted(value, shape)
        return operation(shape, "cast", value)


def _of_a_vec(method: str, items: Term, shape: Shape) -> Term | None:
    if not isinstance(items.shape, ArrayShape):
        return None
    if method == "Vec.view":
        return items if is_laid_out_alike(items.shape, shape) else None
    return operation(BOOL, "==", operation(USIZE, "len", items), Constant(USIZE, 0))


def _builtin_field(owner: Term, type: Type, name: str, shape: Shape) -> Term:
    if name == "len":
        return operation(shape, "len", owner)
    unknown = _unknown_function(name, shape, owner)
    if name == "error_code" or not (maybe_payload(type) or result_parts(type)):
        return unknown
    is_present = terms.Matches(owner, Constructed(_PRESENT, (WILDCARD,)))
    if name == "has_value":
        return operation(BOOL, "!=", owner, Construct(owner.shape, 1))
    if name == "tag":
        return operation(shape, "if", is_present, Constant(shape, 0), Constant(shape, 1))
    return operation(shape, "if", is_present, field_of(owner, _PRESENT, 0), unknown)


def _converted(term: Term, shape: Shape) -> Term:
    """A value that passes for another type keeps its meaning, but not its representation."""
    return term if term.shape is shape else _unknown_function("convert", shape, term)


def _any_value(shape: Shape, *operands: Term) -> Term:
    """An unknown that is unlike any other, and traps where its operands do."""
    return Call(shape, None, tuple([operand for operand in operands if terms.may_trap(operand)]))


def _unknown_function(name: object, shape: Shape, *operands: Term) -> Term:
    if any(operand.shape is NEVER for operand in operands):
        return Call(shape, None)
    return Call(shape, (name, shape, *[operand.shape for operand in operands]), operands)


def _is_number(shape: Shape) -> bool:
    return isinstance(shape, (IntegerShape, FloatShape))


def _is_error(code: str) -> bool:
    return RULES[code].severity == "error"
