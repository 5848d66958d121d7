"""The stretches of an item that an editor may fold. They come from its text, broken or not."""

import re
from typing import Literal, NamedTuple

from ferrule.semantic.model.symbols import Module
from ferrule.source.text import LINE_BREAK, line_start
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.skeleton import skeleton_of

_BRACKET = re.compile(r"[(\[{}\])]")
_OPENER_OF = {")": "(", "]": "[", "}": "{"}
_REGION = re.compile(r"//\s*#?(end)?region\b")


class Fold(NamedTuple):
    """The text that folding hides, which spans lines."""

    start: int
    end: int
    kind: Literal["code", "comment", "imports", "region"]
    keeps_last_line: bool = False
    """Whether code that should stay in sight, such as `} else {`, follows on the last line."""


def item_folds(parsed: ParsedItem) -> list[Fold]:
    text, code = parsed.text, skeleton_of(parsed.text).code
    folds = [Fold(opener + 1, closer, "code", True) for opener, closer in bracket_pairs(code)]
    for node in parsed.declarations:
        union = node.definition if isinstance(node, ast.TypeDeclaration) else None
        if isinstance(union, ast.UnionType):
            folds.append(Fold(code.rfind("=", 0, union.start) + 1, union.end, "code"))
    folds += _comment_runs(parsed)
    return sorted(fold for fold in folds if LINE_BREAK.search(text, fold.start, fold.end))


def file_folds(module: Module, text: str) -> list[Fold]:
    """What spans items: runs of imports, and `// region` to `// endregion`."""
    folds: list[Fold] = []
    previous_end = -1
    for item, node in module.imports:
        start, end = item.start + node.start, item.start + node.end
        if item.start <= previous_end:
            start = folds.pop().start
        folds.append(Fold(start, end, "imports"))
        previous_end = item.end
    opened = []
    for item in module.items if "region" in text else ():
        for start, end in item.parsed.comments:
            mark = _REGION.match(item.parsed.text, start)
            if mark and not mark[1]:
                opened.append(item.start + end)
            elif mark and opened:
                folds.append(Fold(opened.pop(), item.start + end, "region"))
    return [fold for fold in folds if LINE_BREAK.search(text, fold.start, fold.end)]


def bracket_pairs(code: str) -> list[tuple[int, int]]:
    """The offsets of each bracket and its partner in a skeleton, inner pairs first."""
    pairs = []
    opened: list[int] = []
    for bracket in _BRACKET.finditer(code):
        opener = _OPENER_OF.get(bracket.group())
        if opener is None:
            opened.append(bracket.start())
            continue
        while opener == "{" and opened and code[opened[-1]] != "{":
            opened.pop()
        if opened and code[opened[-1]] == opener:
            pairs.append((opened.pop(), bracket.start()))
    return pairs


def _comment_runs(parsed: ParsedItem) -> list[Fold]:
    text = parsed.text
    runs: list[Fold] = []
    for start, end in parsed.comments:
        first = line_start(text, start)
        is_trailing = text.startswith("//", start) and text[first:start].strip()
        if is_trailing or _REGION.match(text, start):
            continue
        if runs and LINE_BREAK.fullmatch(text, runs[-1].end, first):
            start = runs.pop().start
        runs.append(Fold(start, end, "comment"))
    return runs
