"""The repairs to try where parsing fails, likeliest first."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ferrule.diagnostics.wording import closest
from ferrule.source.text import indentation_at, line_end, line_start
from ferrule.syntax.recovery.first_failure import Failure, Probe
from ferrule.syntax.skeleton import STRAY

HOLE = "\0"
"""Stands for a missing name, expression, type or pattern."""

_TOKEN = re.compile(
    r"""\s*("[^"]*"|'[^'\n]*'|\w+|->|=>|\.\.=?|::|[<>=!]=|&&|\|\||\+\+|<<|>>|\S|)"""
)
_KEYWORDS = (
    *("function", "return", "const", "match", "while", "where", "else", "type", "error"),
    *("domain", "import", "package", "effects", "defer", "ensure", "check", "inout", "test"),
)
# Where a subject, a condition or a result type is left out, the body is mistaken for it.
_HEADLESS = re.compile(r"(?:\b(?:match|if|while|in)|\)\s*->)(?=\s*\{)")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_SINGLE_TOKENS = [";", ",", ")", "]", "}", HOLE, "->", "=", ":", "{", ">", "in", "(", "else"]
_HALF_TYPED = [
    [HOLE, ";"],
    ["->", HOLE, ";"],
    [HOLE, "->", HOLE, ";"],
    ["=", HOLE, ";"],
    [HOLE, "=", HOLE, ";"],
    ["{", "}"],
    [HOLE, "{", "}"],
    [":", HOLE],
    ["in", HOLE, "{", "}"],
    ["(", ")", "{", "}"],
    ["[", "]"],
    ["else", HOLE, ";"],
]


class Repair(NamedTuple):
    """Blanks `start` to `end`, and inserts `tokens` at `start`."""

    kind: Literal["insert", "close-block", "replace", "delete", "skip"]
    start: int
    end: int
    tokens: list[str]
    is_convincing: bool = False
    """Whether the parser got a long way after it."""


def token_after(code: str, position: int) -> tuple[int, int]:
    found = _TOKEN.match(code, position)
    return found.span(1) if found else (position, position)


def token_before(code: str, position: int) -> tuple[int, int]:
    tokens = _TOKEN.finditer(code, max(line_start(code, position), position - 200), position)
    return next(reversed([token.span(1) for token in tokens if token[1]]), (position, position))


def open_brackets(code: str, position: int) -> list[int]:
    """Where the brackets that are still open at `position` stand, outermost first."""
    stack: list[int] = []
    for bracket in re.compile(r"[(\[{}\])]").finditer(code, 0, position):
        if bracket.group() in _CLOSERS:
            stack.append(bracket.start())
        elif stack:
            stack.pop()
    return stack


def small_repairs(code: str, failure: Failure, probe: Probe) -> Iterator[Repair]:
    position = failure.position
    start, end = token_after(code, position)
    if code[start:end] == STRAY:
        yield Repair("delete", start, end, [])
    for headless in _HEADLESS.finditer(code, max(position - 300, 0), end):
        yield Repair("insert", headless.end(), headless.end(), [HOLE])
    yield from _keyword_repairs(code, position)
    yield from _brace_repairs(code, start)
    if (unfinished := _unfinished_line_before(code, position)) is not None:
        cut_short = probe.first_failure(code[:unfinished] + STRAY, unfinished, unfinished + 2)
        yield from _insert_repairs(code, cut_short) if cut_short else ()
    yield from _insert_repairs(code, failure)
    if end > start:
        yield Repair("delete", start, end, [])
        for token in _SINGLE_TOKENS:
            if _is_expected(token, failure):
                yield Repair("replace", start, end, [token])
    if position > 0:
        yield Repair("delete", *token_before(code, position), [])


def large_repairs(code: str, failure: Failure) -> Iterator[Repair]:
    """Gives up on the rest of the line, the line, or the block that the line opens."""
    start, _ = token_after(code, failure.position)
    end = line_end(code, start)
    for tokens in [[], *_insertions(code, start)]:
        yield Repair("skip", start, end, tokens)
    for first in dict.fromkeys([line_start(code, start), line_start(code, failure.position)]):
        yield Repair("skip", first, end_of_indented(code, first), [])
        yield Repair("skip", first, end, [])
    for opener in reversed(open_brackets(code, start)[-3:]):
        if (closer := _closer_of(code, opener)) is not None and closer >= start:
            yield Repair("skip", opener + 1, closer, [])


