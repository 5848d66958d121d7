"""Takes unknown enumeration values out of a message, as the protocol asks and lsprotocol doesn't.

A newer client may declare the symbol kinds `[1, 27]`, of which we know only the first. The message
is walked beside its type. An unknown value is dropped from a list or an optional field. In a
required field, such as a completion's `triggerKind`, it becomes the enumeration's first value.
"""

from collections.abc import Sequence
from enum import Enum
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

import attrs


def without_unknown_values(value: Any, expected: Any) -> Any:
    """`value` is JSON, and `expected` the lsprotocol type that it should have."""
    for option in _options(expected):
        if isinstance(value, list) and get_origin(option) in (Sequence, list):
            [element] = get_args(option)
            known = [each for each in value if not _is_unknown(each, element)]
            value = [without_unknown_values(each, element) for each in known]
        elif isinstance(value, dict) and attrs.has(option):
            value = _with_known_fields(value, option)
    return value


def _with_known_fields(value: dict[str, Any], record: type[attrs.AttrsInstance]) -> dict[str, Any]:
    value = dict(value)
    for field in attrs.fields(record):
        first, *others = field.name.split("_")
        if (key := first + "".join(map(str.title, others))) not in value:
            continue
        if not _is_unknown(value[key], field.type):
            value[key] = without_unknown_values(value[key], field.type)
        elif field.default is attrs.NOTHING:
            value[key] = next(iter(_options(field.type)[0])).value
        else:
            del value[key]
    return value


def _is_unknown(value: object, expected: Any) -> bool:
    return isinstance(value, int | str) and all(
        isinstance(option, type)
        and issubclass(option, Enum)
        and all(member.value != value for member in option)
        for option in _options(expected)
    )


def _options(expected: Any) -> list[Any]:
    if get_origin(expected) in (Union, UnionType):
        return [option for option in get_args(expected) if option is not NoneType]
    return [expected]
