"""Parses one item's text, whatever state it is in."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic
from ferrule.source.edits import Edit
from ferrule.source.limits import MAX_ITEM_TOKENS, MAX_NESTING
from ferrule.source.text import line_start
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import (
    Allowance,
    ForeignSyntax,
    LimitExceeded,
    Lowering,
    too_deeply_nested,
)
from ferrule.syntax.lowering.declarations import lower_declarations
from ferrule.syntax.parser import parse
from ferrule.syntax.rewritten import Rewritten
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.walk import children, descendants

if TYPE_CHECKING:
    from ferrule.syntax.foreign.forms import Habits

# Broken code with none of these is in no foreign form that may end its lines without `;`.
_FOREIGN_SIGN = (
    r"\b(?:fn|func|let|say|try|loop|switch|matches|for(?! +\w+ +in\b))\b"
    r"|=>|[-+*/:]=|(?:\+\+|--)\s*[\n}]"
)


class ParsedItem:
    """The tree of an item, which is whole even where the text is not."""

    __slots__ = (
        "text",
        "declarations",
        "diagnostics",
        "allowances",
        "comments",
        "is_repaired",
        "trusted_until",
        "foreign",
    )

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
        self.foreign: Habits | None = None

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
    if lexical_errors:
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
        elif re.search(_FOREIGN_SIGN, code):
            _translate(parsed, code, root)
        else:
            _recover(parsed, code, root)
    except ForeignSyntax:
        _translate(parsed, code, root)


def _check_brackets(code: str) -> None:
    if len(code) <= MAX_NESTING or sum(map(code.count, "([{")) <= MAX_NESTING:
        return
    depth = -1  # A body's own braces are no nesting.
    for bracket in re.finditer(r"[(\[{}\])]", code):
        depth += 1 if bracket.group() in "([{" else -1
        if depth > MAX_NESTING:
            raise too_deeply_nested(bracket.start())


def _lower(parsed: ParsedItem, root: Node, text: str) -> None:
    context = Lowering(text)
    parsed.declarations = lower_declarations(context, root)
    parsed.diagnostics = context.diagnostics
    parsed.allowances = context.allowances


def _recover(parsed: ParsedItem, code: str, root: Node) -> None:
    from ferrule.syntax.recovery.repair import repair

    repaired = repair(parsed.text, code, root)
    if repaired.root is None or not repaired.root.children:
        parsed.diagnostics = repaired.errors
        _salvage(parsed, code)
        return
    _lower(parsed, repaired.root, repaired.rewritten.text)
    _move_to_original(parsed, repaired.rewritten)
    first_error = min(error.start for error in repaired.errors)
    earlier = [each for each in parsed.diagnostics if each.end < first_error]
    parsed.diagnostics = earlier + repaired.errors
    parsed.is_repaired = True
    parsed.trusted_until = repaired.trusted_until


def _translate(parsed: ParsedItem, code: str, root: Node) -> None:
    from ferrule.syntax.foreign.translation import translate

    found = translate(parsed.text, code, parses=not root.has_error)
    if found.root is None or not found.root.children:
        parsed.diagnostics = found.reports + found.errors
        _salvage(parsed, code)
        return
    _lower(parsed, found.root, found.layers[-1].text)
    for layer in reversed(found.layers):
        _move_to_original(parsed, layer)
    first_error = min([error.start for error in found.errors], default=len(code) + 1)
    earlier = [each for each in parsed.diagnostics if each.end < first_error]
    if found.habits is not None:
        _enclose_children(parsed)
        earlier = [each._replace(fixes=()) for each in earlier]
    parsed.diagnostics = earlier + found.reports + found.errors
    parsed.foreign = found.habits
    parsed.is_repaired = bool(found.errors) or found.is_partial
    parsed.trusted_until = found.trusted_until


def _enclose_children(parsed: ParsedItem) -> None:
    """Where a rewrite moved code, a node's ends no longer say where its parts are."""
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
    from ferrule.syntax.recovery.salvage import header_alone, names_alone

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
            if isinstance(node, ast.Call):
                node.arguments_start = span(node.arguments_start, node.arguments_start)[0]
            elif isinstance(node, ast.Match):
                node.arms_start = span(node.arms_start, node.arms_start)[0]
            elif isinstance(node, ast.Signature):
                node.parameters_end = span(0, node.parameters_end)[1]
    parsed.allowances = [
        Allowance(each.name, *span(each.start, each.end)) for each in parsed.allowances
    ]
    for index, diagnostic in enumerate(parsed.diagnostics):
        start, end = span(diagnostic.start, diagnostic.end)
        fixes = tuple(
            fix._replace(edits=tuple(Edit(*span(e.start, e.end), e.text) for e in fix.edits))
            for fix in diagnostic.fixes
        )
        parsed.diagnostics[index] = diagnostic._replace(start=start, end=end, fixes=fixes)
