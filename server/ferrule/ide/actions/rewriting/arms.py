"""Questions about arms and patterns, and the writing of arms and bodies."""

from itertools import combinations

from ferrule.coverage.patterns import may_overlap
from ferrule.ide.actions.action import Context
from ferrule.ide.actions.rewriting.code_builder import Draft, Part, comments_in, starts_line
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import NEVER, UNIT
from ferrule.semantic.reachability.patterns import IllTypedError, PatternTranslator
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.semantic.usage.queries import Usage
from ferrule.source.text import LINE_BREAK
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy
from ferrule.syntax.walk import descendants

BLOCK_LIKE = (ast.Block, ast.If, ast.Match, ast.While, ast.For)

MOST_NEW_ARMS = 100
"""Nobody wants more copies of one body, and checking them with a guard each takes seconds."""


def arm_at(context: Context) -> tuple[ast.Match, ast.Arm] | None:
    """The arm of a `match` that the cursor is in, unless it is inside a block of that arm."""
    for node in reversed(context.path):
        if isinstance(node, BLOCK_LIKE) and node.start < context.offset < node.end:
            return None
        if isinstance(node, ast.Arm):
            match = context.parent_of(node)
            return (match, node) if isinstance(match, ast.Match) else None
    return None


def is_well_typed(analysis: Analysis, node: ast.Node) -> bool:
    """Whether the patterns of a `match`, an `if match` or a `const … else` fit its subject."""
    return node in analysis.site_of and analysis.site_of[node].is_well_typed


def binders(analysis: Analysis, pattern: ast.Pattern) -> dict[ast.Name, Local]:
    names = [node for node in descendants(pattern) if isinstance(node, ast.Name)]
    return {n: local for n in names if isinstance(local := analysis.definitions.get(n), Local)}


def are_disjoint(analysis: Analysis, *patterns: ast.Pattern) -> bool:
    """Whether no value matches two of them."""
    translator, shape = PatternTranslator(analysis), shape_of(analysis.type_of(patterns[0]))
    try:
        translated = [translator.translate(pattern, shape) for pattern in patterns]
    except IllTypedError:
        return False
    return not any(may_overlap(*pair) for pair in combinations(translated, 2))


def can_share_guard(analysis: Analysis, patterns: list[ast.Pattern], guard: ast.Expression) -> bool:
    """Whether one guard for all the patterns does the same as a copy of it for each.

    The one guard is tried once, and only with the names of the first pattern that matches.
    """
    is_pure = Usage(analysis, [guard], is_whole=False).only_reads(guard)
    return (is_pure and not binders(analysis, patterns[0])) or are_disjoint(analysis, *patterns)


def draft_of_arms(context: Context, first: ast.Arm, end: int) -> Draft:
    return Draft(context, first.start, end, is_inline=not starts_line(context.text, first.start))


def guard_and_body(arm: ast.Arm) -> list[Part]:
    """The arm's guard and body. Padding that lined up its `->` wouldn't fit another pattern."""
    guard: list[Part] = [" where ", arm.guard] if arm.guard else []
    return [*guard, " -> ", arm.body, ";"]


def head(subject: ast.Expression) -> list[Part]:
    """A subject as it must be written before a `{`."""
    is_enclosed = isinstance(subject, ast.Call | ast.Parenthesized)
    has_record = any(isinstance(node, ast.RecordLiteral) for node in descendants(subject))
    return ["(", subject, ")"] if has_record and not is_enclosed else [subject]


def as_arm_body(context: Context, body: ast.Expression) -> ast.Expression:
    """The body without its braces, if it is a block of one line that has no comments."""
    if not isinstance(body, ast.Block) or comments_in(context, body.start, body.end):
        return body
    match body.statements, body.value:
        case [], ast.Expression() as value:
            pass
        case [ast.ExpressionStatement(value=value)], None if has_no_value(context.analysis, value):
            pass
        case _:
            return body
    has_attribute = any(each.start == value.start for each in context.analysis.parsed.allowances)
    is_long = isinstance(value, BLOCK_LIKE) or LINE_BREAK.search(context.source_of(value))
    return body if has_attribute or is_long else value


def write_block(draft: Draft, depth: int, body: ast.Expression) -> None:
    """Writes `body` as a block. `depth` is the indentation level of the current line."""
    analysis = draft.context.analysis
    if isinstance(body, ast.Block):
        draft.write(body)
        return
    is_statement = has_no_value(analysis, body) or body in analysis.discarded
    draft.write("{")
    draft.line(depth + 1, body, ";" * (is_statement and not isinstance(body, BLOCK_LIKE)))
    draft.line(depth, "}")


def code_between(context: Context, start: int, end: int) -> Copy | None:
    """The code in a span, less white space and the comments that trail its first line."""
    text = context.text
    for comment in comments_in(context, start, end):
        if not text[start : comment.start].strip(" \t"):
            start = comment.end
    stripped = text[start:end].lstrip()
    start = end - len(stripped)
    return Copy(start, start + len(stripped.rstrip())) if stripped else None


def has_no_value(analysis: Analysis, node: ast.Expression) -> bool:
    return analysis.type_of(node) in (UNIT, NEVER)


def opposite_of(analysis: Analysis, node: ast.MatchBranch | ast.Binding) -> str:
    """A pattern for what the node's one pattern leaves over: `None` if that is all, else `_`."""
    subject = node.subject if isinstance(node, ast.MatchBranch) else node.value
    is_optional = maybe_payload(analysis.type_of(subject))
    return "None" if is_optional and MatchSummary(analysis, node).missing() == ["None"] else "_"
