"""Indents the line being typed as `ferrule fmt` would. It reads brackets, as there is no tree yet.

A line stands one step inside its bracket, and one more if it *continues* the line above:

    match event {
      Key { code }
        where code > 9 ->       (starts with a word that can't start an arm)
        code;                   (follows a line that ends in an operator)

Neovim needs the answer without waiting for a server, so its `indent.lua` has the same rules.
"""

import re
from dataclasses import dataclass

from ferrule.source.edits import Edit
from ferrule.source.text import indentation_at, line_end, line_start
from ferrule.syntax.skeleton import Skeleton, skeleton_of

TRIGGERS = ("\n", " ", ".", ";", "{", "}", ")", "]")

_CONTINUER = re.compile(
    r"[|&+*/%^<>=?]|!=|-[ >]|\.(?![.\d])|(?:where|else|with|using|effects)(?= )|error(?= [A-Z])"
)
_ENDS_IN_OPERATOR = re.compile(r"(?:[=|&+*/%^-]|->| [<>]|\bwhere)$")
_UNFINISHED = re.compile(r"""[\w)\]"']$|^(?!.*->)[A-Z].*}$""")
_BLOCK_HEAD = re.compile(r"(?:if|else|while|for|function|pub)\b")
_DECLARATION = re.compile(r"^(?:pub|function|type|domain|test|import)\b", re.MULTILINE)
_DOMAIN = re.compile(r"(?:pub )?domain \w+ ?\{")
"""Between its braces, nothing ends a line."""
_LINE = re.compile(r"\S[^\r\n]*")
_CLOSER_BELOW = re.compile(r"(?:\r\n?|\n)([ \t]*[)\]}])")
_CLOSERS = ("}", ")", "]")


@dataclass
class _Bracket:
    closing: str
    inside: str
    statement: str = ""
    """The first line of the latest statement in it, which starts at `margin`."""
    margin: str = ""


def edits_after_key(text: str, offset: int, key: str, step: str) -> list[Edit]:
    """`key` was just typed before `offset`, and `step` is one level of indentation."""
    start, end = line_start(text, offset), line_end(text, offset)
    if not _tells_indentation(key, text[start:offset].lstrip(), text[offset:end]):
        return []
    skeleton = skeleton_of(text)
    if not _starts_in_code(skeleton, start):
        return []
    code, starts = skeleton.code, [start]
    below = _CLOSER_BELOW.match(code, end)
    if key == "\n" and below and code[:start].rstrip().endswith(("{", "(", "[")):
        starts.append(below.start(1))
    moved: dict[int, str] = {}
    above = line_start(text, max(start - 1 - text.endswith("\r\n", 0, start), 0))
    if key == "\n" and code[above:start].strip() and _starts_in_code(skeleton, above):
        # An editor drops an answer that the next key overtakes, so that line may be a step off.
        wanted = _indentation(text, code, above, step, moved)
        if indentation_at(text, above) in (wanted + step, wanted.removesuffix(step)):
            moved[above] = wanted
    for each in starts:
        moved[each] = _indentation(text, code, each, step, moved)
    is_unfinished = key == "\n" and _UNFINISHED.search(code[above:start].strip())
    is_in_domain = _DOMAIN.match(code, _declaration_start(code, start))
    if is_unfinished and not is_in_domain and text[start:end] == moved[start] + step:
        # Only a closer or a continuation can follow, so an editor that has stepped in is right.
        del moved[start]
    return [
        Edit(each, each + len(old), new)
        for each, new in moved.items()
        if (old := indentation_at(text, each)) != new
    ]


def _declaration_start(code: str, offset: int) -> int:
    return max((each.start() for each in _DECLARATION.finditer(code, 0, offset)), default=0)


def _starts_in_code(skeleton: Skeleton, line: int) -> bool:
    is_in_string = skeleton.code.count('"', 0, line) % 2
    return not is_in_string and not any(low < line < high for low, high in skeleton.comments)


def _tells_indentation(key: str, typed: str, rest: str) -> bool:
    """Only a key that tells more about the line moves it, so a layout made by hand stays."""
    if key == "\n":
        return not typed
    if typed in (*_CLOSERS, "{"):
        return True
    if typed.startswith(("//", "/*")) or rest.strip(" )]}") or not _CONTINUER.match(typed):
        return False
    return len(typed.split()) <= 2 or key in ";{"


def _indentation(text: str, code: str, start: int, step: str, moved: dict[int, str]) -> str:
    """`moved` has the new indentation of lines above, by their starts."""
    brackets, previous = [_Bracket("", "")], ""
    for found in _LINE.finditer(code, _declaration_start(code, start), start):
        line, at = found[0].rstrip(), line_start(text, found.start())
        margin = moved.get(at, indentation_at(text, at))
        bracket, closing = brackets[-1], margin
        if bracket.statement and _continues(previous, line, len(brackets) == 1):
            closing = _closing_indentation(bracket, line, margin)
        elif line.startswith("} else") and len(brackets) > 1:
            brackets[-2].statement, brackets[-2].margin = line.removeprefix("} "), margin
        else:
            bracket.statement, bracket.margin = line, margin
        for mark in re.findall(r"[(\[{}\])]", line):
            if mark not in _CLOSERS:
                brackets.append(_Bracket(closing, closing + step))
            elif len(brackets) > 1:
                closing = brackets.pop().closing
        previous = line
    line = code[start : line_end(code, start)].lstrip()
    if line.startswith(_CLOSERS):
        return brackets[-1].closing
    return brackets[-1].inside + step * _continues(previous, line, len(brackets) == 1)


def _continues(previous: str, line: str, is_top_level: bool) -> bool:
    """Whether `line` goes on with the statement, arm or argument that `previous` left open."""
    if not previous or previous[-1] in ";,{([" or line.startswith(_CLOSERS):
        return False
    if line.startswith("error") and (previous[-1] == "}" or previous.startswith("@")):
        return False
    if line.startswith("else") and previous == "}":
        return False
    is_in_union = is_top_level and previous.startswith("|") and not line.strip()
    return bool(is_in_union or _ENDS_IN_OPERATOR.search(previous) or _CONTINUER.match(line))


def _closing_indentation(bracket: _Bracket, line: str, margin: str) -> str:
    """For a bracket that opens on a continued line."""
    if re.match(r"(?:pub )?type ", bracket.statement) and line.startswith("|"):
        return margin + "  "
    is_head = re.match(r"(?:\||where ).*->", line) or _BLOCK_HEAD.match(bracket.statement)
    return bracket.margin if is_head and line.endswith("{") else margin
