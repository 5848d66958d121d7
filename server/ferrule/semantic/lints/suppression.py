"""Decides which of an item's diagnostics the user sees."""

import re

from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Diagnostic, replacement
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.names.lookup import Names
from ferrule.source.text import line_end, line_start
from ferrule.syntax.parsing import ParsedItem

# These judge a body as a whole, so a repair anywhere in it could have caused them.
_WHOLE_BODY = frozenset(
    ["missing-return", "unused-binding", "unreachable-code", "else-must-diverge", "unused-result"]
)
_SPECIFIED_LINTS = ("deprecated", "implicit_return")
"""Named by the specification: allowing them is fine, though nothing reports them."""


def report_unused_bindings(analysis: Analysis) -> None:
    advice = {diagnostic.help for diagnostic in analysis.diagnostics}
    for local in analysis.locals:
        name = local.name
        if local.is_read or local.kind not in ("const", "var") or name[:1] in "_":
            continue
        # A misspelling of it is already reported.
        if f"did you mean `{name}`?" in advice:
            continue
        before = analysis.parsed.text[max(local.start - 20, 0) : local.start]
        is_plain = before.rstrip().endswith(("const", "var")) and not local.is_assigned
        analysis.diagnostics.append(
            Diagnostic(
                "unused-binding",
                local.start,
                local.end,
                f"`{name}` is {'assigned but ' if local.is_assigned else ''}never read",
                help="remove it, or start its name with `_`",
                fixes=replacement(f"Rename to `_{name}`", local.start, local.start, "_")
                if is_plain
                else (),
            )
        )


def sift(analysis: Analysis) -> None:
    """Adds the parser's diagnostics, and drops those that are allowed or that follow from one."""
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
        for each in parsed.diagnostics + found
        if not _is_allowed(parsed, each)
    }
    analysis.diagnostics[:] = sorted(kept.values(), key=lambda each: each.start)


def _independent_of_repairs(parsed: ParsedItem, found: list[Diagnostic]) -> list[Diagnostic]:
    text = parsed.text
    broken_lines = [
        (line_start(text, error.start), line_end(text, error.end))
        for error in parsed.diagnostics
        if error.code == "syntax-error"
    ]
    # A broken line may have been meant to declare any name on it.
    words = {word for start, end in broken_lines for word in re.findall(r"\w+", text[start:end])}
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
    spelling = diagnostic.code.replace("-", "_")
    return any(
        name.text == spelling and start <= diagnostic.start < end
        for name, start, end in parsed.allowances
    )


def _check_allowances(analysis: Analysis) -> None:
    names = Names(analysis)
    lints = [code.replace("-", "_") for code, rule in RULES.items() if rule.severity != "error"]
    for name, _, _ in analysis.parsed.allowances:
        if name.text.replace("_", "-") in RULES and name.text not in lints:
            names.error("unknown-lint", name, f"`{name.text}` is an error, which can't be allowed")
        elif name.text not in lints and name.text not in _SPECIFIED_LINTS:
            names.unknown("unknown-lint", name, f"there is no warning `{name.text}`", lints)
