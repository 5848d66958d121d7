"""A `String` is held as its UTF-8, in a `str` that has one character for each byte.

So `len` and a slice cost the same whatever the text is, and Python still appends in place. "é" is
held as "\\xc3\\xa9". A `Char` is held as itself.
"""

import os


def encoded(text: str) -> str:
    return text if text.isascii() else text.encode().decode("latin-1")


def decoded(string: str) -> str:
    return string if string.isascii() else string.encode("latin-1").decode()


def encoded_name(name: str) -> str:
    """A file name or an argument, with U+FFFD for each byte that isn't UTF-8."""
    return encoded(os.fsencode(name).decode(errors="replace"))
