"""The short escapes of string and character literals."""

# The character that each stands for, by what follows the backslash.
ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "0": "\0", "\\": "\\", "'": "'", '"': '"'}
_WRITTEN = {ord(meant): "\\" + letter for letter, meant in ESCAPES.items() if letter not in "'\""}


def quoted(text: str, quote: str) -> str:
    """The text as a literal. A character that has no short escape is left as it is."""
    return quote + text.translate(_WRITTEN).replace(quote, "\\" + quote) + quote
