"""Reads the `///` comments that document a declaration."""

from ferrule.source.text import LINE_BREAK, line_start


def documentation_before(text: str, offset: int) -> str:
    """The `///` lines above the line at `offset`, if nothing else is declared before it there."""
    start = line_start(text, offset)
    if any(mark in text[start:offset] for mark in "{=,;("):
        return ""
    lines = []
    for line in reversed(LINE_BREAK.split(text[:start])[:-1]):
        line = line.strip()
        if line.startswith("///") and not line.startswith("////"):
            lines.append(line[3:].removeprefix(" "))
        elif not line.startswith("@allow"):
            break
    return "\n".join(reversed(lines)).strip()
