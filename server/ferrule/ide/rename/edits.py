"""The edits that rename what the cursor is on."""

import re

from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import module_name
from ferrule.ide.occurrences import (
    AnonymousField,
    BuiltinMember,
    Occurrence,
    is_shorthand,
    occurrence_at,
    occurrences_at,
)
from ferrule.ide.references import (
    Reference,
    documents_seeing,
    imported_names,
    items_mentioning,
    references,
    references_in,
    with_imported,
)
from ferrule.ide.rename.refusal import Refusal
from ferrule.ide.rename.unresolved_uses import require_all_understood
from ferrule.ide.rename.validation import Renaming, require_same_meaning
from ferrule.project.document import analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import InvalidSymbol, Item, Local, Module, Symbol, TypeParameter
from ferrule.source.edits import Edit
from ferrule.source.printable import printable, shortened
from ferrule.syntax import ast

RESERVED = {"break", "const", "continue", "else", "false", "for", "function", "if", "match"}
RESERVED |= {"null", "return", "true", "var", "while"}

Renamable = Symbol | AnonymousField


def prepare_rename(cursor: Cursor) -> tuple[ast.Name, Renamable]:
    """The name at the cursor and what it stands for. Raises `Refusal`."""
    occurrence = occurrence_at(cursor)
    if occurrence is None:
        unresolved = occurrences_at(cursor)
        if unresolved:
            raise Refusal(f"`{unresolved[0].name.text}` isn't declared by this project's code.")
        raise Refusal("There is no name here to rename.")
    name, target = occurrence.name, occurrence.target
    if isinstance(target, Module):
        if target.standard_name:
            raise Refusal(f"`{name.text}` is part of the standard library.")
        raise Refusal(f"`{name.text}` is named after its file. Rename the file.")
    if isinstance(target, InvalidSymbol):
        raise Refusal(f"The declaration of `{name.text}` has an error or can't be checked.")
    if target is None or isinstance(target, BuiltinMember) or _is_standard(cursor, name, target):
        raise Refusal(f"`{name.text}` is built in, or part of the standard library.")
    if isinstance(target, Local) and target.start == target.end:
        raise Refusal("In a predicate, the value is always called `self`.")
    if name.text == "_":
        raise Refusal("`_` is no name: nothing refers to it.")
    return name, target


def rename(workspace: Workspace, cursor: Cursor, new: str) -> dict[str, list[Edit]]:
    """The edits by path. Raises `Refusal` rather than change what the program means."""
    name, target = prepare_rename(cursor)
    old = name.text
    if new == old:
        return {}
    if old == target.name:
        found = list(references(workspace, target))
    else:
        found = _alias_references(workspace, cursor.item.module, target, old)
    found = [each for each in found if each.occurrence.name.text == old]
    _require_valid_name(new, target, found)
    if isinstance(target, Local | TypeParameter):
        items = [target.item]
    else:
        items = _items_at_risk(workspace, target, old, new)
    for item in items:
        require_all_understood(workspace, item, target, old)
    edits: dict[Item, list[Edit]] = {}
    for item, occurrence in found:
        edits.setdefault(item, []).append(_edit(item, occurrence, new))
    require_same_meaning(workspace, Renaming(old, new, isinstance(target, Local), items, edits))
    placed: dict[str, list[Edit]] = {}
    for item, each in edits.items():
        shifted = [Edit(item.start + start, item.start + end, text) for start, end, text in each]
        placed.setdefault(item.file, []).extend(shifted)
    return placed


def _is_standard(cursor: Cursor, name: ast.Name, target: Renamable) -> bool:
    """Whether the name belongs to `std`. An alias of a standard name is the user's own."""
    module = cursor.item.module
    if module.standard_name:
        return True
    if isinstance(target, Symbol):
        return bool(target.item.module.standard_name) and name.text == target.name
    standard = [each for each in with_imported([module, module.prelude]) if each.standard_name]
    return any(next(references_in(each, target), None) for each in standard)


def _require_valid_name(new: str, target: Renamable, found: list[Reference]) -> None:
    if not new.isidentifier() or new == "_":
        raise Refusal(f"`{printable(shortened(new))}` is not a name.")
    if new in RESERVED:
        raise Refusal(f"`{new}` is a keyword.")
    is_bare = any(isinstance(each.occurrence.parent, ast.NamePattern) for each in found)
    if isinstance(target, Local) and is_bare and new[0].isupper():
        raise Refusal(f"In a pattern, `{new}` would be a variant: start with a small letter.")


def _alias_references(
    workspace: Workspace, asker: Module, target: Renamable, alias: str
) -> list[Reference]:
    """The `Y` of `import a { X as Y }`, in the file that says so and in those that import it."""

    def declares(module: Module) -> bool:
        return any(e.alias and e.alias.text == alias for e in imported_names(module, target))

    def declarer(module: Module) -> Module | None:
        return next(filter(declares, with_imported([module])), None)

    home = declarer(asker)
    return [
        reference
        for document in documents_seeing(workspace, target)
        if alias in document.text and declarer(document.module) is home
        for reference in references_in(document.module, target)
    ]


def _items_at_risk(workspace: Workspace, target: Renamable, old: str, new: str) -> list[Item]:
    for document in workspace.documents.values():
        if document.refusal is not None and old in document.text:
            file = printable(module_name(document.module))
            raise Refusal(f"{file} may use `{old}`, but {document.refusal.message}.")
    return [
        item
        for document in documents_seeing(workspace, target)
        if not document.module.standard_name
        for item in items_mentioning(document.module, (old, new))
        if re.search(rf"\b(?:{old}|{new})\b", item.parsed.text)
    ]


def _edit(item: Item, occurrence: Occurrence, new: str) -> Edit:
    """`{ x }` becomes `{ x: y }` or `{ y: x }`, and `{ y: x }` becomes `{ y }`."""
    name, _, _, parent, grandparent = occurrence
    plain = Edit(name.start, name.end, new)
    field = grandparent if isinstance(parent, ast.BindingPattern | ast.NamePattern) else parent
    if not isinstance(field, ast.FieldInitializer | ast.FieldPattern):
        return plain
    is_label = field.name is name
    if is_shorthand(field):
        if is_label:
            return plain._replace(text=f"{new}: {name.text}")
        return plain if _binds_payload(item, field) else plain._replace(text=f"{name.text}: {new}")
    value = field.value if isinstance(field, ast.FieldInitializer) else field.pattern
    is_variable = isinstance(value, ast.Name | ast.NamePattern) and not new[0].isupper()
    other = item.parsed.source_of(value if is_label else field.name)
    between = item.parsed.text[field.name.end : value.start]
    if is_variable and other == new and between.strip() == ":" and _may_shorten(item, field):
        return Edit(field.start, field.end, new)
    return plain


def _binds_payload(item: Item, field: ast.FieldInitializer | ast.FieldPattern) -> bool:
    """Whether the shorthand names only a variable and no field, as in `ok { x }`."""
    symbol = analyse(item).definitions.get(field.name)
    if not isinstance(field, ast.FieldPattern) or symbol is None:
        return False
    return symbol.name != field.name.text or symbol.item.module is item.module.prelude


def _may_shorten(item: Item, field: ast.FieldInitializer | ast.FieldPattern) -> bool:
    """Without a name before it or a second field, `{ x }` is a block."""
    analysis = analyse(item)
    if isinstance(field, ast.FieldPattern):
        return field.pattern not in analysis.variants
    owner = next(
        (n for n in analysis.types if isinstance(n, ast.RecordLiteral) and field in n.fields), None
    )
    return owner is not None and (owner.name is not None or len(owner.fields) > 1)
