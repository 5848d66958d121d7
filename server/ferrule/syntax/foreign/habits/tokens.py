"""Finds where brackets, operands and statements end, in a skeleton that doesn't parse."""

import re

from ferrule.syntax.source_map import Copy

Span = tuple[int, int]

NAME = r"[A-Za-z_]\w*+"
KEYWORDS = frozenset(
    [
        *("if", "else", "while", "for", "in", "match", "where", "return", "const", "var", "let"),
        *("ok", "err", "check", "ensure", "defer", "inout", "and", "or", "not", "mut", "case"),
    ]
)

_BRACKET = re.compile(r"[(\[{}\])]")
_PRIMARY = re.compile(r"""\d[\d_]*\.\d\w*|b?"Q*"|'Q*'|\w+""")
_LINK = re.compile(r"\s*(?:\.(?!\.)|::)\w+|<[\w\s,<>?]*>(?=\()")
_LAST_PRIMARY = re.compile(r"""(?:b?"Q*"|'Q*'|\w+(?:<[\w\s,<>?]*>|!)?)\Z""")
_PREFIXES = re.compile(r"\s*(?:(?:[-!~]|check\b)\s*)*")


def group_end(code: str, opener: int) -> int:
    """The offset after the bracket that closes the one at `opener`, or else the code's end."""
    depth = 0
    for bracket in _BRACKET.finditer(code, opener):
        depth += 1 if bracket[0] in "([{" else -1
        if depth == 0:
            return bracket.end()
    return len(code)


def group_start(code: str, end: int) -> int:
    """The offset of the bracket that the one before `end` closes."""
    depth = 0
    for at in range(end - 1, -1, -1):
        depth += (code[at] in ")]}") - (code[at] in "([{")
        if depth == 0:
            return at
    return 0


def trimmed(code: str, start: int, end: int) -> Copy:
    text = code[start:end]
    start += len(text) - len(text.lstrip())
    return Copy(start, start + len(text.strip()))


def until(code: str, start: int, stops: str) -> int:
    """The offset of the first of `stops` outside brackets, or of the bracket that encloses all."""
    at = start
    while at < len(code) and code[at] not in stops and code[at] not in ")]}":
        at = group_end(code, at) if code[at] in "([{" else at + 1
    return at


def parts(code: str, start: int, end: int, separators: str = ",") -> list[Copy]:
    """The members of a list. A separator between `<` and `>` is taken to be part of a type."""
    flat = re.sub(r"(?<=\w)<[\w\s,<>?]*>", lambda found: "Q" * len(found[0]), code[start:end])
    members, at = [], 0
    while at < len(flat):
        stop = until(flat, at, separators)
        members.append(trimmed(code, start + at, start + stop))
        at = stop + 1
    return [each for each in members if each.start < each.end]


def operand_before(code: str, end: int) -> Copy | None:
    """The name or literal that ends before `end`, with its calls, fields and indexes."""
    at = end = len(code[:end].rstrip())
    while at:
        if code[at - 1] in ")]":
            at = group_start(code, at)
            continue
        found = _LAST_PRIMARY.search(code, max(at - 300, 0), at)
        if found is None or (found[0] in KEYWORDS and code[found.start() - 1] != "."):
            break
        at = found.start()
        link = re.compile(r"(?<![.\s])\s*(?:\.|::)\Z").search(code, max(at - 80, 0), at)
        if link is None:
            break
        at = link.start()
    return Copy(at, end) if at < end else None


def operand_after(code: str, start: int) -> Copy | None:
    """The operand that starts after `start`, with its prefix operators."""
    prefixes = _PREFIXES.match(code, start)
    at = prefixes.end() if prefixes else start
    if primary := _PRIMARY.match(code, at):
        at = primary.end()
    elif not code.startswith(("(", "["), at):
        return None
    while True:
        if code.startswith(("(", "["), at):
            at = group_end(code, at)
        elif link := _LINK.match(code, at):
            at = link.end()
        else:
            return trimmed(code, start, at)


def expression_after(code: str, start: int) -> Copy:
    """Up to the next `,` or `;`, or to a line end after which no operator follows."""
    at = until(code, start, ",;\n")
    while code.startswith("\n", at) and (
        not code[start:at].strip() or re.compile(r"\s*[-+*/.&|?:]").match(code, at)
    ):
        at = until(code, at + 1, ",;\n")
    return trimmed(code, start, at)


def names_in(code: str, start: int, end: int) -> list[Copy]:
    """The names that a pattern or a list declares."""
    found = re.compile(rf"\b{NAME}").finditer(code, start, end)
    return [Copy(*each.span()) for each in found if each[0] not in ("_", "mut", "ref")]


def starts_statement(code: str, offset: int) -> bool:
    before = code[:offset].rstrip(" \t")
    return not before or before[-1] in ";{}\n"
