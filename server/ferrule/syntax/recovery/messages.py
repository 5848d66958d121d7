"""Writes the message of a syntax error, from the repair that mended it."""

import unicodedata
from typing import NamedTuple

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Related, replacement
from ferrule.diagnostics.wording import listing
from ferrule.source.printable import printable, shortened
from ferrule.source.text import line_end, line_start
from ferrule.syntax.recovery.candidates import (
    HOLE,
    Repair,
    open_brackets,
    token_after,
    token_before,
)
from ferrule.syntax.skeleton import STRAY
from ferrule.syntax.source_map import Rewritten

_CURLY_QUOTES = {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'"}
_PURPOSES = {
    (";", "match_arm"): "after this arm",
    (";", "expression_statement"): "after this statement",
    (";", "defer_statement"): "after this statement",
    (";", "import_declaration"): "after this import",
    (",", "arguments"): "between arguments",
    (",", "parameters"): "between parameters",
    (",", "record_type"): "between fields",
    (",", "record_pattern"): "between fields",
    (",", "field_initializers"): "between fields",
    (",", "array_literal"): "between elements",
    (",", "array_pattern"): "between elements",
    ("->", "match_arm"): "and the arm's body after this pattern",
    ("->", "return_type"): "before the result type",
    (":", "parameter"): "and a type after this parameter",
    (":", "field_declaration"): "and a type after this field",
    ("=", "const_statement"): "and a value",
    ("=", "const_declaration"): "and a value",
    ("=", "var_statement"): "and a value",
    ("{", "block"): "to open the body",
    ("{", "match_arms"): "to open the arms",
}


# For each token, those that are often typed in its place.
_CONFUSED_WITH = {
    ";": (",", ":", "."),
    ",": (";", "."),
    ":": ("=", ";", "->", "::"),
    "=": (":", "==", "=>"),
    "->": ("=>", ":", "=", "-", ">"),
    "in": (":", "=", "of", "on"),
    **dict.fromkeys(")]}>", (")", "]", "}", ">")),
    **dict.fromkeys("({", ("(", "[", "{")),
}


class Mistake(NamedTuple):
    """A failure and its repair, in the offsets of the original text."""

    position: int
    expected: frozenset[str]
    repair: Repair | None

    @property
    def is_understood(self) -> bool:
        """Whether a later failure is a mistake of its own, rather than caused by this one."""
        repair = self.repair
        if repair is None or repair.kind == "skip":
            return False
        return repair.is_convincing or (repair.kind == "insert" and repair.tokens == [";"])

    def is_unambiguous(self, body_start: int) -> bool:
        """Whether the repair leaves no doubt about the code around it."""
        repair = self.repair
        if repair is None or repair.kind != "insert" or not self.is_understood:
            return False
        if repair.start < body_start:
            return repair.tokens in ([";"], [","])
        return "{" not in repair.tokens and "}" not in repair.tokens

    @property
    def doubt_from(self) -> int:
        return min(self.position, self.repair.start) if self.repair else 0


def describe(
    mistakes: list[Mistake], text: str, code: str, root: Node | None, rewritten: Rewritten
) -> list[Diagnostic]:
    """Gives at most one error for each line, and none after a failure that isn't understood."""
    errors: list[Diagnostic] = []
    quiet_until = -1
    for mistake in mistakes:
        if mistake.position > quiet_until:
            errors.append(_error(mistake, text, code, root, rewritten))
        quiet_until = max(quiet_until, line_end(code, max(mistake.position, errors[-1].start)))
        if not mistake.is_understood:
            break
    return errors


def _error(
    mistake: Mistake, text: str, code: str, root: Node | None, rewritten: Rewritten
) -> Diagnostic:
    repair = mistake.repair
    start, end = token_after(code, mistake.position)
    if STRAY in code[start:end]:
        return _stray_character(text, start)
    inserted = _inserted_node(root, rewritten, repair.start) if repair else None
    if repair is None or _is_far_fetched(repair, code, inserted):
        return _unexpected(mistake, text, code)
    if repair.kind == "delete":
        token, expected = shortened(text[repair.start : repair.end]), _expected(mistake.expected)
        return Diagnostic(
            "syntax-error",
            repair.start,
            repair.end,
            f"expected {expected}, found `{token}`"
            if expected and repair.start == start and token != "}"
            else f"unexpected `{token}`",
            label="this closes nothing" if token == "}" else "",
            fixes=replacement(f"Remove `{token}`", repair.start, repair.end, ""),
        )
    token = repair.tokens[0]
    if token == HOLE:
        start, end = token_after(code, repair.start)
        if start == end or "\n" in code[repair.start : start]:
            start, end = token_before(code, repair.start)
            context = f" after `{shortened(text[start:end])}`"
        else:
            context = f", {_found(text, start, end)}"
        return Diagnostic("syntax-error", start, end, f"expected {_role(inserted)}{context}")
    if repair.kind == "replace":
        start, end = repair.start, repair.end
        return Diagnostic(
            "syntax-error",
            start,
            end,
            f"expected `{token}`, {_found(text, start, end)}",
            fixes=replacement(f"Replace with `{token}`", start, end, token),
        )
    return _missing_token(repair, code, inserted)


def _is_far_fetched(repair: Repair, code: str, inserted: Node | None) -> bool:
    """Whether the repair only happens to get the parser further, and so must not be named."""
    if repair.kind == "skip":
        return True
    if repair.kind == "delete" or repair.tokens[0] == HOLE:
        return False
    token, following = repair.tokens[0], token_after(code, repair.start)
    if repair.kind == "replace":
        confused = _CONFUSED_WITH.get(token)
        return confused is not None and code[repair.start : repair.end] not in confused
    if following[0] == following[1] or "\n" in code[repair.start : following[0]]:
        return False  # The line is unfinished.
    parent = inserted.parent.type if inserted and inserted.parent else ""
    is_usual = token in (";", ",", ")", "]", "}", ">", "in") or (token, parent) in _PURPOSES
    return not is_usual or not (repair.is_convincing or repair.tokens == [";"])


def _unexpected(mistake: Mistake, text: str, code: str) -> Diagnostic:
    start, end = token_after(code, mistake.position)
    expected, found = _expected(mistake.expected), _found(text, start, end)
    message = f"unexpected `{shortened(text[start:end], 30)}`"
    if start == end:
        start, end = token_before(code, mistake.position)
        message = "this declaration is unfinished"
    return Diagnostic(
        "syntax-error", start, end, f"expected {expected}, {found}" if expected else message
    )


def _missing_token(repair: Repair, code: str, inserted: Node | None) -> Diagnostic:
    token = repair.tokens[0]
    start, end = token_before(code, repair.start)
    parent = inserted.parent.type if inserted and inserted.parent else ""
    purpose = _PURPOSES.get((token, parent), "after this declaration" if token == ";" else "here")
    related: tuple[Related, ...] = ()
    label = f"`{token}` is missing after this"
    openers = open_brackets(code, repair.start)
    if openers and code[opener := openers[-1]] + token in ("()", "[]", "{}"):
        if line_start(code, opener) == line_start(code, start):
            purpose = f"to close the `{code[opener]}`"
        else:
            related = (Related(start, end, "it probably belongs after this"),)
            start, end = opener, opener + 1
            purpose, label = f"to close this `{code[opener]}`", "never closed"
    spaced = token if token in ";,)]:>(" else f" {token}"
    return Diagnostic(
        "syntax-error",
        start,
        end,
        f"expected `{token}` {purpose}",
        label=label,
        related=related,
        fixes=replacement(f"Insert `{token}`", repair.start, repair.start, spaced)
        if len(repair.tokens) == 1
        else (),
    )


def _inserted_node(root: Node | None, rewritten: Rewritten, offset: int) -> Node | None:
    at = rewritten.rewritten_offset(offset) + 1
    return root.descendant_for_byte_range(at, at + 1) if root else None


def _role(hole: Node | None) -> str:
    parent = hole.parent if hole else None
    if parent is None:
        return "a name or an expression"
    if parent.type == "named_type":
        return "a type"
    if parent.type == "field_expression" and parent.child_by_field_name("field") == hole:
        return "a field name"
    if parent.child_by_field_name("name") == hole or parent.type in ("module_path", "scoped_name"):
        return "a name"
    if parent.child_by_field_name("pattern") == hole or parent.type.endswith("_pattern"):
        return "a name" if parent.type == "const_statement" else "a pattern"
    return "an expression"


def _expected(tokens: frozenset[str]) -> str:
    """What may come next, or "" if that is too unsure to say."""
    for sign, description in [
        ("package", "a declaration, such as `function`, `type` or `const`"),
        ("var", "a statement or `}`"),
        ("match", "an expression"),
        ("wildcard_pattern", "a pattern"),
        ("template_type", "a type"),
    ]:
        if sign in tokens and "&&" not in tokens:
            return description
    if "&&" in tokens:
        return "an operator or the end of the expression"
    punctuation = [token for token in ";,)]}{(=:>" if token in tokens]
    if "identifier" in tokens and len(punctuation) < 2:
        return "a name"
    if punctuation == [":"]:
        return "`:`"
    # Any other token is expected only by one of several readings, which may be an odd one.
    endings = [token for token in punctuation if token in ";,)]}{"]
    return listing(endings, "or") if len(endings) < 4 else ""


def _found(text: str, start: int, end: int) -> str:
    return f"found `{shortened(text[start:end], 30)}`" if end > start else "found nothing more"


def _stray_character(text: str, at: int) -> Diagnostic:
    character = text[at]
    if straight := _CURLY_QUOTES.get(character):
        end = line_end(text, at)
        end = max(text.rfind(quote, at, end) for quote in _CURLY_QUOTES) + 1
        plain = "".join(
            straight if _CURLY_QUOTES.get(each) == straight else each for each in text[at:end]
        )
        return Diagnostic(
            "syntax-error",
            at,
            at + 1,
            f"expected a straight quote `{straight}`, found the curly quote `{character}`",
            help="word processors and web pages often make quotes curly",
            fixes=replacement("Use straight quotes", at, end, plain),
        )
    name = unicodedata.name(character, "a control character").lower()
    message = f"unexpected character `{printable(character)}` (U+{ord(character):04X}, {name})"
    return Diagnostic("syntax-error", at, at + 1, message)
