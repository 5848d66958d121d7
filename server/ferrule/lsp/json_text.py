"""JSON that is written ahead of its message, so that a large one is only joined together."""

import json
from collections.abc import Iterable, Mapping
from typing import NewType

_ENCODER = json.JSONEncoder(check_circular=False, separators=(",", ":"))


class JsonText(str):
    """One value, in ASCII. A handler may return it, which spares a walk through cattrs."""


Elements = NewType("Elements", str)
"""A run of an array's elements, without the brackets."""


def elements(values: Iterable[object]) -> Elements:
    return Elements(_ENCODER.encode(list(values))[1:-1])


def array(runs: Iterable[Elements | JsonText]) -> JsonText:
    return JsonText(f"[{','.join(filter(None, runs))}]")


def record(fields: Mapping[str, object]) -> JsonText:
    """The fields' own values may be `JsonText`, but nothing deeper."""
    written = [
        f'"{name}":{value if isinstance(value, JsonText) else _ENCODER.encode(value)}'
        for name, value in fields.items()
    ]
    return JsonText(f"{{{','.join(written)}}}")
