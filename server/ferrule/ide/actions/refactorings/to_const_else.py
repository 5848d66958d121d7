"""Convert to `const … else`

For an `if match`, or a `match` with two arms, whose other way out is a `return`, a `break`, a
`continue` or a `panic`. An `if match` without `else` that ends a loop or a function is given one.
It isn't offered where a name would come to hide another, or a `defer` would run later.

    function double(number: i32?) -> i32 {
      const n = $0match number {
        Some { value } -> value;
        None -> return 0;
      };
      return n * 2;
    }

"Convert to `const … else`" gives:

    function double(number: i32?) -> i32 {
      const Some { value: n } = number else {
        return 0;
      };
      return n * 2;
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import BLOCK_LIKE, binders, code_between, write_block
from ferrule.ide.actions.rewriting.code_builder import Draft, Part
from ferrule.ide.actions.rewriting.two_way_match import TwoWayMatch, two_way_matches_at
from ferrule.ide.actions.validation import refactoring
from ferrule.semantic.model.types import NEVER
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy
from ferrule.syntax.walk import descendants


def offer(context: Context) -> Iterator[Action]:
    readings = [
        match
        for match in two_way_matches_at(context)
        if match.arm.guard is None and _statement_of(context, match) and _diverges(context, match)
    ]
    if readings:
        drafts = (draft for match in readings for draft in _drafts(context, match))
        yield refactoring(context, "Convert to `const … else`", drafts)


def _statement_of(context: Context, match: TwoWayMatch) -> ast.Node | None:
    """The statement, or the block's value, that evaluates the match before anything else."""
    node: ast.Node = match.node
    parent = context.parent_of(node)
    if isinstance(parent, ast.Return):
        node, parent = parent, context.parent_of(parent)
    if isinstance(parent, ast.Block):
        return node
    is_plain_binding = isinstance(parent, ast.Binding) and parent.otherwise is None
    return parent if is_plain_binding or isinstance(parent, ast.ExpressionStatement) else None


def _diverges(context: Context, match: TwoWayMatch) -> bool:
    if match.otherwise is None:
        return _jump_past(context, match) is not None
    return context.analysis.type_of(match.otherwise) is NEVER


def _jump_past(context: Context, match: TwoWayMatch) -> str | None:
    """The jump that equals falling out of the match, where the match ends a loop or a function."""
    statement = _statement_of(context, match)
    if statement is None or statement.start != match.node.start or not _is_last(context, statement):
        return None
    owner = context.parent_of(context.parent_of(statement))
    if isinstance(owner, ast.Arm):
        owner = context.parent_of(owner)
    if isinstance(owner, ast.ConditionBranch | ast.MatchBranch):
        owner = context.parent_of(owner)
    if isinstance(owner, ast.For | ast.While):
        return "continue;"
    return "return;" if isinstance(owner, ast.FunctionDeclaration | ast.Closure) else None


def _is_last(context: Context, statement: ast.Node) -> bool:
    block = context.parent_of(statement)
    assert isinstance(block, ast.Block)
    return statement is (block.value or block.statements[-1])


def _drafts(context: Context, match: TwoWayMatch) -> Iterator[Draft]:
    statement, body = _statement_of(context, match), match.arm.body
    assert statement is not None
    if isinstance(statement, ast.Binding) and (renamed := _renamed(context, match, statement)):
        yield _const_else(context, match, statement, renamed)
    draft = _const_else(context, match, statement, [match.arm.pattern])
    if statement.start < match.node.start:
        value = body.value if isinstance(body, ast.Block) and not body.statements else body
        draft.line(0, Copy(statement.start, match.node.start), value or body, ";")
    elif not isinstance(body, ast.Block):
        draft.line(0, body, _terminator(context, match, statement, body))
    elif _is_last(context, statement) or not any(isinstance(s, ast.Defer) for s in body.statements):
        _write_contents(draft, body, _terminator(context, match, statement, body.value))
    else:
        return
    yield draft


def _const_else(
    context: Context, match: TwoWayMatch, statement: ast.Node, pattern: list[Part]
) -> Draft:
    draft = Draft(context, statement.start, statement.end)
    draft.write("const ", *match.around_pattern(*pattern), " = ", match.subject, " else ")
    if match.otherwise is None:
        draft.write("{")
        draft.line(1, _jump_past(context, match) or "")
        draft.line(0, "}")
    else:
        write_block(draft, 0, match.otherwise)
    draft.write(";")
    return draft


def _terminator(
    context: Context, match: TwoWayMatch, statement: ast.Node, value: ast.Expression | None
) -> str:
    """The `;` after the arm's value, unless that value takes over as the value of the block."""
    if value is None or (isinstance(value, BLOCK_LIKE) and not _is_last(context, statement)):
        return ""
    is_value = statement is match.node and match.otherwise is not None
    return "" if is_value and context.analysis.type_of(value) is not NEVER else ";"


def _write_contents(draft: Draft, block: ast.Block, terminator: str) -> None:
    code = code_between(draft.context, block.start + 1, block.end - 1)
    if code is not None and block.value is not None and terminator:
        draft.line(0, Copy(code.start, block.value.end), terminator)
        draft.write(*[Copy(block.value.end, code.end)] * (block.value.end < code.end))
    elif code is not None:
        draft.line(0, code)


def _renamed(context: Context, match: TwoWayMatch, binding: ast.Binding) -> list[Part] | None:
    """Where the arm just gives one of its bindings, the pattern with the constant's name for it."""
    analysis, pattern, body = context.analysis, match.arm.pattern, match.arm.body
    if isinstance(body, ast.Block) and not body.statements and body.value is not None:
        body = body.value
    target = binding.pattern
    if binding.is_mutable or binding.type or not isinstance(target, ast.BindingPattern):
        return None
    handed = analysis.definitions.get(body) if isinstance(body, ast.Name) else None
    names = [name for name, local in binders(analysis, pattern).items() if local is handed]
    fields = {n.start: n.name for n in descendants(pattern) if isinstance(n, ast.FieldPattern)}
    parts: list[Part] = []
    position = pattern.start
    for name in sorted(names, key=lambda name: name.start):
        parts += [Copy(position, name.start)] * (position < name.start)
        if name.start in fields and name.text != target.name.text:
            field = analysis.definitions.get(fields[name.start])
            parts.append(f"{field.name if field else name.text}: ")
        parts.append(target.name)
        position = name.end
    return [*parts, *[Copy(position, pattern.end)] * (position < pattern.end)] if names else None
