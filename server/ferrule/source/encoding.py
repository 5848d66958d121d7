"""Bytes to text and back, so that a rewritten file keeps its encoding."""

import codecs
from typing import NamedTuple


class Encoding(NamedTuple):
    codec: str
    byte_order_mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.byte_order_mark + text.encode(self.codec)


class Decoded(NamedTuple):
    text: str
    encoding: Encoding
    invalid_at: int | None = None
    """Where in `text` the first undecodable bytes were. Such a text must never be written back."""


UTF_8 = Encoding("utf-8")

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKED = (
    Encoding("utf-8", codecs.BOM_UTF8),
    Encoding("utf-32-le", codecs.BOM_UTF32_LE),
    Encoding("utf-32-be", codecs.BOM_UTF32_BE),
    Encoding("utf-16-le", codecs.BOM_UTF16_LE),
    Encoding("utf-16-be", codecs.BOM_UTF16_BE),
)


def decode(data: bytes) -> Decoded:
    encoding = next((each for each in _MARKED if data.startswith(each.byte_order_mark)), UTF_8)
    data = data[len(encoding.byte_order_mark) :]
    if encoding is UTF_8 and b"\0" in data[:2]:
        # UTF-16 without its mark can be valid UTF-8, but no program starts with NUL.
        return Decoded(data.decode("utf-8", "replace"), encoding, data.index(b"\0"))
    try:
        return Decoded(data.decode(encoding.codec), encoding)
    except UnicodeDecodeError as error:
        valid = data[: error.start].decode(encoding.codec)
        return Decoded(data.decode(encoding.codec, "replace"), encoding, len(valid))
