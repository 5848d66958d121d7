"""Refuses a rename if the name occurs in code that the checker couldn't resolve."""

import re

from ferrule.ide.occurrences import AnonymousField, Occurrence, Target, occurrences_in
from ferrule.ide.rename.refusal import Refusal, file_and_line
from ferrule.project.document import analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import Field, Item, Local, Variant
from ferrule.semantic.model.types import HOLDS_UNKNOWN
from ferrule.syntax import ast
from ferrule.syntax.skeleton import FILLER, skeleton_of
from ferrule.syntax.walk import descendants

_UNCHECKED = (ast.InvalidDeclaration, ast.InvalidExpression, ast.InvalidType, ast.InvalidPattern)
_REST_OF_LITERAL = re.compile(f"""{FILLER}+["']""")


def require_all_understood(workspace: Workspace, item: Item, target: Target, old: str) -> None:
    analysis, parsed = analyse(item), item.parsed
    occurrences = occurrences_in(analysis, spellings={old})
    doubtful = [
        each.name.start for each in occurrences if _is_unresolved_member(item, each, target)
    ]
    nodes = [node for root in parsed.declarations for node in descendants(root)]
    unchecked = [(node.start, node.end) for node in nodes if isinstance(node, _UNCHECKED)]
    unchecked += [(0, len(parsed.text))] if parsed.is_repaired else []
    understood = {each.name.start for each in occurrences}
    code = skeleton_of(parsed.text).code
    for word in re.finditer(rf"\b{old}\b", parsed.text):
        at = word.start()
        is_code = code[at] != " " and not _REST_OF_LITERAL.match(code, at)
        if is_code and at not in understood and any(low <= at < high for low, high in unchecked):
            doubtful.append(at)
    if isinstance(target, Local) and parsed.trusted_until > target.end:
        doubtful = [at for at in doubtful if target.visible_from <= at <= target.visible_until]
    if doubtful:
        where = file_and_line(workspace, item, min(doubtful))
        raise Refusal(f"The `{old}` at {where} may be a use, but the code there can't be checked.")


def _is_unresolved_member(item: Item, occurrence: Occurrence, target: Target) -> bool:
    """Fields and variants resolve through a type, which an earlier mistake may have hidden."""
    name, found, _, parent, grandparent = occurrence
    analysis = analyse(item)
    if found is not None:
        return False
    if isinstance(target, Variant):
        return isinstance(parent, ast.Pattern) or name in analysis.types
    if not isinstance(target, Field | AnonymousField):
        return False
    if isinstance(parent, ast.FieldAccess) and parent.field is name:
        return bool(analysis.type_of(parent.value).contents & HOLDS_UNKNOWN)
    is_label = isinstance(parent, ast.FieldPattern | ast.FieldInitializer) and parent.name is name
    is_unknown = bool(analysis.type_of(grandparent).contents & HOLDS_UNKNOWN)
    return is_label and is_unknown and not isinstance(grandparent, ast.Check)
