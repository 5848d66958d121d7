"""Keywords, and the snippets that they start.

A statement that still lacks its keyword doesn't parse, so this reads the tokens before the cursor,
with brackets emptied: `function f(a: i32) ` is seen as `function f() `, where a clause may follow.
"""

import re

from ferrule.diagnostics.catalogue import RULES, STRICT, STRICT_EXPLANATION
from ferrule.ide import keyword_docs
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier
from ferrule.ide.cursor import Cursor, nodes_at
from ferrule.semantic.model.members import CAPABILITY_EFFECTS, maybe_payload, result_parts
from ferrule.semantic.model.types import BOOL
from ferrule.syntax import ast
from ferrule.syntax.recovery.candidates import open_brackets

_BODY = "{\n\t$0\n}"
_EXPORTABLE = {
    "function": f"function ${{1:name}}($2) {_BODY}",
    "type": "type ${1:Name} = $0;",
    "record": "type ${1:Name} = { ${2:field}: ${3:i32} };",
    "union": "type ${1:Name} =\n\t| ${2:First}\n\t| ${3:Second};",
    "const": "const ${1:NAME} = $0;",
    "error": "error ${1:Name} { $0 }",
    "domain": "domain ${1:Name} = $0;",
    "import": "import $0;",
}
_DECLARATIONS = {
    **_EXPORTABLE,
    "pub": "pub ",
    "test": f'test "$1" {_BODY}',
    "use error": "use error $0;",
    "package": "package $0;",
}
_CLAUSES = {"error": "error ", "effects": "effects [$0]", "with": "with cap ", "where": "where "}
_STATEMENTS = {
    "const": "const ${1:name} = $0;",
    "constelse": "const ${2:Some { value \\}} = ${1:value} else {\n\t${0:return;}\n};",
    "var": "var ${1:name} = $0;",
    "for": f"for ${{1:item}} in $2 {_BODY}",
    "while": f"while $1 {_BODY}",
    "while match": f"while match $1 {_BODY}",
    "defer": "defer $0;",
    "ensure": "ensure $1 else err $0;",
}
_EXPRESSIONS = {
    "if": f"if $1 {_BODY}",
    "if match": f"if match $1 {_BODY}",
    "match": f"match $1 {_BODY}",
    "function": f"function($1) {_BODY}",
    "return": "",
    "check": "check ",
    "map_error": "map_error $1 using (${2:error} => $0)",
}
_ELSE = {"else": f"else {_BODY}", "else if": f"else if $1 {_BODY}"}
# These labels are no keywords, so they are of no use without their snippets.
_TEMPLATES = {
    "record": "a record type",
    "union": "a union type",
    "constelse": "bind a pattern, or leave",
}
_PAIRS = {"for": "in", "map_error": "using", "check": "with", "ensure": "else", "const": "else"}

_IN_HEADER = re.compile(
    r"\bfunction\b[\w\s.,<>]*\(\)(?:->\s*\{\}|[^{;])*(?<=[\w)\]}?>])(?<!->)\s*$"
)
_BEFORE_CAPABILITY = re.compile(r"\bfunction\b[^{;]*\bwith\s+(?:cap\s[^,{]*,\s*)*$")
_ENDS_IN_OPERAND = re.compile(r"""(?:(\w+)|[)\]"'])[ \t]+$""")
_TAKES_MORE = {*keyword_docs.KEYWORDS, "in", "is", "mut", "move", "using"} - {"break", "continue"}


def add_where_only_keywords_fit(found: Suggestions) -> bool:
    """Whether the tokens before the cursor rule out every name. If so, adds what may follow."""
    code, start = found.cursor.code, found.cursor.word[0]
    opener = next(reversed(open_brackets(code, start)), -1)
    statement = _flattened(code[opener + 1 : start]).rpartition(";")[2]
    line = statement.rpartition("\n")[2]
    head = code[max(opener - 20, 0) : opener + 1]
    last_word = re.search(r"(\w*)\s*$", statement[-100:])
    takes_more = last_word is not None and last_word[1] in _TAKES_MORE
    if line.endswith("@"):
        _add(found, {"allow": "allow($0)"})
    elif re.search(r"@allow\s*\($", head):
        _add_lints(found)
    elif re.search(r"\beffects\s*\[$", head):
        for effect, meaning in keyword_docs.EFFECTS.items():
            if not re.search(rf"\b{effect}\b", statement):
                found.add(Tier.KEYWORD, Suggestion(effect, "keyword", documentation=meaning))
    elif _BEFORE_CAPABILITY.search(statement):
        _add_capabilities(found, "cap ")
    elif _IN_HEADER.search(statement) and not takes_more:
        signature = statement.rpartition("function")[2]
        _add(found, {k: v for k, v in _CLAUSES.items() if not re.search(rf"\b{k}\b", signature)})
    elif opener < 0 and re.search(r"(?:^|\}|@allow\s*\(\))\s*(pub\s+)?$", statement):
        _add_declarations(found, is_public=statement.rstrip().endswith("pub"))
    elif opener < 0 and statement.split() == ["use"]:
        _add(found, {"error": "error $0;"})
    elif re.search(r"\belse\s+$", statement):
        _add(found, {key: _EXPRESSIONS[key] for key in ("if", "if match")} | {"err": "err "})
    elif _is_among_arms(found.cursor, opener) and _ends_pattern(line):
        _add(found, {"where": "where ", "as": "as "})
    elif _ENDS_IN_OPERAND.search(line) and not takes_more and "@allow" not in line:
        for first, second in _PAIRS.items():
            if re.search(rf"\b{first}\b(?!.*\b{second}\b)", statement, re.DOTALL):
                _add(found, {second: f"{second} "})
    else:
        if re.search(r"\bif\b[^;{]*\{\}\s*$", statement):
            _add(found, _ELSE)
        return False
    return True


