"""Finds the statements that end with their line, as in Go and Forge, and have no `;`.

It reads tokens, as such code doesn't parse. A `;` is needed where a statement could end and the
next line starts a new one: after `x := 1` if `y := 2` follows, but not if `+ 2` or `else` does.
"""

import re

from ferrule.syntax.recovery.candidates import token_after

_TOKEN = re.compile(
    r""""[^"]*"|'[^'\n]*'|\w+|->|=>|::|===|!==|[<>=!]=|(?:<<|>>|[-+*/%&|^:])=|\+\+|--|\S"""
)
# A statement never ends with one of these words.
_ENDS_NOTHING = re.compile(
    "const|var|let|mut|if|else|match|while|for|in|where|with|using|is|as|defer|check|ensure"
    "|inout|say|case|switch|matches|return|function|fn|func|effects|comptime"
).fullmatch
# A line that goes on from the last: a clause, a guard, or a record's next field.
_CONTINUES = re.compile(
    r"(?:else|where|using|effects|error|with|is|in|as|catch|matches)\b(?!\s*(?:[.,]|\S?=))"
    r"|if\b[^\n{]*=>|(?!default\b)\w+\s*:(?![=:])"
)
_STARTS_STATEMENT = re.compile(r"""[\w"'@]|!(?!=)|[-(\[{][^\n]*=>""")
_FOREIGN_OPERATOR = re.compile(r"\?|(?:<<|>>|[-+*/%&|^:])=").fullmatch
_HAS_BODY = ("if", "for", "switch", "while", "match")
_HAS_TYPE = ("function", "fn", "func", "const", "var", "let")
_HAS_NO_STATEMENTS = ("type", "domain", "error", "import", "impl")


def missing_semicolons(code: str) -> list[int]:
    """The offsets in the skeleton `code` at which one belongs.

    If any is needed, the optional ones are included too, as after a block's last `return`.
    """
    needed, optional = [], []
    stack = [_Statement("")]
    for token in _TOKEN.finditer(code):
        word, end = token.group(), token.end()
        if word in ")]}" and len(stack) > 1:
            stack.pop()
        statement = stack[-1]
        statement.read(word)
        if word in "([{":
            stack.append(_Statement(word))
        elif statement.bracket == "{" or statement.first == "let":
            if not statement.first or stack[0].first in _HAS_NO_STATEMENTS:
                continue
            following = token_after(code, end)[0]
            ends_line = "\n" in code[end:following] or following == len(code)
            if _ends_here(code, token, statement, following, ends_line):
                needed.append(end)
                statement.restart()
            elif not _CONTINUES.match(code, following):
                is_last = code.startswith("}", following) and word != ","
                is_over = is_last or (word == "}" and code[following : following + 1].isalpha())
                if ends_line and is_over and statement.has_no_value:
                    optional.append(end)
                if word == "}" and (ends_line or code[following : following + 1].isalnum()):
                    statement.restart()
        elif word == "}":
            statement.restart()
    return sorted(needed + optional) if needed else []


class _Statement:
    """The statement, or the arm's body, that is being read within one pair of brackets."""

    def __init__(self, bracket: str) -> None:
        self.bracket = bracket
        self.arms_have_commas = False
        self.restart()

    def restart(self, arrow: str = "") -> None:
        self.first = ""
        self.tokens: set[str] = set()
        self.arrow = arrow
        self.open_ternaries = 0

    def read(self, word: str) -> None:
        self.first = self.first or ("" if word == "pub" else word)
        self.tokens.add(word)
        self.open_ternaries += (word == "?") - (word == ":")
        if word == "=>" or (word == "->" and self.tokens.isdisjoint(_HAS_TYPE)):
            self.restart(arrow=word)
        elif word == "," and self.arrow:
            self.arms_have_commas = True
            self.restart()
        elif (
            (word == ";" and self.first not in _HAS_BODY)
            or (word == ":" and self.first in ("case", "default") and self.open_ternaries < 0)
            or (word == ")" and self.first == "@")
        ):
            self.restart()

    @property
    def is_foreign(self) -> bool:
        """Whether it has a foreign operator or `say`, and so needs its `;` even after a `}`."""
        return self.first not in _HAS_BODY and (
            self.first == "say" or any(map(_FOREIGN_OPERATOR, self.tokens))
        )

    @property
    def has_no_value(self) -> bool:
        """Whether it gives its block no value, so that an optional `;` changes nothing."""
        if self.arrow or self.first in _HAS_BODY:
            return False
        assigns = any(each == "=" or _FOREIGN_OPERATOR(each) for each in self.tokens - {"?"})
        return assigns or self.first in ("return", "break", "continue", "say")


def _ends_here(
    code: str, token: re.Match[str], statement: _Statement, following: int, ends_line: bool
) -> bool:
    word = token.group()
    is_last = code.startswith("}", following) or following == len(code)
    if statement.first in _HAS_BODY or not (ends_line or is_last):
        return False
    if word in ("++", "--"):
        is_alone = "=" not in statement.tokens and not _ENDS_NOTHING(statement.first)
        return is_alone and not statement.is_foreign and not code[token.start() - 1].isspace()
    if word == "return":
        return bool(re.compile(r"case\b|default\s*:").match(code, following))
    if _ENDS_NOTHING(word) or not (word[-1].isalnum() or word[-1] in "_\"')]}"):
        return False
    if word == "}" and not statement.is_foreign:
        return False
    if is_last:
        is_multiple = statement.first == "return" and "," in statement.tokens and ends_line
        is_declaration = statement.first in ("let", "const", "var", "defer")
        is_last_arm = statement.arms_have_commas and statement.arrow == "->"
        return ":=" in statement.tokens or is_last_arm or is_multiple or is_declaration
    return bool(_STARTS_STATEMENT.match(code, following)) and not _CONTINUES.match(code, following)
