"""Writes docs/diagnostics.md from the catalogue. A test holds the page to it."""

from pathlib import Path

from ferrule.diagnostics.catalogue import RULES

PAGE = Path(__file__).parents[1] / "docs" / "diagnostics.md"

_INTRODUCTION = """\
<!-- Written by `make docs` from server/ferrule/diagnostics/catalogue/. -->

# Diagnostics

A code is the same in the terminal, in JSON and in the editor.
`ferrule explain CODE` prints its entry.

An error stops `ferrule run` and fails `ferrule check`. A warning or a hint can be turned off for
one declaration, statement or arm with `@allow(unused_binding)`, which spells the code with `_`,
and for a project in [`ferrule.toml`](cli.md).

The codes that are `off` are the `strict` lints of [ownership](ownership.md).
"""


def page() -> str:
    rules = sorted(RULES.values())
    lines = [_INTRODUCTION, "| Code | Level | Meaning |", "| --- | --- | --- |"]
    for rule in rules:
        summary = rule.summary.replace("|", "\\|")
        lines.append(f"| [`{rule.code}`](#{rule.code}) | {rule.default_level} | {summary} |")
    for rule in rules:
        lines += ["", f"## {rule.code}", "", rule.explanation]
        lines += ["", "```ferrule", rule.example, "```"] if rule.example else []
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
