"""Finds a `{name}` in the text of `format`, which fills in only `{}`."""

import re

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.symbols import ConstantSymbol
from ferrule.semantic.typecheck.checker import Checker
from ferrule.source.edits import Edit
from ferrule.syntax import ast

_SLOT = r"\{(\w*)\}"
_SLOT_OR_ESCAPE = rf"\\u\{{\w*\}}|\\.|{_SLOT}"


def report_named_placeholders(
    checker: Checker, text: ast.StringLiteral, values: list[ast.Expression]
) -> None:
    """There is one of the `values` for each `{}`."""
    slots = re.findall(_SLOT, text.value)
    names = [name for name in dict.fromkeys(slots) if name and _is_in_scope(checker, name)]
    if not names:
        return
    source = checker.analysis.parsed.source_of(text)
    written = [found for found in re.finditer(_SLOT_OR_ESCAPE, source) if found[1] is not None]
    is_plain = [found[1] for found in written] == slots  # An escape may spell a brace.
    fix = Fix("Pass the values as arguments", _edits(text, written, names, values))
    checker.report(
        Diagnostic(
            "unused-placeholder",
            text.start,
            text.end,
            f"`format` prints {listing([f'{{{name}}}' for name in names])} as written",
            help=f"write `{{}}`, and pass {listing(names)} after the text",
            fixes=(fix,) if is_plain else (),
        )
    )


def _is_in_scope(checker: Checker, name: str) -> bool:
    return name in checker.scope or isinstance(checker.find_value(name), ConstantSymbol)


def _edits(
    text: ast.StringLiteral,
    slots: list[re.Match[str]],
    names: list[str],
    values: list[ast.Expression],
) -> tuple[Edit, ...]:
    edits, added = [], dict[int, str]()
    left, end = iter(values), text.end
    for slot in slots:
        if not slot[1]:
            end = next(left, text).end
        elif slot[1] in names:
            edits.append(Edit(text.start + slot.start(1), text.start + slot.end(1), ""))
            added[end] = added.get(end, "") + f", {slot[1]}"
    return (*edits, *[Edit(at, at, arguments) for at, arguments in added.items()])
