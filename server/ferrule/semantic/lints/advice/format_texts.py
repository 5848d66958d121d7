"""Advice on the text of `format` and `println`, where other languages allow more."""

import re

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