def add_for_expression(found: Suggestions, trial: Cursor) -> None:
    *outer, parent, name = trial.path
    if isinstance(parent, ast.RecordLiteral):
        return
    expected = None if isinstance(parent, ast.Check) else trial.analysis.expected.get(name)
    starts = [node.start for node in trial.path if isinstance(node, ast.ExpressionStatement)]
    if isinstance(parent, ast.Block) or name.start in starts:
        _add(found, _STATEMENTS)
    _add(found, _EXPRESSIONS)
    _add(found, {"true": "", "false": ""}, expected is BOOL)
    _add(found, {"null": ""}, maybe_payload(expected) is not None)
    _add(found, {"ok": "ok ", "err": "err "}, result_parts(expected) is not None)
    if isinstance(parent, ast.Call) and parent.callee is not name:
        _add(found, {"inout": "inout "})
    enclosing = [node for node in outer if isinstance(node, ast.For | ast.While | ast.Closure)]
    if enclosing and not isinstance(enclosing[-1], ast.Closure):
        _add(found, {"break": "", "continue": ""})


def add_where_no_name_fits(found: Suggestions) -> None:
    """The word may be the keyword that the code after it lacks."""
    start, end = found.cursor.word
    if start < end and not found.cursor.code.endswith(".", 0, start):
        _add(found, _STATEMENTS | _EXPRESSIONS)


def add_parameters(found: Suggestions) -> None:
    start = found.cursor.word[0]
    previous = found.cursor.code[:start].rstrip()
    if not previous.endswith(("cap", "inout")):
        _add(found, {"inout": "inout ", "cap": "cap "})
    _add_capabilities(found, "" if previous.endswith("cap") else "cap ")


def _add_capabilities(found: Suggestions, keyword: str) -> None:
    for type in CAPABILITY_EFFECTS if not found.rest_of_line.startswith(":") else ():
        found.add(Tier.BUILTIN, Suggestion(f"{keyword}{type.lower()}: {type}", "snippet"))


def _add(found: Suggestions, snippets: dict[str, str], fits: bool = False) -> None:
    """Where code follows on the line, a keyword is inserted without its snippet."""
    is_before_code = bool(found.rest_of_line.strip(";,)]}"))
    for keyword, snippet in snippets.items():
        if found.rest_of_line.startswith(";"):
            snippet = snippet.removesuffix(";")
        if keyword in _TEMPLATES:
            if not is_before_code:
                template = Suggestion(keyword, "snippet", snippet, _TEMPLATES[keyword])
                found.add(Tier.BUILTIN, template)
            continue
        meaning = keyword_docs.KEYWORDS.get(keyword.split()[0], "")
        suggestion = Suggestion(
            keyword, "keyword", "" if is_before_code else snippet, "", meaning, plain=keyword
        )
        may_end_line = keyword == "else" or snippet == f"{keyword} "
        add = found.add_line_ender if may_end_line else found.add
        add(Tier.FITTING if fits else Tier.KEYWORD, suggestion)


def _add_declarations(found: Suggestions, is_public: bool) -> None:
    _add(found, _EXPORTABLE if is_public else _DECLARATIONS)
    if "main" not in found.module.scope.values.entries and not found.rest_of_line:
        snippet = f"function main() effects [io] {_BODY}"
        found.add(Tier.BUILTIN, Suggestion("main", "snippet", snippet, "function main()"))


def _add_lints(found: Suggestions) -> None:
    found.add(Tier.KEYWORD, Suggestion(STRICT, "keyword", documentation=STRICT_EXPLANATION))
    for code, rule in RULES.items():
        if rule.severity != "error":
            lint = Suggestion(code.replace("-", "_"), "keyword", documentation=rule.explanation)
            found.add(Tier.KEYWORD, lint)


def _flattened(code: str) -> str:
    """The code with nothing left between its brackets."""
    kept = []
    depth = 0
    for piece in re.split(r"([(\[{}\])])", code):
        depth -= piece in (")", "]", "}")
        kept += [piece] if depth <= 0 else []
        depth = max(depth, 0) + (piece in ("(", "[", "{"))
    return "".join(kept)


def _is_among_arms(cursor: Cursor, opener: int) -> bool:
    return opener >= 0 and any(
        (isinstance(node, ast.Match) and node.arms_start == opener)
        or (isinstance(node, ast.MatchBranch) and node.subject.end <= opener <= node.arm.start)
        for node in nodes_at(cursor.parsed, opener)
    )


def _ends_pattern(line: str) -> bool:
    is_past_pattern = re.search(r"->|\bwhere\b|\b(?:as|err)\s+$", line)
    return not is_past_pattern and re.search(r"""[\w)\]}"'][ \t]+$""", line) is not None
