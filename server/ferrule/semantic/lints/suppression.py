"""Decides which of an item's diagnostics the user sees."""

import re

from ferrule.diagnostics.catalogue import RULES, STRICT
from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.names.lookup import Names
from ferrule.source.text import line_end, line_start
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.skeleton import skeleton_of

# These judge a body as a whole, so a repair anywhere in it could have caused them.
_WHOLE_BODY = frozenset(
    ["missing-return", "unused-binding", "unreachable-code", "else-must-diverge", "unused-result"]
)
_SPECIFIED_LINTS = ("deprecated", "implicit_return")
"""The specification names these lints, so `@allow` accepts them, though nothing reports them."""


def suppress(analysis: Analysis) -> None:
    """Adds the parser's diagnostics, and drops what `@allow` names or a syntax error caused."""
    parsed = analysis.parsed
    if parsed.allowances:
        _check_allowances(analysis)
    found = analysis.diagnostics
    if not found and not parsed.diagnostics:
        return
    if parsed.is_repaired:
        found = _independent_of_repairs(parsed, found)
    kept = {
        (each.start, each.end, each.code, each.message): each
        for each in without_allowed(parsed, parsed.diagnostics + found)
    }
    analysis.diagnostics[:] = sorted(kept.values(), key=lambda each: each.start)


def without_allowed(parsed: ParsedItem, found: list[Diagnostic]) -> list[Diagnostic]:
    return [each for each in found if not _is_allowed(parsed, each)]


def _independent_of_repairs(parsed: ParsedItem, found: list[Diagnostic]) -> list[Diagnostic]:
    text, code = parsed.text, skeleton_of(parsed.text).code
    broken_lines = [
        (line_start(text, error.start), line_end(text, error.end))
        for error in parsed.diagnostics
        if error.code == "syntax-error"
    ]
    # A broken line may have been meant to declare any name on it.
    words = {word for start, end in broken_lines for word in re.findall(r"\w+", code[start:end])}
    return [
        each
        for each in found
        if each.end <= parsed.trusted_until
        and each.code not in _WHOLE_BODY
        and not (each.code == "unknown-name" and text[each.start : each.end] in words)
        and not any(start <= each.end and each.start <= end for start, end in broken_lines)
    ]


def _is_allowed(parsed: ParsedItem, diagnostic: Diagnostic) -> bool:
    if not parsed.allowances or RULES[diagnostic.code].severity == "error":
        return False
    spellings = [diagnostic.code.replace("-", "_")]
    spellings += [STRICT] if RULES[diagnostic.code].is_strict else []
    return any(
        name.text in spellings and start <= diagnostic.start < end
        for name, start, end in parsed.allowances
    )


def _check_allowances(analysis: Analysis) -> None:
    names = Names(analysis)
    lints = [code.replace("-", "_") for code, rule in RULES.items() if rule.severity != "error"]
    lints.append(STRICT)
    for name, _, _ in analysis.parsed.allowances:
        if name.text.replace("_", "-") in RULES and name.text not in lints:
            names.error("unknown-lint", name, f"`{name.text}` is an error, which can't be allowed")
        elif name.text not in lints and name.text not in _SPECIFIED_LINTS:
            names.unknown("unknown-lint", name, f"there is no warning `{name.text}`", lints)