def _insert_repairs(code: str, failure: Failure) -> Iterator[Repair]:
    for tokens in _insertions(code, failure.position):
        if _is_expected(tokens[0], failure):
            yield Repair("insert", failure.position, failure.position, tokens)


def _is_expected(token: str, failure: Failure) -> bool:
    return ("identifier" if token == HOLE else token) in failure.expected


def _keyword_repairs(code: str, position: int) -> Iterator[Repair]:
    """A misspelt keyword is a name, so parsing may fail only at the word after it."""
    for start, end in (token_before(code, position), token_after(code, position)):
        word = code[start:end]
        if len(word) > 3 and word not in _KEYWORDS and (keyword := closest(word, _KEYWORDS)):
            yield Repair("replace", start, end, [keyword])


def _insertions(code: str, position: int) -> Iterator[list[str]]:
    closers = []
    for opener in reversed(open_brackets(code, position)):
        if code[opener] == "{" and "\n" in code[opener:position]:
            break
        closers.append(_CLOSERS[code[opener]])
    is_in_list = closers[:1] in ([")"], ["]"])
    yield from ([token] for token in dict.fromkeys([","] * is_in_list + _SINGLE_TOKENS))
    if closers:
        for ending in ([";"], [], ["->", HOLE, ";"], ["{", "}"]):
            yield [*closers, *ending]
            yield [HOLE, *closers, *ending]
    yield from _HALF_TYPED


def _unfinished_line_before(code: str, position: int) -> int | None:
    """The end of the previous line, if that is half-typed and ran on into this one."""
    first = line_start(code, position)
    before = code[:first].rstrip()
    last_line = before[line_start(code, len(before)) :]
    leaves_open = bool(open_brackets(last_line, len(last_line)))
    if not before or before[-1] in ";{}" or (before[-1] == "," and not leaves_open):
        return None
    is_continuation = len(indentation_at(code, first)) > len(indentation_at(code, len(before)))
    return None if is_continuation else len(before)


def _brace_repairs(code: str, failed_at: int) -> Iterator[Repair]:
    """A missing or extra brace fails far from its place, which the indentation gives away."""
    unclosed = code.count("{") - code.count("}")
    if not unclosed:
        return
    stack: list[int] = []
    for brace in re.finditer(r"[{}]", code):
        at = brace.start()
        if brace.group() == "{":
            stack.append(at)
        elif stack and not code[line_start(code, at) : at].strip():
            depth = len(indentation_at(code, at)) - len(indentation_at(code, stack[-1]))
            if unclosed > 0 and depth < 0:
                break
            if unclosed < 0 and depth > 0 and at <= failed_at:
                yield Repair("delete", at, at + 1, [])
                return
            stack.pop()
        elif stack:
            stack.pop()
    if unclosed > 0 and stack and (end := end_of_indented(code, stack[-1], False)) <= failed_at:
        yield Repair("close-block", end, end, ["}"])


def end_of_indented(code: str, position: int, with_closer: bool = True) -> int:
    """The end of the line at `position` and of the lines indented under it."""
    margin = len(indentation_at(code, position))
    deeper = re.compile(rf"[^\n]*(?:\s*\n[ \t]{{{margin + 1},}}\S[^\n]*)*+").match(code, position)
    end = position + len(deeper.group().rstrip()) if deeper else position
    closer = re.compile(rf"\s*\n[ \t]{{{margin}}}[}})\]];?").match(code, end)
    return closer.end() if closer and with_closer else end


def _closer_of(code: str, opener: int) -> int | None:
    depth = 0
    pair = re.escape(code[opener] + _CLOSERS[code[opener]])
    for bracket in re.compile(f"[{pair}]").finditer(code, opener):
        depth += 1 if bracket.group() == code[opener] else -1
        if depth == 0:
            return bracket.start()
    return None
