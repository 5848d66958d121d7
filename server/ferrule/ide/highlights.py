"""What belongs with the word at the cursor: a name's uses, a function's exits, a loop's jumps."""

from functools import cache
from typing import Literal, NamedTuple

from ferrule.ide.cursor import Cursor, word_at
from ferrule.ide.occurrences import is_in_source, modified_at, occurrence_at, target_of
from ferrule.ide.references import items_mentioning, references_in, spellings_of
from ferrule.project.document import analyse
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Field,
    FunctionSymbol,
    Local,
    Module,
    Symbol,
    TypeSymbol,
)
from ferrule.semantic.model.types import NEVER
from ferrule.syntax import ast
from ferrule.syntax.walk import children

_FUNCTIONS = (ast.FunctionDeclaration, ast.Closure, ast.TestDeclaration)
_LOOPS = (ast.While, ast.For)


class Highlight(NamedTuple):
    """Its span counts from the start of the file."""

    start: int
    end: int
    kind: Literal["text", "read", "write"]


def highlights(cursor: Cursor) -> list[Highlight]:
    occurrence = occurrence_at(cursor)
    if occurrence is None or (target := occurrence.target) is None:
        base = cursor.item.start
        spans = sorted(set(_related_keywords(cursor)))
        return [Highlight(base + start, base + end, "text") for start, end in spans]
    if isinstance(target, TypeSymbol | FunctionSymbol | ConstantSymbol):
        return _mentions(cursor.item.module, target)
    found, modified = [], cache(modified_at)
    for item, (name, _, role, parent, _) in references_in(cursor.item.module, target):
        start, end = item.start + name.start, item.start + name.end
        is_set = isinstance(target, Field) and isinstance(parent, ast.FieldInitializer)
        is_bound = role == "declaration" and isinstance(target, Local)
        if is_set or is_bound or name.start in modified(analyse(item)):
            found.append(Highlight(start, end, "write"))
        else:
            found.append(Highlight(start, end, "text" if role == "declaration" else "read"))
    return found


def _mentions(module: Module, symbol: Symbol) -> list[Highlight]:
    """A fast path for symbols that are never written to. A type may be named in every item."""
    spans = {
        (item.start + name.start, item.start + name.end)
        for item in items_mentioning(module, spellings_of(module, symbol))
        for name, found in analyse(item).definitions.items()
        if found.name == symbol.name
        and target_of(found) is symbol
        and is_in_source(item.parsed, name)
    }
    declared = symbol.item.start + symbol.start if symbol.item.module is module else -1
    return [
        Highlight(start, end, "text" if start == declared else "read")
        for start, end in sorted(spans)
    ]


def _related_keywords(cursor: Cursor) -> list[tuple[int, int]]:
    start, end = cursor.word
    word, code = cursor.code[start:end], cursor.code
    if word in ("function", "return", "check", "ensure", "map_error"):
        function = next((n for n in reversed(cursor.path) if isinstance(n, _FUNCTIONS)), None)
        if function is None or function.body is None:
            return []
        keyword = code.find("function", function.start, function.body.start)
        return [word_at(code, max(keyword, function.start)), *_exits(cursor, function.body)]
    if word in ("while", "for", "break", "continue"):
        loop = next((n for n in reversed(cursor.path) if isinstance(n, _LOOPS + _FUNCTIONS)), None)
        if not isinstance(loop, _LOOPS):
            return []
        inside = _inside(loop, _LOOPS + _FUNCTIONS)
        jumps = [node for node in inside if isinstance(node, ast.Break | ast.Continue)]
        return [word_at(code, node.start) for node in (loop, *jumps)]
    return []


def _exits(cursor: Cursor, body: ast.Block) -> list[tuple[int, int]]:
    analysis = cursor.analysis
    spans = []
    for node in _inside(body, _FUNCTIONS):
        if isinstance(node, ast.Return | ast.Check | ast.Ensure) or node in analysis.propagating:
            spans.append(word_at(cursor.code, node.start))
        elif isinstance(node, ast.Call) and analysis.types.get(node) is NEVER:
            spans.append((node.callee.start, node.callee.end))
    tails: list[ast.Expression | None] = [body]
    for tail in tails:
        if isinstance(tail, ast.Block):
            tails.append(tail.value)
        elif isinstance(tail, ast.Match):
            tails += [arm.body for arm in tail.arms]
        elif isinstance(tail, ast.If) and tail.otherwise:
            tails += [
                (each if isinstance(each, ast.ConditionBranch) else each.arm).body
                for each in tail.branches
            ]
            tails.append(tail.otherwise)
        elif (
            tail and not isinstance(tail, (ast.If, *_LOOPS)) and analysis.type_of(tail) is not NEVER
        ):
            spans = [span for span in spans if not tail.start <= span[0] < tail.end]
            spans.append((tail.start, tail.end))
    return [span for span in spans if span[0] < span[1]]


def _inside(root: ast.Node, boundaries: tuple[type[ast.Node], ...]) -> list[ast.Node]:
    """The nodes under `root`, without descending into those of the kinds in `boundaries`."""
    nodes = children(root)
    for node in nodes:
        if not isinstance(node, boundaries):
            nodes += children(node)
    return nodes
