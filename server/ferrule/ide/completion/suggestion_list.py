"""Collects and ranks suggestions. Every candidate is ranked, but only the best are written out."""

import re
from collections.abc import Callable
from enum import IntEnum
from functools import partial
from typing import Literal, NamedTuple

from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import documentation_of, function_header, record_header
from ferrule.ide.fuzzy import Query
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.members import refined_fields_of
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Field,
    FunctionSymbol,
    Local,
    ModuleSymbol,
    Symbol,
    TypeParameter,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.passes import constant_type
from ferrule.source.edits import Edit
from ferrule.source.text import line_end

_LONGEST_WHOLE_LIST = 200
CUT_LENGTH = 50
"""A longer list is cut to this. The client asks again after each letter, so a screenful will do."""

Kind = Literal[
    "variable",
    "constant",
    "function",
    "method",
    "field",
    "variant",
    "record",
    "union",
    "type",
    "type parameter",
    "module",
    "keyword",
    "pattern",
    "snippet",
]
Use = Literal["name", "value", "type", "method"]
"""How a symbol is written: alone, with its arguments or fields, or with its type arguments."""

_TYPE_KINDS: dict[str, Kind] = {
    "record": "record",
    "error": "record",
    "union": "union",
    "domain": "union",
}


class Tier(IntEnum):
    """Among names that match the typed letters alike, lower tiers come first."""

    WANTED = 0
    FITTING = 1
    LOCAL = 2
    DECLARED = 3
    KEYWORD = 4
    BUILTIN = 5
    UNIMPORTED = 6


class Suggestion(NamedTuple):
    label: str
    kind: Kind
    snippet: str = ""
    """What to insert, in LSP's snippet syntax. If it is empty, the label is inserted."""
    detail: str = ""
    documentation: str = ""
    edits: tuple[Edit, ...] = ()
    """Further edits, with offsets in the file."""
    plain: str = ""
    """What a client without snippets inserts, if not the snippet less its tab stops."""

    def without_tab_stops(self) -> str:
        marks = r"\\([$}\\])|\$\d+|\$\{\d+:((?:\\.|[^\\}])*)\}"
        stripped = re.sub(
            marks, lambda m: m[1] or re.sub(r"\\(.)", r"\1", m[2] or ""), self.snippet
        )
        return self.plain or stripped or self.label


class Suggestions:
    def __init__(self, workspace: Workspace, cursor: Cursor) -> None:
        self.workspace = workspace
        self.cursor = cursor
        self.module = cursor.item.module
        self.document = workspace.document_at(cursor.item.file)
        start, end = cursor.word
        self.query = Query(cursor.text[start : cursor.offset])
        self.rest_of_line = cursor.code[end : line_end(cursor.code, end)].strip()
        self.depends_on_query = False
        """Whether more letters could bring new names, so that the client must ask again."""
        self._symbols_in_tier = [0] * len(Tier)
        self._candidates: list[tuple[int, int, int, Callable[[], Suggestion]]] = []

    def add(self, tier: Tier, suggestion: Suggestion) -> None:
        self.add_lazily(tier, suggestion.label, lambda: suggestion)

    def add_symbol(self, tier: Tier, label: str, symbol: Symbol, use: Use) -> None:
        # With nothing typed, a tier keeps the order of adding, so later symbols are never shown.
        self._symbols_in_tier[tier] += 1
        if self.query.text or self._symbols_in_tier[tier] <= _LONGEST_WHOLE_LIST + 1:
            self.add_lazily(tier, label, partial(self.for_symbol, label, symbol, use))

    def add_lazily(self, tier: Tier, label: str, make: Callable[[], Suggestion]) -> None:
        if (rank := self.query.rank(label)) is not None:
            self._candidates.append((min(rank, 3), tier, len(self._candidates), make))

    def add_line_ender(self, tier: Tier, suggestion: Suggestion) -> None:
        """Adds a word after which the line may end. Once it is spelt out there, it adds nothing.

        Enter takes the selected suggestion, and starts a new line only if that changes nothing.
        """
        if not self.rest_of_line and self.query.rank(suggestion.label) is not None:
            self.depends_on_query = True
            if suggestion.label == self.query.text:
                suggestion = suggestion._replace(snippet="", plain="")
        self.add(tier, suggestion)

    def add_new_name(self, ignores_case: bool) -> None:
        """Offers the word itself at a line's end, unless it starts a suggestion."""
        ranks = [rank for rank, *_ in self._candidates]
        if ranks and min(ranks) > 1 + ignores_case and not self.rest_of_line:
            name = Suggestion(self.query.text, "variable", detail="a new name")
            self.add_line_ender(Tier.WANTED, name)

    def is_cut(self) -> bool:
        return len(self._candidates) > _LONGEST_WHOLE_LIST

    def best(self) -> list[Suggestion]:
        ranked = sorted(self._candidates)
        shown = ranked[:CUT_LENGTH] if self.is_cut() else ranked
        return [_whole(make()) for _, _, _, make in shown]

    def for_symbol(self, label: str, symbol: Symbol, use: Use) -> Suggestion:
        kind, detail, opener, stops = _parts_of(symbol, use)
        suggestion = Suggestion(label, kind, "", detail, documentation_of(symbol))
        if use == "name" or not opener or self.rest_of_line.startswith(opener.strip()):
            return suggestion
        closer = {"(": ")", "<": ">", " { ": " }"}[opener]
        return suggestion._replace(
            snippet=f"{label}{opener}{', '.join(stops)}{closer}", plain=label
        )


