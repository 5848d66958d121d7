"""Symbols as their declarations read, for hover, completion and signature help."""

import os
import re
from typing import NamedTuple

from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Field,
    FunctionSymbol,
    Local,
    Module,
    ModuleSymbol,
    Symbol,
    TypeParameter,
    TypeSymbol,
    Variant,
    qualified_name,
)
from ferrule.semantic.model.types import CHAR, IntegerType, Type
from ferrule.semantic.passes import constant_type
from ferrule.semantic.typecheck.generics import is_format
from ferrule.source.printable import shortened
from ferrule.source.text import LINE_BREAK
from ferrule.syntax import ast
from ferrule.syntax.doc_comments import documentation_before
from ferrule.syntax.parsing import ParsedItem

_WIDTH = 80
_MOST_MEMBERS = 16


class Header(NamedTuple):
    """Something with a list in it: `opening`, `entries` with commas between, then `closing`."""

    opening: str
    entries: list[str]
    closing: str

    def on_one_line(self) -> str:
        return f"{self.opening}{', '.join(self.entries)}{self.closing}"

    def wrapped(self) -> str:
        if len(line := self.on_one_line()) <= _WIDTH or len(self.entries) < 2:
            return line
        lines = _capped([f"  {entry}," for entry in self.entries])
        return "\n".join([self.opening.rstrip(), *lines, self.closing.lstrip()])


def declaration_text(symbol: Symbol) -> str:
    if isinstance(symbol, Local):
        return local_text(symbol, symbol.type)
    if isinstance(symbol, FunctionSymbol):
        header = function_header(symbol)
        return header._replace(opening=f"function {header.opening}").wrapped()
    if isinstance(symbol, ConstantSymbol):
        node = symbol.declaration
        value = shortened(written(symbol.item.parsed, node.value.start, node.value.end), _WIDTH)
        return f"const {qualified_name(node)}: {constant_type(symbol)} = {value}"
    if isinstance(symbol, TypeSymbol):
        return _type_text(symbol)
    if isinstance(symbol, Variant):
        return _with_fields(f"{symbol.owner.name}.{symbol.name}", symbol.fields).wrapped()
    return f"{symbol.name}: {symbol.type}" if isinstance(symbol, Field) else symbol.name


def local_text(local: Local, type: Type) -> str:
    keyword = f"{local.kind} " if local.kind in ("const", "var", "inout") else ""
    return f"{keyword}{local.name}: {type}"


def function_header(symbol: FunctionSymbol) -> Header:
    """As written, so that aliases keep their names. Capabilities after `with` are parameters."""
    node, parsed = symbol.declaration, symbol.item.parsed
    signature = node.signature
    generics = ", ".join(name.text for name in node.type_parameters)
    parameters = signature.parameters + signature.capabilities
    entries = [written(parsed, each.start, each.end) for each in parameters]
    clauses = written(parsed, signature.parameters_end, signature.end)
    if capabilities := signature.capabilities:
        before = written(parsed, signature.parameters_end, capabilities[0].start)
        after = written(parsed, capabilities[-1].end, signature.end)
        clauses = f"{before.removesuffix('with')}{after}".strip()
    return Header(
        f"{symbol.full_name}<{generics}>(" if generics else f"{symbol.full_name}(",
        [*entries, "values…"] if is_format(symbol) else entries,
        f") {clauses}".rstrip(),
    )


def record_header(name: str, fields: dict[str, Type]) -> Header:
    entries = [f"{field}: {type}" for field, type in fields.items()]
    return Header(f"{name} {{ ".lstrip(), entries, " }") if entries else Header(name, [], "")


def whole_range(type: Type) -> str | None:
    """The range pattern that holds every value of an integer type or of `Char`."""
    if isinstance(type, IntegerType):
        return f"{type.minimum}..={type.maximum}"
    return "'\\0'..='\\u{10FFFF}'" if type is CHAR else None


def documentation_of(symbol: Symbol | None) -> str:
    if isinstance(symbol, ModuleSymbol):
        return module_documentation(symbol.module)
    is_in_pattern = isinstance(symbol, Local) and symbol.kind == "pattern"
    if symbol is None or is_in_pattern or isinstance(symbol, TypeParameter):
        return ""
    return documentation_before(symbol.item.parsed.text, symbol.start)


def module_documentation(module: Module) -> str:
    """The comment that opens the file, unless it belongs to the first declaration."""
    lines = LINE_BREAK.split(module.items[0].parsed.text) if module.items else []
    count = next((n for n, line in enumerate(lines) if not line.startswith("//")), len(lines))
    following = lines[count].strip() if count < len(lines) else ""
    if following and not following.startswith("package"):
        return ""
    return "\n".join(line.lstrip("/!").removeprefix(" ") for line in lines[:count])


def module_name(module: Module) -> str:
    return module.standard_name or os.path.basename(module.file)


def written(parsed: ParsedItem, start: int, end: int) -> str:
    """Source text on one line, without its comments."""
    pieces = []
    for comment_start, comment_end in parsed.comments:
        if start <= comment_start < end:
            pieces.append(parsed.text[start:comment_start])
            start = comment_end
    text = " ".join([*pieces, parsed.text[start:end]])
    if text.isprintable():
        return text.strip()
    text = re.sub(r"(?<=[(\[<])\s*[\r\n]\s*|,?\s*[\r\n]\s*(?=[)\]>])", "", text)
    return re.sub(r"\s*[\r\n]\s*", " ", text).strip()


def _type_text(symbol: TypeSymbol) -> str:
    generics = ", ".join(parameter.name for parameter in symbol.parameters)
    keyword = symbol.kind if symbol.kind in ("error", "domain") else "type"
    head = f"{keyword} {symbol.name}<{generics}>" if generics else f"{keyword} {symbol.name}"
    definition = symbol.definition
    if definition is None:
        return head
    if symbol.kind == "record":
        opening = f"{head} = {symbol.ownership}".rstrip()
        return _with_fields(opening, symbol.fields).wrapped() + ("" if symbol.fields else " {}")
    if symbol.kind == "error":
        return _with_fields(head, symbol.variants[symbol.name].fields).wrapped()
    if not isinstance(definition, ast.UnionType):
        text = written(symbol.item.parsed, definition.start, definition.end)
        return f"{head} = {shortened(text, 4 * _WIDTH)}"
    variants = [_with_fields(name, v.fields).on_one_line() for name, v in symbol.variants.items()]
    if symbol.kind == "domain":
        return "\n".join([f"{head} {{", *_capped([f"  {each}" for each in variants]), "}"])
    if len(variants) > 1 and len(line := f"{head} = {' | '.join(variants)}") <= _WIDTH:
        return line
    return "\n".join([f"{head} =", *_capped([f"  | {each}" for each in variants])])


def _with_fields(name: str, fields: dict[str, Field]) -> Header:
    return record_header(name, {field.name: field.type for field in fields.values()})


def _capped(lines: list[str]) -> list[str]:
    hidden = len(lines) - _MOST_MEMBERS
    return lines if hidden <= 1 else [*lines[:_MOST_MEMBERS], f"  // and {hidden} more"]
