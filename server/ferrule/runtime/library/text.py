"""`std.text`."""

import re

from ferrule.runtime.library.builtin import Function, Instance, Table, fixed
from ferrule.runtime.numbers import rounded
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import NONE, Value, byte_length, maybe, require_room
from ferrule.semantic.model.types import F64, I64, IntegerType, Type

# Unicode's White_Space. Python's own idea of it also takes in four control characters.
_SPACES = (
    "\t\n\v\f\r \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000"
)
_WORD = f"[^{_SPACES}]+"
_INTEGER = r"([+-]?)0*([0-9]{1,39})"
_FLOAT = r"(?ai)[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)"


def _lines(text: str) -> list[str]:
    *ended, last = text.split("\n")
    return [line.removesuffix("\r") for line in ended] + ([last] if last else [])


def _find(text: str, part: str) -> Value:
    index = text.find(part)
    return NONE if index < 0 else maybe(byte_length(text[:index]))


def _slice(text: str, start: int, end: int) -> str:
    data = text if text.isascii() else text.encode()
    if not 0 <= start <= end <= len(data):
        raise Trap("out-of-bounds", f"the slice is {start}..{end}, but the length is {len(data)}")
    if isinstance(data, str):
        return data[start:end]
    if any(at < len(data) and data[at] & 0xC0 == 0x80 for at in (start, end)):
        raise Trap("out-of-bounds", f"the slice {start}..{end} cuts a character in two")
    return data[start:end].decode()


def _padding(text: str, width: int) -> str:
    require_room(width)
    return " " * max(width - len(text), 0)


def _from_bytes(data: Value) -> Value:
    try:
        return maybe(bytes(data).decode())
    except UnicodeDecodeError:
        return NONE


def _number(text: str, type: Type) -> Value:
    if not isinstance(type, IntegerType):
        return maybe(rounded(float(text), type)) if re.fullmatch(_FLOAT, text) else NONE
    found = re.fullmatch(_INTEGER, text)
    number = int("".join(found.groups())) if found else None
    return maybe(number) if number is not None and type.minimum <= number <= type.maximum else NONE


def _parse(instance: Instance) -> Function:
    return lambda text: _number(text, instance.types[0])


TABLE: Table = {
    "parse": _parse,
    **fixed(
        {
            "trim": lambda text: text.strip(_SPACES),
            "split": lambda text, delimiter: text.split(delimiter) if delimiter else list(text),
            "lines": _lines,
            "words": lambda text: re.findall(_WORD, text),
            "join": lambda parts, separator: separator.join(parts),
            "contains": lambda text, part: part in text,
            "starts_with": lambda text, prefix: text.startswith(prefix),
            "ends_with": lambda text, suffix: text.endswith(suffix),
            "find": _find,
            "slice": _slice,
            "replace": lambda text, old, new: text.replace(old, new),
            "to_upper": str.upper,
            "to_lower": str.lower,
            "pad_start": lambda text, width: _padding(text, width) + text,
            "pad_end": lambda text, width: text + _padding(text, width),
            "compare": lambda left, right: (left > right) - (left < right),
            "chars": lambda text: list(text),
            "from_chars": lambda characters: "".join(characters),
            "bytes": lambda text: text.encode(),
            "from_bytes": _from_bytes,
            "is_letter": str.isalpha,
            "is_digit": lambda character: "0" <= character <= "9",
            "is_space": lambda character: character in _SPACES,
            "parse_int": lambda text: _number(text, I64),
            "parse_float": lambda text: _number(text, F64),
        }
    ),
}
