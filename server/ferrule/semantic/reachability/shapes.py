"""Types, as `coverage` sees them."""

import os
from collections import Counter
from collections.abc import Collection
from functools import cached_property

from ferrule.coverage import shapes
from ferrule.semantic.model import types
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import (
    declared_fields,
    fields_of,
    is_record,
    variants_of,
    vec_element,
)
from ferrule.semantic.model.refinements import erased
from ferrule.semantic.model.symbols import Variant
from ferrule.semantic.model.types import Type

_SCALARS: dict[Type, shapes.Shape] = {
    types.BOOL: shapes.BOOL,
    types.CHAR: shapes.CHAR,
    types.STRING: shapes.STRING,
    types.UNIT: shapes.UNIT,
    types.NEVER: shapes.NEVER,
    types.F32: shapes.FloatShape(32),
    types.F64: shapes.FloatShape(64),
    **{each: shapes.IntegerShape(each.bits, each.is_signed) for each in types.INTEGERS.values()},
    types.USIZE: shapes.USIZE,
}


class DeclaredShape(shapes.ChoiceShape):
    """The shape of a record, union or error set. In `index_of`, a record has the key None."""

    def __init__(
        self,
        constructors: Collection[shapes.Constructor],
        index_of: dict[Variant | None, int],
        allowed: Collection[int] | None = None,
    ) -> None:
        super().__init__(constructors, allowed)
        self.index_of = index_of

    @cached_property
    def variants(self) -> list[Variant | None]:
        """By the constructor's index."""
        return list(self.index_of)

    def narrowed(self, variants: Collection[Variant]) -> "DeclaredShape":
        allowed = [index for variant, index in self.index_of.items() if variant in variants]
        return DeclaredShape(self.constructors, self.index_of, allowed)


def shape_of(type: Type) -> shapes.Shape:
    if type.shape is None:
        type.shape = _SCALARS.get(type) or _compound_shape(type)
    return type.shape


def _compound_shape(type: Type) -> shapes.Shape:
    if type.contents & types.HOLDS_REFINEMENT:
        return shape_of(erased(type))
    if isinstance(type, types.ArrayType):
        return shapes.ArrayShape(shape_of(type.element), type.length)
    if isinstance(type, types.ViewType):
        return shapes.ArrayShape(shape_of(type.element), None)
    if element := vec_element(type):
        return shape_of(types.view_of(element))
    if is_record(type):
        return DeclaredShape([_constructor(type, None, "")], {None: 0})
    variants = variants_of(type)
    if not variants and not isinstance(type, ErrorSet):
        return shapes.Shape()
    names = [variant.name for variant in variants]
    if len(set(names)) < len(names):  # Errors of composed domains may share a name.
        uses = Counter(names)
        names = [v.name if uses[v.name] == 1 else _full_name(v) for v in variants]
    constructors = [_constructor(type, *pair) for pair in zip(variants, names, strict=True)]
    return DeclaredShape(constructors, {variant: index for index, variant in enumerate(variants)})


def _full_name(variant: Variant) -> str:
    """For messages only. A shape is shared by all files, so it can't know what each imports."""
    if variant.owner.kind != "error":
        return f"{variant.owner.name}.{variant.name}"
    module = variant.item.module.file.removesuffix(".fe").removesuffix(f"{os.sep}mod")
    return f"{os.path.basename(module)}.{variant.name}"


def _constructor(type: Type, variant: Variant | None, name: str) -> shapes.Constructor:
    names = type.fields if isinstance(type, types.RecordType) else declared_fields(type, variant)
    if not names:
        return shapes.Constructor(name)
    return shapes.Constructor(
        name, tuple(names), lambda: [shape_of(each) for each in fields_of(type, variant).values()]
    )
