"""Text for the user, as Markdown or plain. What comes from a source file can't become markup.

Names and values stand in code spans and fences that are longer than any run of backticks in them.
A doc comment may use emphasis, lists, headings and code. It may not use HTML, images, tables or
links with a hidden target, and it can't leave a code block open.
"""

import re
from typing import NamedTuple

from ferrule.source.printable import printable
from ferrule.syntax.delimiters import CHARACTER, STRING_ON_ONE_LINE

_FENCE = re.compile(r"(\s*)(`{3,}(?!.*`)|~{3,})\s*(\w*)")
_CODE_SPAN = re.compile(r"(?<![`\\])(`++)(.+?)(?<!`)\1(?!`)")
_ESCAPE_OR_MARKUP = re.compile(r"\\[!-/:-@\[-`{-~]|([\\`<\[\]|~])")
_MESSAGE_SPAN = re.compile(rf"`((?:{STRING_ON_ONE_LINE}|{CHARACTER}|[^`])*+)`")
_ENDS_IN_ADDRESS = re.compile(r"(?:://|www\.)\S*$")


class Code(NamedTuple):
    """A block of Ferrule."""

    text: str


class Quoted(NamedTuple):
    """A name or a value within a sentence."""

    text: str


class Documentation(NamedTuple):
    """Markdown that someone else wrote."""

    text: str


Sentence = list[str | Quoted]
"""The strings are our own words, never source text."""

Block = Code | Documentation | Sentence


def quoted_list(texts: list[str], limit: int = 12) -> Sentence:
    """`a`, `b` and `c`, or `a`, `b` and 7 more."""
    entries: Sentence = [Quoted(text) for text in texts[: limit + 1]]
    if len(texts) > limit + 1:
        entries[limit] = f"{len(texts) - limit} more"
    sentence: Sentence = []
    for index, entry in enumerate(entries):
        sentence += ["" if index == 0 else " and " if index == len(entries) - 1 else ", ", entry]
    return sentence


def with_code_spans(message: str) -> Sentence:
    """One of the checker's sentences. A backtick within a Ferrule literal ends no span."""
    pieces = _MESSAGE_SPAN.split(message)
    return [Quoted(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def as_markdown(blocks: list[Block]) -> str:
    paragraphs = []
    for block in blocks:
        if isinstance(block, Code):
            paragraphs.append(_fenced(_lines(block.text), "ferrule"))
        elif isinstance(block, Documentation):
            paragraphs += ["---"] if paragraphs else []
            paragraphs.append(_sanitised(block.text))
        else:
            parts = [part if isinstance(part, str) else _code_span(part.text) for part in block]
            paragraphs.append("".join(parts))
    return "\n\n".join(paragraphs)


def as_plain_text(blocks: list[Block]) -> str:
    return "\n\n".join(
        "".join(part if isinstance(part, str) else printable(part.text) for part in block)
        if isinstance(block, list)
        else "\n".join(_lines(block.text))
        for block in blocks
    )


def _lines(text: str) -> list[str]:
    return [printable(line) for line in text.split("\n")]


def _backticks(text: str, at_least: int) -> str:
    return "`" * max([at_least, *[len(run) + 1 for run in re.findall("`+", text)]])


def _fenced(lines: list[str], language: str) -> str:
    fence = _backticks("\n".join(lines), 3)
    return "\n".join([fence + language, *lines, fence])


def _code_span(text: str) -> str:
    mark, padding = _backticks(text, 1), " " if "`" in text or not text else ""
    return f"{mark}{padding}{printable(text)}{padding}{mark}"


def _sanitised(markdown: str) -> str:
    """Sanitises a doc comment: code gets new delimiters, and other markup is escaped."""
    written = []
    lines = iter(_lines(markdown))
    for line in lines:
        opening = _FENCE.match(line)
        if opening is None:
            written.append(_sanitised_line(line))
            continue
        margin, fence, language = opening.groups()
        code = []
        for inner in lines:
            if inner.strip().startswith(fence) and not inner.strip().strip(fence[0]):
                break
            code.append(inner.removeprefix(margin))
        written.append(_fenced(code, language or "ferrule"))
    return "\n".join(written)


def _sanitised_line(line: str) -> str:
    if ":" in line and not line.strip("-:> \t"):
        return line.replace(":", "\\:")  # The rule under a table's head.
    pieces = _CODE_SPAN.split(line)
    written = []
    for index in range(0, len(pieces), 3):
        prose = pieces[index]
        written.append(_ESCAPE_OR_MARKUP.sub(lambda m: f"\\{m[1]}" if m[1] else m[0], prose))
        if index + 2 < len(pieces):
            # A bare address would run on into the span's opening backtick.
            written.append(" " if _ENDS_IN_ADDRESS.search(prose) else "")
            written.append(_code_span(pieces[index + 2].strip()))
    return "".join(written)
