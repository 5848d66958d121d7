"""The values of literals."""

import re
from collections.abc import Callable

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Fix, replacement
from ferrule.language.escapes import ESCAPES
from ferrule.source.edits import Edit
from ferrule.source.printable import shortened
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import Lowering

_BASES = {"0x": 16, "0b": 2, "0o": 8}
_DIGITS = {16: "0-9a-fA-F", 2: "01", 8: "0-7", 10: "0-9"}
_TOO_LARGE = 1 << 1024
"""Stands for a literal that is too long to be worth converting: no type holds it."""


def integer(context: Lowering, node: Node) -> ast.Expression:
    start, end = node.byte_range
    text = context.text[start:end]
    if len(text) < 40 and text.isdigit() and text.isascii():
        return ast.IntegerLiteral(start, end, int(text))
    base = _BASES.get(text[:2], 10)
    digits = (text if base == 10 else text[2:]).replace("_", "")
    if not re.fullmatch(f"[{_DIGITS[base]}]+", digits):
        suffixed = re.fullmatch(r"(.+?)_?([iuf](?:8|16|32|64|128|size))", text)
        advice = f": write `{suffixed[2]}({shortened(suffixed[1])})`" if suffixed else ""
        if re.fullmatch(r"\d+(?:[uU]?[lL]{1,2}|[uUnfF])", text):
            advice = ": leave the suffix out, as a number takes the type that is expected"
        cast = f"{suffixed[2]}({suffixed[1]})" if suffixed else ""
        fixes = replacement("Write a cast", start, end, cast) if cast else ()
        context.error(node, f"`{shortened(text)}` is not a number{advice}", fixes)
        return ast.InvalidExpression(start, end, [])
    digits = digits.lstrip("0") or "0"
    return ast.IntegerLiteral(start, end, int(digits, base) if len(digits) < 400 else _TOO_LARGE)


def floating(context: Lowering, node: Node) -> ast.Expression:
    start, end = node.byte_range
    return ast.FloatLiteral(start, end, float(context.text[start:end].replace("_", "")))


def string(context: Lowering, node: Node) -> ast.StringLiteral:
    start, end = node.byte_range
    return ast.StringLiteral(start, end, _unescaped(context, start + 1, end - 1, False))


def byte_string(context: Lowering, node: Node) -> ast.Expression:
    start, end = node.byte_range
    value = _unescaped(context, start + 2, end - 1, True)
    return ast.BytesLiteral(start, end, value.encode("utf-8", "surrogateescape"))


def character(context: Lowering, node: Node) -> ast.Expression:
    start, end = node.byte_range
    value = _unescaped(context, start + 1, end - 1, False)
    if len(value) == 1:
        return ast.CharacterLiteral(start, end, value)
    context.diagnostics.append(_single_quoted(context.text[start + 1 : end - 1], start, end))
    return ast.InvalidExpression(start, end, [])


def _single_quoted(content: str, start: int, end: int) -> Diagnostic:
    string = re.sub(r'\\.|"', lambda found: '\\"' if found[0] == '"' else found[0], content)
    fix = Fix("Use double quotes", (Edit(start, end, f'"{string}"'),), "safe", True)
    message = "a string stands between `\"`: `'` holds exactly one character"
    help = f'write `"{shortened(string)}"`'
    return Diagnostic("foreign-syntax", start, end, message, help=help, fixes=(fix,))


def negated(literal: ast.Expression, start: int) -> ast.Expression | None:
    if isinstance(literal, ast.IntegerLiteral):
        return ast.IntegerLiteral(start, literal.end, -literal.value)
    if isinstance(literal, ast.FloatLiteral):
        return ast.FloatLiteral(start, literal.end, -literal.value)
    return None


def _unescaped(context: Lowering, start: int, end: int, is_bytes: bool) -> str:
    """In a byte string, `\\x80` and above become the surrogates that `surrogateescape` encodes."""
    text = context.text[start:end]
    if "\\" not in text and text.isprintable():
        return text

    def value(found: re.Match[str]) -> str:
        written = found.group()
        if written[0] == "\r":
            return "\n"  # A program means the same whatever its line endings.
        if written[1:] in ESCAPES:
            return ESCAPES[written[1:]]
        problem = "is not an escape: the escapes are \\n \\r \\t \\0 \\\\ \\' \\\" \\x7F \\u{1F600}"
        if len(written) > 2:
            number = int(written[2:].strip("{}"), 16)
            if written[1] == "x" and number > 0x7F:
                if is_bytes:
                    return chr(0xDC00 + number)
                problem = f"is past `\\x7F`: write `\\u{{{number:X}}}`"
            elif number > 0x10FFFF or 0xD800 <= number <= 0xDFFF:
                problem = "is not a Unicode character"
            else:
                return chr(number)
        context.error(
            ast.Node(start + found.start(), start + found.end()), f"`{written}` {problem}"
        )
        return "\ufffd"

    text = re.sub("[\ud800-\udfff]", "\ufffd", text)
    return re.sub(r"(?s)\r\n?|\\(?:x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]{1,8}\}|.)", value, text)


LITERALS: dict[str, Callable[[Lowering, Node], ast.Expression]] = {
    "integer": integer,
    "float": floating,
    "string": string,
    "bytes": byte_string,
    "character": character,
    "boolean": lambda context, node: ast.BooleanLiteral(
        *node.byte_range, context.text[node.start_byte] == "t"
    ),
    "null": lambda _, node: ast.NullLiteral(*node.byte_range),
}
