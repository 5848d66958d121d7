"""Cuts a failing program down, for as long as it fails in the same way."""

import re

from ferrule.formatter.formatting import formatting_edits
from ferrule.source.edits import apply_edits
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants
from tests.support import fixture

_BLANK_LINES = re.compile(r"^ *\n", re.MULTILINE)
_REMOVABLE = ast.Declaration | ast.Statement | ast.Arm
_SIMPLE = {ast.Expression: ["0", "false", "true"], ast.Pattern: ["_"]}


def shrink(source, still_fails):
    """A smaller program of which `still_fails` is true, and to which no single cut applies."""
    tried = set()
    while True:
        before = source
        source = _sweep(source, _removals, still_fails, tried)
        if source == before:
            source = _sweep(source, _replacements, still_fails, tried)
        if source == before:
            formatted = apply_edits(source, formatting_edits(fixture(source).document, None))
            return formatted if still_fails(formatted) else source


def _sweep(source, cuts_of, still_fails, tried):
    """Goes from the end to the start, so that a use is cut before its declaration."""
    limit = len(source)
    while True:
        cuts = sorted(_cuts(source, cuts_of), key=lambda cut: (-cut[1], cut[0], len(cut[2])))
        for start, end, text in cuts:
            smaller = _BLANK_LINES.sub("", source[:start] + text + source[end:])
            if end <= limit and len(smaller) < len(source) and smaller not in tried:
                tried.add(smaller)
                if still_fails(smaller):
                    source, limit = smaller, start + len(text) + 1
                    break
        else:
            return source


def _cuts(source, cuts_of):
    for item in fixture(source).document.module.items:
        for declaration in item.parsed.declarations:
            for node in descendants(declaration):
                for start, end, text in cuts_of(node, item.parsed.source_of):
                    yield item.start + start, item.start + end, text


def _removals(node, source_of):
    is_main = isinstance(node, ast.FunctionDeclaration) and node.name.text == "main"
    if isinstance(node, _REMOVABLE) and not is_main:
        yield node.start, node.end, ""
    if isinstance(node, ast.Block) and node.value:
        yield node.value.start, node.value.end, ""
    if isinstance(node, ast.Arm) and node.guard:
        yield node.pattern.end, node.guard.end, ""


def _replacements(node, source_of):
    """An expression or a pattern gives way to a literal, or to one of its own parts."""
    for kind, simple in _SIMPLE.items():
        if isinstance(node, kind) and not isinstance(node, ast.Name):
            parts = [inner for child in children(node) for inner in [child, *children(child)]]
            texts = [source_of(each) for each in parts if isinstance(each, kind)]
            if isinstance(node, ast.Block):
                texts.append(source_of(node)[1:-1])
            for text in simple + texts:
                yield node.start, node.end, text
