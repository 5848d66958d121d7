"""Works out what may stand at the cursor: first from the tokens before it, then from the tree.

Half-typed code has no tree, so the *trial* is a cursor in a finished copy of the item (see
`speculative_parse`). For `shape.`, its path ends in a field access, so members are suggested.
"""

import re
from typing import NamedTuple

from ferrule.ide.completion import imports, keywords, members, patterns, types, values
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions
from ferrule.ide.cursor import Cursor
from ferrule.ide.speculative_parse import cursor_on_name
from ferrule.project.workspace import Workspace
from ferrule.syntax import ast
from ferrule.syntax.skeleton import skeleton_of


class Completions(NamedTuple):
    """The suggestions replace the cursor's word."""

    suggestions: list[Suggestion]
    is_incomplete: bool


def complete(workspace: Workspace, cursor: Cursor) -> Completions:
    found = Suggestions(workspace, cursor)
    is_told_by_tokens = (
        _is_in_comment_or_literal(cursor)
        or imports.add_within_import(found)
        or keywords.add_where_only_keywords_fit(found)
    )
    if not is_told_by_tokens:
        if trial := cursor_on_name(cursor):
            _add_by_tree(found, trial)
        else:
            keywords.add_where_no_name_fits(found)
    return Completions(found.best(), found.is_cut() or found.depends_on_query)


def _is_in_comment_or_literal(cursor: Cursor) -> bool:
    text, offset = cursor.text, cursor.offset
    for start, end in cursor.parsed.comments:
        is_closed = text.startswith("/*", start) and text.endswith("*/", start + 2, end)
        if start < offset < end + (not is_closed):
            return True
    before = cursor.code[:offset]
    line = before.rfind("\n") + 1
    is_quoted = before.count('"') % 2 or before.count("'", line) % 2
    is_number = re.search(r"(?<![\w.])\d\w*(?:\.\d*)?$", before[-100:])
    # In the skeleton, an unclosed string stops short of the punctuation that ends its line.
    is_unclosed = cursor.parsed.is_repaired and any(
        error.start >= line for error in skeleton_of(text[:offset]).errors
    )
    return bool(is_quoted or is_number or is_unclosed)


def _add_by_tree(found: Suggestions, trial: Cursor) -> None:
    *_, parent, name = trial.path
    grandparent = trial.path[-3] if len(trial.path) > 2 else parent
    if isinstance(parent, ast.NamedType):
        types.add_types(found, trial, parent)
    elif isinstance(parent, ast.FieldAccess) and parent.field is name:
        members.add_members(found, trial, parent)
    elif isinstance(parent, ast.FieldPattern) or (
        isinstance(parent, ast.BindingPattern) and isinstance(grandparent, ast.FieldPattern)
    ):
        patterns.add_fields(found, trial)
    elif isinstance(parent, ast.NamePattern | ast.ConstructorPattern):
        patterns.add_patterns(found, trial, parent)
    elif isinstance(parent, ast.FieldInitializer) and parent.name.start == name.start:
        if isinstance(grandparent, ast.RecordLiteral):
            written = [field.name.text for field in grandparent.fields]
            variant = trial.analysis.variants.get(grandparent)
            type = trial.analysis.type_of(grandparent)
            values.add_field_names(found, trial, type, variant, written)
    elif isinstance(parent, ast.Parameter):
        keywords.add_parameters(found)
    elif isinstance(name, ast.Name) and _is_value(parent, name):
        values.add_values(found, trial, name)
        keywords.add_for_expression(found, trial)


def _is_value(parent: ast.Node, name: ast.Name) -> bool:
    """Whether `name` is a use. Where a name is being declared, there is nothing to suggest."""
    if isinstance(parent, ast.For | ast.Lambda | ast.ConstDeclaration):
        declared = parent.parameter if isinstance(parent, ast.Lambda) else parent.name
        return name.start > declared.start
    return isinstance(
        parent,
        ast.Expression
        | ast.Statement
        | ast.Arm
        | ast.ConditionBranch
        | ast.MatchBranch
        | ast.FieldInitializer
        | ast.RefinementType,
    )
