"""`std.text`."""

import math
import re

from ferrule.runtime.library.builtin import Factory, Function, Instance, Table, fixed
from ferrule.runtime.numbers import float_text, rounded
from ferrule.runtime.strings import decoded, encoded
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import NONE, Value, maybe, require_room
from ferrule.semantic.model.types import F64, I64, IntegerType, Type

# Unicode's White_Space. Python's own idea of it also takes in four control characters.
_SPACES = (
    "\t\n\v\f\r \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000"
)
_ASCII_SPACES = "".join(filter(str.isascii, _SPACES))
_OTHER_SPACES = tuple(encoded(space) for space in _SPACES if not space.isascii())
_WORD = f"[^{_SPACES}]+"
_REMEMBERED_TEXTS = 4
_INTEGER = r"([+-]?)0*([0-9]{1,39})"
_FLOAT = r"(?ai)[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)"


def _lines(text: str) -> list[str]:
    *ended, last = text.split("\n")
    return [line.removesuffix("\r") for line in ended] + ([last] if last else [])


def _find(text: str, part: str) -> Value:
    index = text.find(part)
    return NONE if index < 0 else maybe(index)


def _slice(text: str, start: int, end: int) -> str:
    if not 0 <= start <= end <= len(text):
        raise Trap("out-of-bounds", f"the slice is {start}..{end}, but the length is {len(text)}")
    if not text.isascii() and (
        _is_inside_character(text, start) or _is_inside_character(text, end)
    ):
        raise Trap("out-of-bounds", f"the slice {start}..{end} cuts a character in two")
    return text[start:end]


def _is_inside_character(text: str, position: int) -> bool:
    return position < len(text) and "\x80" <= text[position] < "\xc0"


def _trim(text: str) -> str:
    """Only the ends are looked at, so that a long text isn't decoded."""
    text = text.strip(_ASCII_SPACES)
    if text.startswith(_OTHER_SPACES) or text.endswith(_OTHER_SPACES):
        return encoded(decoded(text).strip(_SPACES))
    return text


def _split(text: str, delimiter: str) -> list[str]:
    return text.split(delimiter) if delimiter else list(map(encoded, decoded(text)))


def _replace(text: str, old: str, new: str) -> str:
    return text.replace(old, new) if old else new.join(["", *_split(text, ""), ""])


def _remembering(function: Function) -> Factory:
    """A loop may well ask for `chars(text)[i]` at each turn.

    A text is known by its identity, as `lru_cache` would compare two equal ones at each call.
    """

    def make(_: Instance) -> Function:
        # An entry holds its text, so that no other can get that identity.
        recent: dict[int, tuple[str, Value]] = {}

        def recall(text: str) -> Value:
            entry = recent.pop(id(text), None) or (text, function(text))
            recent[id(text)] = entry
            if len(recent) > _REMEMBERED_TEXTS:
                del recent[next(iter(recent))]
            return entry[1]

        return recall

    return make


def _padding(text: str, width: int) -> str:
    require_room(width)
    return " " * max(width - len(decoded(text)), 0)


def _from_bytes(data: Value) -> Value:
    try:
        return maybe(encoded(bytes(data).decode()))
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


def _with_digits(number: float, digits: int) -> str:
    if digits < 0:
        raise Trap("panic", f"a number can't have {digits} digits")
    require_room(digits)
    if isinstance(number, int):  # As a float, it could be rounded.
        return f"{number}.{'0' * digits}".removesuffix(".")
    return f"{number:.{digits}f}" if math.isfinite(number) else float_text(number, F64)


def _hex(instance: Instance) -> Function:
    type = instance.types[0]
    count = 1 << type.bits if isinstance(type, IntegerType) else 1
    return lambda number: f"{number % count:x}"


TABLE: Table = {
    "hex": _hex,
    "parse": _parse,
    "chars": _remembering(lambda text: list(decoded(text))),
    "bytes": _remembering(lambda text: text.encode("latin-1")),
    **fixed(
        {
            "trim": _trim,
            "split": _split,
            "lines": _lines,
            "words": lambda text: list(map(encoded, re.findall(_WORD, decoded(text)))),
            "join": lambda parts, separator: separator.join(parts),
            "contains": lambda text, part: part in text,
            "starts_with": lambda text, prefix: text.startswith(prefix),
            "ends_with": lambda text, suffix: text.endswith(suffix),
            "find": _find,
            "slice": _slice,
            "replace": _replace,
            "to_upper": lambda text: encoded(decoded(text).upper()),
            "to_lower": lambda text: encoded(decoded(text).lower()),
            "pad_start": lambda text, width: _padding(text, width) + text,
            "pad_end": lambda text, width: text + _padding(text, width),
            "compare": lambda left, right: (left > right) - (left < right),
            "from_chars": lambda characters: encoded("".join(characters)),
            "from_bytes": _from_bytes,
            "is_letter": str.isalpha,
            "is_digit": lambda character: "0" <= character <= "9",
            "is_space": lambda character: character in _SPACES,
            "fixed": _with_digits,
            "parse_int": lambda text: _number(text, I64),
            "parse_float": lambda text: _number(text, F64),
        }
    ),
}
