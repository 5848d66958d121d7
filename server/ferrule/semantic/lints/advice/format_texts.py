"""Advice on the text of `format` and `println`, where other languages allow more."""

import re
from collections.abc import Sequence

from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.symbols import FunctionSymbol
from ferrule.syntax import ast

_SPECIFIER = re.compile(r"\{\w*:[^{}]*\}|\{\w+\}|%[-\d.]*l*[sdiufxc]")


def wrong_count(mistake: Mistake) -> Advice | None:
    call = mistake.node
    symbol = mistake.analysis.symbol_of(call.callee) if isinstance(call, ast.Call) else None
    if not isinstance(call, ast.Call) or not isinstance(symbol, FunctionSymbol):
        return None
    name, values = symbol.name, call.arguments
    if not symbol.item.module.standard_name:
        return None
    if name == "assert" and len(values) == 2:
        return mistake.from_table("for a message, write `if !($0) { panic($1); }`", call, values)
    if name == "get" and len(values) == 2:
        return mistake.from_table("for a fallback, write `.get_or($0, $1)`", call, values)
    if name not in ("format", "print", "println"):
        return None
    text = values[0].value if values and isinstance(values[0], ast.StringLiteral) else ""
    if specifier := _SPECIFIER.search(text):
        message = f"`{specifier[0]}` is no placeholder: `format` fills in only `{{}}`"
        help = _instead_of(specifier[0])
        return Advice(mistake.diagnostic._replace(message=message, help=help))
    if name == "format" or not isinstance(call.callee, ast.Name) or len(values) > 9:
        return None
    slots = ", ".join([f"${index}" for index in range(len(values))])
    if not values:
        return mistake.rewritten(call, f'{name}("")', [])
    if "{}" not in text:
        slots = f'"{" ".join(["{}"] * len(values))}", {slots}'
    elif text.count("{}") != len(values) - 1:
        return None
    return mistake.rewritten(call, f"{name}(format({slots}))", values)


def from_percents(
    mistake: Mistake, whole: ast.Node, call: str, values: Sequence[ast.Expression]
) -> Advice | None:
    """Advises `call` for a text in C's style, with a fix if that has only plain `%d` and `%s`."""
    if not values or not isinstance(values[0], ast.StringLiteral):
        return None
    source = mistake.analysis.parsed.source_of(values[0])
    text, count = re.subn(r"%(?:l{0,2}[diu]|zu|[sv])", "{}", source)
    if specifier := _SPECIFIER.search(text):
        help = f"`format` fills in only `{{}}`: for `{specifier[0]}`, {_instead_of(specifier[0])}"
        return mistake.helped(help)
    if count != len(values) - 1 or count > 9 or re.search(r"[%${}`]", text.replace("{}", "")):
        return None
    if call.startswith("print(") and re.search(r'(?<!\\)\\n"$', text):
        call, text = call.replace("print(", "println("), text[:-3] + '"'
    if not count:
        call = call.replace("format({})", "{}")
    arguments = ", ".join([text, *[f"${index}" for index in range(count)]])
    return mistake.rewritten(whole, call.format(arguments), values[1:])


def _instead_of(specifier: str) -> str:
    if digits := re.search(r"\.(\d+)", specifier):
        call = f"text.fixed(x, {digits[1]})"
    elif re.search(r"[:%][#\d]*[xX]", specifier):
        call = "text.hex(n)"
    elif width := re.search(r"[:%].?[<>^]?0?([1-9]\d*)", specifier):
        side = "end" if re.search("[<-]", specifier) else "start"
        digits_alone = re.search(r"\d+", specifier.partition(":")[2] or specifier) or width
        call = f'text.pad_{side}(format("{{}}", x), {int(digits_alone[0])})'
    else:
        return 'write `format("{}", x)`, which shows any value'
    return f"write `{{}}` and pass `{call}`, from `std.text`"
