"""Recognises the forms that the specification only plans, so that they aren't called mistakes.

The grammar lacks them, as their words are ordinary names in today's programs. So they are looked
for only in an item that doesn't parse. In a body, each gets a *stand-in*: an unsupported form of
the same length that does parse, so that the code around it is still checked.

For example, `check moved file;` is read as `@x(            );`.
"""

import re

from ferrule.diagnostics.model import Diagnostic
from ferrule.syntax.lowering.context import unsupported_feature

_STATEMENT_START = r"(?:(?<=[{};])|^)\s*+"
_NAME = r"(?!(?:is|else|with|using|in|matches)\b)[^\W\d]\w*+"
_STATE = rf"(?:moved|valid)[ \t]+{_NAME}(?:\.\w+)*+"
_HINTS = "hints about moves"

# The group of each pattern is the form. In a stand-in, `%` is as many spaces as it takes.
_IN_BODIES = [
    (rf"\b((?:check|assert)[ \t]+{_STATE})", "@x(%)", _HINTS),
    (rf"\b(?:if|while)[ \t]+!?({_STATE})", "@x(%)", _HINTS),
    (rf"{_STATEMENT_START}(where[ \t]+\w+[ \t]+is[ \t]+(?:moved|valid))\s*;", "@x(%)", _HINTS),
    (rf"{_STATEMENT_START}(once[ \t]+for\b[^{{}};]*+)(?={{)", "@x%", "`once for`"),
    (r'\(\s*({\s*"[^"\n]*"\s*:[^{}]*})', "@x(%)", "map literals"),
]
_DECLARATIONS = [
    (r"\A\s*(?:pub\s+)?(role)[ \t]+\w+\s*[;{<]", "roles"),
    (r"\A\s*(?:pub\s+)?(transform|shaper)[ \t]+\w+<", "`comptime` transforms"),
    (r"\A\s*(target)[ \t]+[\w-]+\s*{", "build targets"),
    (r"\A[^{(]*\bfunction\s+\w+<[^>(]*?(\.\.\.\w+)", "variadic generics"),
    (r"\A[^{(=]*\b(?:type|function)\s+\w+<[^>(]*?\b(\w+<_>)", "higher-kinded types"),
    (r"\A[^{(]*=\s*(capsule)\s*{[^{}]*\bfinalize\s*:", "`capsule` types"),
]


def planned_declaration(code: str) -> Diagnostic | None:
    """The report on an item that is a planned form as a whole."""
    for pattern, feature in _DECLARATIONS:
        if found := re.match(pattern, code):
            return unsupported_feature(*found.span(1), feature)
    return None


def with_stand_ins(code: str) -> tuple[str, list[Diagnostic]]:
    """The skeleton with each planned form replaced, and the report on each."""
    reports = []
    for pattern, stand_in, feature in _IN_BODIES:
        pieces, copied = [], 0
        for found in re.finditer(pattern, code):
            start, end = found.span(1)
            reports.append(unsupported_feature(start, start + len(found[1].rstrip()), feature))
            padding = " " * (end - start - len(stand_in) + 1)
            pieces += [code[copied:start], stand_in.replace("%", padding)]
            copied = end
        code = "".join([*pieces, code[copied:]])
    return code, reports


def in_place_of_stand_ins(reports: list[Diagnostic], found: list[Diagnostic]) -> list[Diagnostic]:
    """What lowering found, with the report on each form instead of that on its stand-in."""
    by_start, by_end = {each.start: each for each in reports}, {each.end: each for each in reports}
    return [
        by_start.get(each.start) or by_end.get(each.end, each)
        if each.code == "unsupported-feature"
        else each
        for each in found
    ]
