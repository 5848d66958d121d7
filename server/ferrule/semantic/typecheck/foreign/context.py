"""What the fix of a foreign form needs to know about the code around it."""

from functools import lru_cache

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.symbols import TypeSymbol
from ferrule.semantic.model.types import (
    HOLDS_HOLE,
    HOLDS_UNKNOWN,
    FunctionType,
    Printer,
    RangeType,
    Type,
)
from ferrule.semantic.names.lookup import Names
from ferrule.syntax import ast
from ferrule.syntax.foreign.writer import Change, Writer
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.walk import path_to

_TRANSPARENT = (ast.Binary, ast.Unary, ast.FieldAccess, ast.Range, ast.Check, ast.Ok, ast.Err)


def reported_at(analysis: Analysis, start: int | None, end: int) -> Diagnostic | None:
    """The parser's report of a form. Reporting it again with a fix replaces it."""
    for each in analysis.parsed.diagnostics:
        if each.code == "foreign-syntax" and each.end == end and start in (None, each.start):
            return each
    return None


def safe_fix(analysis: Analysis, title: str, changes: list[Change]) -> tuple[Fix, ...]:
    return (Fix(title, writer_of(analysis.parsed.text).edits(changes), "safe", True),)


@lru_cache(maxsize=1)
def writer_of(text: str) -> Writer:
    return Writer(text, skeleton_of(text).code)


def ancestors(analysis: Analysis, node: ast.Node, inside: int) -> list[ast.Node]:
    """The nodes around `node`, innermost first. `inside` is an offset within it, not at an end."""
    for declaration in analysis.parsed.declarations:
        path = path_to(declaration, inside)
        if node in path:
            return path[: path.index(node)][::-1]
    return []


def is_head(node: ast.Node, outer: list[ast.Node]) -> bool:
    """Whether a `{` in `node` would open the body of an `if`, a loop or a `match`."""
    for parent in outer:
        is_leading = isinstance(parent, ast.Call | ast.Index) and parent.start == node.start
        if not is_leading and not isinstance(parent, _TRANSPARENT):
            heads = (ast.ConditionBranch, ast.MatchBranch, ast.Match, ast.For)
            return isinstance(parent, heads)
        node = parent
    return False


def spelling(names: Names, type: Type) -> str:
    """The type as it can be written here, or "" if it can't."""
    printer = Printer()
    text = printer.print(type)
    if type.contents & (HOLDS_UNKNOWN | HOLDS_HOLE) or printer.is_cut_short:
        return ""
    pending = [type]
    while pending:
        part = pending.pop()
        pending += part.parts
        symbols: list[TypeSymbol] = []
        if isinstance(part, ErrorSet):
            symbols = [part.symbol] if part.symbol else [each.owner for each in part.variants]
            if not part.symbol and any(symbol.kind != "error" for symbol in symbols):
                return ""
        elif isinstance(part, NamedType):
            symbols = [part.symbol]
        if isinstance(part, RangeType) or any(names.find_type(s.name) is not s for s in symbols):
            return ""
    return text


def result_spelling(names: Names, type: Type) -> str:
    """The type as it is written after `->`, where a `Result` becomes an error clause."""
    text = spelling(names, type)
    parts = result_parts(type)
    if text and parts and isinstance(parts[1], ErrorSet):
        value = f"({parts[0]})" if isinstance(parts[0], FunctionType) else parts[0]
        return f"{value} error {parts[1]}"
    return f"({text})" if text and isinstance(type, FunctionType) else text
