"""Types as Ferrule writes them."""

from collections.abc import Iterable

from ferrule.semantic.model.members import maybe_payload, result_parts
from ferrule.semantic.model.types import (
    ArrayType,
    ErrorSet,
    FunctionType,
    NamedType,
    ParameterType,
    PrimitiveType,
    RangeType,
    RecordType,
    Type,
    ViewType,
)


def display(type: Type) -> str:
    """A type of more than a hundred parts is cut short with `…`."""
    return _Printer().print(type)


def display_effects(effects: Iterable[str]) -> str:
    ordered = sorted(effects, key=lambda effect: (effect.startswith("."), effect))
    return f"effects [{', '.join(ordered)}]"


class _Printer:
    __slots__ = ("parts_left",)

    def __init__(self) -> None:
        self.parts_left: int = 100

    def print(self, type: Type) -> str:
        self.parts_left -= 1
        if isinstance(type, PrimitiveType):
            return type.name
        if isinstance(type, ParameterType):
            return type.symbol.name
        if isinstance(type, ErrorSet):
            names = [variant.name for variant in type.variants]
            if type.symbol is not None or len(names) == 1:
                return type.symbol.name if type.symbol else names[0]
            return f"({' | '.join(names)})" if names else "Never"
        if self.parts_left < 0:
            return "…"
        if isinstance(type, FunctionType):
            return self._function(type)
        parts = [self.print(part) for part in type.parts]
        if payload := maybe_payload(type):
            return f"({parts[0]})?" if isinstance(payload, FunctionType) else f"{parts[0]}?"
        if isinstance(type, NamedType):
            return f"{type.symbol.name}<{', '.join(parts)}>" if parts else type.symbol.name
        if isinstance(type, RecordType):
            fields = [f"{name}: {part}" for name, part in zip(type.fields, parts, strict=True)]
            return f"{{ {', '.join(fields)} }}" if fields else "{}"
        if isinstance(type, ArrayType):
            return f"Array<{parts[0]}, {type.length}>"
        if isinstance(type, ViewType):
            return f"View<{'mut ' if type.is_mutable else ''}{parts[0]}>"
        return f"Range<{parts[0]}>" if isinstance(type, RangeType) else "_"

    def _function(self, type: FunctionType) -> str:
        parameters = [
            ("inout " if is_inout else "") + self.print(parameter)
            for parameter, is_inout in zip(type.parameters, type.inout, strict=True)
        ]
        value, error = result_parts(type.result) or (type.result, None)
        if not isinstance(error, ErrorSet):
            value, error = type.result, None
        clauses = [f" error {self.print(error)}"] if error else []
        clauses += [f" {display_effects(type.effects)}"] if type.effects else []
        result = self.print(value)
        result = f"({result})" if clauses and isinstance(value, FunctionType) else result
        return f"({', '.join(parameters)}) -> {result}{''.join(clauses)}"