def escaped(text: str) -> str:
    """Escapes source text for use in a snippet."""
    return re.sub(r"[$\\]", r"\\\g<0>", text)


def _whole(suggestion: Suggestion) -> Suggestion:
    """Of plain text, Neovim inserts only the first word. Of a snippet it inserts all."""
    if " " in suggestion.label and not suggestion.snippet:
        return suggestion._replace(snippet=escaped(suggestion.label))
    return suggestion


def _parts_of(symbol: Symbol, use: Use) -> tuple[Kind, str, str, list[str]]:
    """A symbol's kind and detail, and the bracket and the tab stops that follow its name."""
    if isinstance(symbol, FunctionSymbol):
        signature, header = symbol.declaration.signature, function_header(symbol)
        skipped = int(use == "method")
        parameters = (signature.parameters + signature.capabilities)[skipped:]
        stops = [
            f"{'inout ' * each.is_inout}${{{number}:{each.name.text}}}"
            for number, each in enumerate(parameters, 1)
        ]
        opening = header.opening.removeprefix(symbol.full_name)
        detail = header._replace(opening=opening, entries=header.entries[skipped:]).on_one_line()
        return "method" if skipped else "function", detail, "(", stops
    if isinstance(symbol, Variant):
        fields = {name: field.type for name, field in symbol.fields.items()}
        owner = "" if symbol.owner.kind == "error" else f"{symbol.owner.name}."
        detail = record_header(owner + symbol.name, fields).on_one_line()
        return "variant", detail, " { " * bool(fields), _field_stops(list(fields))
    if isinstance(symbol, TypeSymbol):
        kind = _TYPE_KINDS.get(symbol.kind, "type")
        if use == "type":
            stops = [f"${{{n}:{each.name}}}" for n, each in enumerate(symbol.parameters, 1)]
            return kind, "", "<" * bool(stops), stops
        fields = refined_fields_of(base_of(symbol.type)) if symbol.type else {}
        detail = record_header("", fields).on_one_line()
        return kind, detail, " { " * bool(fields), _field_stops(list(fields))
    if isinstance(symbol, ConstantSymbol):
        return "constant", str(constant_type(symbol)), "", []
    if isinstance(symbol, Local | Field):
        return "variable" if isinstance(symbol, Local) else "field", str(symbol.type), "", []
    if isinstance(symbol, TypeParameter):
        return "type parameter", "", "", []
    return "module" if isinstance(symbol, ModuleSymbol) else "variable", "", "", []


def _field_stops(fields: list[str]) -> list[str]:
    return [f"{name}: ${{{number}:{name}}}" for number, name in enumerate(fields, 1)]
