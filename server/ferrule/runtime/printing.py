"""Writes a value as Ferrule source does."""

from ferrule.diagnostics.wording import counted
from ferrule.language.escapes import quoted
from ferrule.runtime.numbers import float_text
from ferrule.runtime.strings import decoded, encoded
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import Value, field_order, tag_of
from ferrule.runtime.views import MUTABLE_VIEWS, Lens
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import (
    element_type,
    fields_of,
    is_record,
    result_parts,
    variants_of,
)
from ferrule.semantic.model.symbols import Variant
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    STRING,
    UNIT,
    FloatType,
    IntegerType,
    RangeType,
    Type,
)
from ferrule.source.printable import printable

Piece = str | tuple[Value, Type]


def to_source(value: Value, type: Type) -> str:
    texts = []
    pending: list[Piece | None] = [(value, type)]
    # A value can hold itself only through a mutable view. None marks the end of one.
    open_views: dict[object, None] = {}
    while pending:
        piece = pending.pop()
        if piece is None:
            open_views.popitem()
        elif isinstance(piece, str):
            texts.append(piece)
        elif isinstance(piece[0], MUTABLE_VIEWS) and piece[0] in open_views:
            texts.append("[…]")
        else:
            if isinstance(piece[0], MUTABLE_VIEWS):
                open_views[piece[0]] = None
                pending.append(None)
            pending += reversed(pieces_of(*piece))
    return "".join(texts)


def formatted(value: Value, type: Type) -> str:
    """The `String` that `format` puts in place of a `{}`."""
    string: str = value
    return string if type is STRING else encoded(value if type is CHAR else to_source(value, type))


def format_text(template: str, values: list[Value], types: list[Type]) -> str:
    """Runs `format` on a template that isn't a literal."""
    first, *texts = template.split("{}")
    if len(texts) != len(values):
        given = counted(len(values), "value")
        raise Trap("panic", f"the text has {len(texts)} `{{}}`, but is given {given}")
    return first + "".join(
        formatted(value, type) + text
        for value, type, text in zip(values, types, texts, strict=True)
    )


def variant_of(value: Value, type: Type) -> Variant:
    if isinstance(type, ErrorSet):
        return next(variant for variant in type.variants if tag_of(variant) == value[0])
    variant: Variant = variants_of(type)[value[0]]
    return variant


def pieces_of(value: Value, type: Type) -> list[Piece]:
    """One level of a value: its own text, with its parts in their places."""
    if isinstance(type, IntegerType):
        return [str(value)]
    if isinstance(type, FloatType):
        return [float_text(value, type)]
    if type is STRING or type is CHAR:
        return [printable(quoted(decoded(value), '"') if type is STRING else quoted(value, "'"))]
    if type is BOOL:
        return ["true" if value else "false"]
    if type is UNIT:
        return ["Unit"]
    if isinstance(type, RangeType):
        return [f"{value[0]}{'..=' if value[2] else '..'}{value[1]}"]
    if isinstance(value, Lens) and value.is_dangling():
        return ["<dangling view>"]  # A trap's report may show one, and must not trap itself.
    if element := element_type(type):
        return _listed("[", [[(each, element)] for each in value], "]")
    if parts := result_parts(type):
        return ["err " if value[0] else "ok ", (value[1], parts[value[0]])]
    if is_record(type):
        name = f"{type.symbol.name} " if isinstance(type, NamedType) else ""
        return [name, *(_fields(type, None, value) or ["{}"])]
    if variants_of(type):
        variant = variant_of(value, type)
        fields = _fields(type, variant, value[1:])
        return [variant.name, " ", *fields] if fields else [variant.name]
    if isinstance(type, NamedType) and isinstance(value, dict):
        keys, values = type.parts
        entries: list[list[Piece]] = [[(k, keys), ": ", (v, values)] for k, v in value.values()]
        return _listed("{ ", entries, " }") if entries else ["{}"]
    return [f"<{type}>"]


def _fields(type: Type, variant: Variant | None, values: Value) -> list[Piece]:
    held = dict(zip(field_order(type, variant), values, strict=True))
    fields = fields_of(type, variant).items()
    entries: list[list[Piece]] = [[f"{name}: ", (held[name], field)] for name, field in fields]
    return _listed("{ ", entries, " }") if entries else []


def _listed(opening: str, entries: list[list[Piece]], closing: str) -> list[Piece]:
    pieces = [piece for entry in entries for piece in (", ", *entry)]
    return [opening, *pieces[1:], closing]
