"""What each name in an item is, for colouring; and for editors without a grammar, the rest too."""

import re
from typing import NamedTuple

from ferrule.ide import keyword_docs
from ferrule.ide.occurrences import BuiltinMember, Occurrence, modified_at, occurrences_in
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    FunctionSymbol,
    InvalidSymbol,
    Local,
    Module,
    Symbol,
    TypeParameter,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.model.types import FunctionType
from ferrule.syntax import ast
from ferrule.syntax.skeleton import FILLER, skeleton_of

TYPES = (
    *("namespace", "type", "struct", "enum", "enumMember", "typeParameter", "property"),
    *("function", "method", "parameter", "variable", "decorator"),
    *("keyword", "comment", "string", "number"),
)
MODIFIERS = (
    *("declaration", "readonly", "static", "modification", "defaultLibrary", "documentation"),
    "mutable",
)

_TYPE_KINDS = {"record": "struct", "error": "struct", "union": "enum", "domain": "enum"}
_KEYWORDS = {*keyword_docs.KEYWORDS, "in", "is", "mut", "using", "true", "false", "null"}
_LEXEME = re.compile(
    rf"""(?P<string>b?"{FILLER}*"|'{FILLER}*')|(?P<number>\d\w*(?:\.\d\w*)?(?:(?<=[eE])[+-]\d+)?)"""
    r"|(?P<decorator>@\w+)|(?P<keyword>\w+)"
)


class Token(NamedTuple):
    """A comment or a string may span lines."""

    start: int
    end: int
    type: str
    modifiers: tuple[str, ...] = ()


def item_tokens(analysis: Analysis, names_only: bool) -> list[Token]:
    """In order, and none overlaps another."""
    tokens: dict[int, Token] = {}
    names, modified = set(), modified_at(analysis)
    for occurrence in occurrences_in(analysis):
        start = occurrence.name.start
        names.add(start)
        # In a shorthand, the variable comes second and wins.
        if type := _type_of(analysis, occurrence):
            modifiers = _modifiers_of(occurrence, start in modified)
            tokens[start] = Token(start, occurrence.name.end, type, modifiers)
    if not names_only:
        tokens |= {token.start: token for token in _lexemes(analysis.parsed.text, names)}
    ordered: list[Token] = []
    for _, token in sorted(tokens.items()):
        if not ordered or ordered[-1].end <= token.start:
            ordered.append(token)
    return ordered


def _type_of(analysis: Analysis, occurrence: Occurrence) -> str | None:
    name, target, role, parent, _ = occurrence
    if isinstance(target, Local):
        if target.kind in ("parameter", "inout"):
            return "parameter"
        return "function" if isinstance(target.type, FunctionType) else "variable"
    if isinstance(target, TypeSymbol):
        is_value = parent in analysis.variants or name in analysis.variants
        is_error = target.kind == "error" and is_value
        return "enumMember" if is_error else _TYPE_KINDS.get(target.kind, "type")
    if isinstance(target, FunctionSymbol):
        return "method" if target.declaration.namespace else "function"
    if isinstance(target, Variant):
        return "keyword" if name.text in ("ok", "err") else "enumMember"
    if isinstance(target, ConstantSymbol):
        return "variable"
    if isinstance(target, TypeParameter):
        return "typeParameter"
    if isinstance(target, Module) or isinstance(
        parent, ast.ImportDeclaration | ast.PackageDeclaration
    ):
        return "namespace"
    if target is None or isinstance(target, InvalidSymbol):
        return None
    return "method" if isinstance(target, BuiltinMember) and role == "call" else "property"


def _modifiers_of(occurrence: Occurrence, is_modified: bool) -> tuple[str, ...]:
    target = occurrence.target
    modifiers: tuple[str, ...] = ("modification",) if is_modified else ()
    if occurrence.role == "declaration":
        modifiers = ("declaration",)
    if isinstance(target, Local):
        return (*modifiers, "mutable" if target.is_mutable else "readonly")
    if isinstance(target, ConstantSymbol):
        modifiers += ("readonly", "static")
    is_standard = isinstance(target, Symbol) and target.item.module.standard_name
    if is_standard or isinstance(target, BuiltinMember):
        modifiers += ("defaultLibrary",)
    return modifiers


def _lexemes(text: str, names: set[int]) -> list[Token]:
    """Comments, literals and keywords. `names` has the offsets of words that are not keywords."""
    code, comments, _ = skeleton_of(text)
    tokens = []
    for start, end in comments:
        is_documentation = text.startswith("///", start) and not text.startswith("////", start)
        tokens.append(Token(start, end, "comment", ("documentation",) if is_documentation else ()))
    for found in _LEXEME.finditer(code):
        type = found.lastgroup or ""
        if type != "keyword" or (found.group() in _KEYWORDS and found.start() not in names):
            tokens.append(Token(*found.span(), type))
    return tokens
