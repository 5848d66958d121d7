"""Finds the statements that end with their line, as in Go and Forge, and have no `;`."""

import re

from ferrule.syntax.recovery.candidates import token_after

_TOKEN = re.compile(
    r""""[^"]*"|'[^'\n]*'|\w+|->|=>|::|===|!==|[<>=!]=|(?:<<|>>|[-+*/%&|^:])=|\+\+|--|\S"""
)
_ENDS_NOTHING = re.compile(
    "const|var|let|mut|if|else|match|while|for|in|where|with|using|is|as|defer|check|ensure"
    "|inout|say|case|switch|matches|return|function|fn|func|effects|comptime"
).fullmatch
_CONTINUES = re.compile(
    r"(?:else|where|using|effects|error|with|is|in|as|catch|matches)\b(?!\s*(?:[.,]|\S?=))"
    r"|if\b[^\n{]*=>|(?!default\b)\w+\s*:(?![=:])"
)
_STARTS_STATEMENT = re.compile(r"""[\w"'@]|!(?!=)|[-(\[{][^\n]*=>""")
_HAS_BODY = ("if", "for", "switch", "while", "match")
_HAS_TYPE = ("function", "fn", "func", "const", "var", "let")
_HAS_NO_STATEMENTS = ("type", "domain", "error", "import", "impl")


class _Statement:
    """The statement that is being read within one pair of brackets."""

    __slots__ = ("bracket", "first", "tokens", "is_arm", "follows_comma")

    def __init__(self, bracket: str) -> None:
        self.bracket = bracket
        self.first = ""
        self.tokens: set[str] = set()
        self.is_arm = False
        self.follows_comma = False

    def restart(self) -> None:
        self.first, self.tokens, self.is_arm = "", set(), False

    @property
    def has_no_value(self) -> bool:
        """Such a statement is none the worse for a `;` that it could do without."""
        if self.is_arm or self.first in ("return", "break", "continue"):
            return not self.is_arm
        return (
            self.first not in _HAS_BODY
            and (self.is_foreign or "=" in self.tokens)
            and ("?" not in self.tokens or self.first in ("let", "const", "var"))
        )

    @property
    def is_foreign(self) -> bool:
        """Such a statement needs its `;` even after a `}`."""
        operators = {each for each in self.tokens if each == "?" or each[-1] == "="}
        return self.first not in _HAS_BODY and (
            self.first == "say" or bool(operators - {"=", "==", "!=", "<=", ">=", "===", "!=="})
        )


def missing_semicolons(code: str) -> list[int]:
    """The offsets in the skeleton `code` at which one belongs."""
    needed, tidy = [], []
    stack = [_Statement("")]
    for token in _TOKEN.finditer(code):
        word, end = token.group(), token.end()
        if word in ")]}" and len(stack) > 1:
            stack.pop()
        statement = stack[-1]
        if word != "pub":
            statement.first = statement.first or word
        statement.tokens.add(word)
        if word in "([{":
            stack.append(_Statement(word))
        elif word == "," and statement.is_arm:
            statement.restart()
            statement.follows_comma = True
        elif word == "->" and statement.tokens.isdisjoint(_HAS_TYPE):
            statement.restart()
            statement.is_arm = True
            statement.tokens.add(word)
        elif word == "=>" or (word == ":" and statement.first in ("case", "default")):
            statement.restart()
            statement.is_arm = word == "=>"
        elif word == ")" and statement.first == "@":
            statement.restart()
        elif word == ";":
            if statement.first not in _HAS_BODY:
                statement.restart()
        elif statement.bracket == "{" or statement.first == "let":
            following = token_after(code, end)[0]
            ends_line = "\n" in code[end:following] or following == len(code)
            is_open = stack[0].first not in _HAS_NO_STATEMENTS
            if is_open and _ends_here(code, token, statement, following, ends_line):
                needed.append(end)
                statement.restart()
            elif not _CONTINUES.match(code, following):
                is_over = word == "}" or (word != "," and code.startswith("}", following))
                if is_open and ends_line and is_over and statement.has_no_value:
                    tidy += [end] if re.match(r"[\w}]", code[following : following + 1]) else []
                if word == "}" and (ends_line or _STARTS_STATEMENT.match(code, following)):
                    statement.restart()
        elif word == "}":
            statement.restart()
    return sorted(needed + tidy) if needed else []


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
        is_last_arm = statement.follows_comma and "->" in statement.tokens
        return ":=" in statement.tokens or is_last_arm or is_multiple or is_declaration
    return bool(_STARTS_STATEMENT.match(code, following)) and not _CONTINUES.match(code, following)
