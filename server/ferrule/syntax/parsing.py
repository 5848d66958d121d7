"""Parses one item, whatever state its text is in. An item is a top-level declaration.

tree-sitter parses the item's skeleton (see `skeleton.py`), and `lowering/` turns the result into
the syntax tree. Text that isn't Ferrule is first rewritten until it is: `recovery/` repairs syntax
errors, and `foreign/` translates the spellings of other languages. Each rewritten text is a layer,
through which offsets are mapped back. An item beyond repair is salvaged: only its names are kept.

For example, `const a = (1;` is lowered as `const a = (1 ) ;`. The checker sees a whole tree with
the offsets of the original text, and the user sees one error about the missing `)`.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic
from ferrule.source.limits import MAX_ITEM_TOKENS, MAX_NESTING
from ferrule.source.text import line_start
from ferrule.syntax import ast
from ferrule.syntax.grammar import parse
from ferrule.syntax.lowering.context import (
    Allowance,
    ForeignSyntax,
    LimitExceeded,
    Lowering,
    too_deeply_nested,
)
from ferrule.syntax.lowering.declarations import lower_declarations
from ferrule.syntax.recovery.salvage import header_alone, names_alone
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.source_map import Rewritten
from ferrule.syntax.walk import children, descendants

if TYPE_CHECKING:
    from ferrule.syntax.foreign.forms import ForeignForms

# Broken code that has one of these may be in a language whose lines end without `;`.
_FOREIGN_SIGN = (
    r"\b(?:fn|func|let|say|try|loop|switch|matches|for(?! +\w+ +in\b))\b"
    r"|=>|[-+*/:]=|(?:\+\+|--)\s*[\n}]"
)


class ParsedItem:
    """The tree of an item, which is whole even where the text is not."""

    def __init__(self, text: str, comments: list[tuple[int, int]]) -> None:
        self.text = text
        self.declarations: list[ast.Declaration] = []
        self.diagnostics: list[Diagnostic] = []
        self.allowances: list[Allowance] = []
        self.comments = comments
        self.is_repaired = False
        # From this offset on, the tree may not be what the author meant.
        self.trusted_until = len(text) + 1
        # Set if the text has foreign forms. The tree is then that of their rewrites: a node may be
        # made up, have no width or stand twice, and its text may not be Ferrule.
        self.foreign: ForeignForms | None = None
        # The report on the first form that the specification only plans, and the grammar lacks.
        self.planned: Diagnostic | None = None

    def source_of(self, node: ast.Node) -> str:
        return self.text[node.start : node.end]


def parse_item(text: str) -> ParsedItem:
    code, comments, lexical_errors = skeleton_of(text)
    parsed = ParsedItem(text, comments)
    try:
        _check_size(code)
        _check_brackets(code)
        _read(parsed, code)
    except LimitExceeded as error:
        parsed.diagnostics = [error.diagnostic]
        _salvage(parsed, code)
    rewritten = parsed.foreign.covered if parsed.foreign else ()
    if lexical_errors and not any(a <= lexical_errors[0].start < b for a, b in rewritten):
        # What follows an unclosed string or comment is a guess, and so are the errors in it.
        first = lexical_errors[0]
        line = line_start(text, first.start)
        parsed.diagnostics = [each for each in parsed.diagnostics if each.end < line]
        parsed.diagnostics.append(first)
        parsed.is_repaired = True
        parsed.trusted_until = min(parsed.trusted_until, line)
    return parsed


def _check_size(code: str) -> None:
    if len(code) > MAX_ITEM_TOKENS and re.match(
        rf"(?:\s*+(?:\w++|\S)){{{MAX_ITEM_TOKENS + 1}}}+", code
    ):
        start = len(code) - len(code.lstrip())
        raise LimitExceeded(start, f"this declaration has more than {MAX_ITEM_TOKENS:,} tokens")


def _read(parsed: ParsedItem, code: str) -> None:
    root = parse(code)
    try:
        if not root.has_error:
            _lower(parsed, root, parsed.text)
        elif not _read_planned_forms(parsed, code):
            _recover(parsed, code, root, is_foreign=False)
    except ForeignSyntax:
        _recover(parsed, code, root, is_foreign=True)


def _read_planned_forms(parsed: ParsedItem, code: str) -> bool:
    """Reads an item that has forms which the specification only plans. Says whether it has any."""
    from ferrule.syntax.recovery import planned_forms

    if report := planned_forms.planned_declaration(code):
        parsed.diagnostics, parsed.planned = [report], report
        _salvage(parsed, code)
        return True
    replaced, reports = planned_forms.with_stand_ins(code)
    if not reports:
        return False
    _read(parsed, replaced)
    parsed.diagnostics = planned_forms.in_place_of_stand_ins(reports, parsed.diagnostics)
    parsed.planned = min(reports, key=lambda each: each.start)
    return True


def _check_brackets(code: str) -> None:
    if len(code) <= MAX_NESTING or sum(map(code.count, "([{")) <= MAX_NESTING:
        return
    depth = -1  # The braces of the body itself don't count.
    for bracket in re.finditer(r"[(\[{}\])]", code):
        depth += 1 if bracket.group() in "([{" else -1
        if depth > MAX_NESTING:
            raise too_deeply_nested(bracket.start())


def _lower(parsed: ParsedItem, root: Node, text: str) -> None:
    context = Lowering(text)
    parsed.declarations = lower_declarations(context, root)
    parsed.diagnostics = context.diagnostics
    parsed.allowances = context.allowances


def _recover(parsed: ParsedItem, code: str, root: Node, is_foreign: bool) -> None:
    """Rewrites the text until it is Ferrule, lowers that, and maps the offsets back."""
    # These packages are slow to load, and valid code needs none of them.
    from ferrule.syntax.foreign.forms import Translation
    from ferrule.syntax.foreign.habits.reading import read_habits
    from ferrule.syntax.recovery.repair import repair

    def read_rest(text: str, code: str, root: Node) -> Translation:
        if is_foreign or re.search(_FOREIGN_SIGN, code):
            from ferrule.syntax.foreign.translation import translate

            return translate(text, code, root)
        return Translation(repair(text, code, root), [], None, False)

    repaired, reports, foreign, is_partial = read_habits(parsed.text, code, root, read_rest)
    if repaired.root is None or not repaired.root.children:
        parsed.diagnostics = reports + repaired.errors
        _salvage(parsed, code)
        return
    _lower(parsed, repaired.root, repaired.layers[-1].text)
    for layer in reversed(repaired.layers):
        _move_to_original(parsed, layer)
    first_error = min([error.start for error in repaired.errors], default=len(code) + 1)
    earlier = [each for each in parsed.diagnostics if each.end < first_error]
    if foreign is not None:
        _enclose_children(parsed)
        earlier = [each._replace(fixes=()) for each in earlier]
    parsed.diagnostics = earlier + reports + repaired.errors
    parsed.foreign = foreign
    parsed.is_repaired = bool(repaired.errors) or is_partial
    parsed.trusted_until = repaired.trusted_until


def _enclose_children(parsed: ParsedItem) -> None:
    """Widens each node to span its children, which a rewrite may have put in another order."""
    for root in parsed.declarations:
        for node in reversed(list(descendants(root))):
            if (
                isinstance(node, ast.Parenthesized)
                and parsed.text[node.start : node.start + 1] != "("
            ):
                node.start, node.end = node.inner.start, node.inner.end
            for child in children(node):
                node.start, node.end = min(node.start, child.start), max(node.end, child.end)


def _salvage(parsed: ParsedItem, code: str) -> None:
    """Keeps what other items rely on: a function's header, or else the declared names."""
    parsed.is_repaired = True
    parsed.trusted_until = 0
    parsed.allowances = []
    header = header_alone(code)
    try:
        kept = lower_declarations(Lowering(parsed.text), header) if header else []
    except (LimitExceeded, ForeignSyntax):
        kept = []
    parsed.declarations = kept or names_alone(parsed.text, code)


def _move_to_original(parsed: ParsedItem, rewritten: Rewritten) -> None:
    span = rewritten.original_span
    roots: list[ast.Node] = [*parsed.declarations, *[each.name for each in parsed.allowances]]
    for root in roots:
        for node in descendants(root):
            node.start, node.end = span(node.start, node.end)
            for name in ast.OFFSET_FIELDS.intersection(node.__slots__):
                at = getattr(node, name)
                setattr(node, name, span(0, at)[1] if name.endswith("_end") else span(at, at)[0])
    parsed.allowances = [
        Allowance(each.name, *span(each.start, each.end)) for each in parsed.allowances
    ]
    parsed.diagnostics = [rewritten.original_diagnostic(each) for each in parsed.diagnostics]
