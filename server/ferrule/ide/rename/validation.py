"""Tries a rename on a copy, and compares what the names mean before and after.

A rename keeps the order of an item's names, so they pair off. It keeps the meaning if two names
stand for one thing afterwards exactly when they did before, and no new error appears. That one
rule finds capture, shadowing and a binding that turns into a variant, with no second name resolver.
Renaming `a` to `b` in `const a = 1; const b = 2; f(a)` is refused: the argument would then stand
for the second constant.
"""

from typing import NamedTuple

from ferrule.ide.occurrences import BuiltinMember, Target, occurrences_in
from ferrule.ide.references import identity, with_imported
from ferrule.ide.rename.refusal import Refusal, file_and_line
from ferrule.project.document import analyse
from ferrule.project.trial import check_edited, new_diagnostics
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Item, Local, Symbol
from ferrule.source.edits import Edit, apply_edits
from ferrule.source.printable import printable
from ferrule.syntax.source_map import Rewritten


class Renaming(NamedTuple):
    old: str
    new: str
    is_local: bool
    items: list[Item]
    """The items in which a name could come to mean something else."""
    edits: dict[Item, list[Edit]]


def require_same_meaning(workspace: Workspace, renaming: Renaming) -> None:
    pairs = list(zip(renaming.items, _analyses_after(workspace, renaming), strict=True))
    for item, after in pairs:
        _require_no_new_error(workspace, renaming, item, after, "duplicate-definition")
    became: dict[object, object] = {}
    came_from: dict[object, object] = {}
    for item, after in pairs:
        old_names, new_names = occurrences_in(analyse(item)), occurrences_in(after)
        if len(old_names) != len(new_names):
            raise _read_otherwise(workspace, renaming, item)
        for before, now in zip(old_names, new_names, strict=True):
            if before.target is None:
                continue  # The rename may mend it.
            was, is_now = _key(before.target), now.target and _key(now.target)
            if (
                now.target is None
                or type(now.target) is not type(before.target)
                or became.setdefault(was, is_now) != is_now
                or came_from.setdefault(is_now, was) != was
                or (was != is_now and (_is_standard(before.target) or _is_standard(now.target)))
            ):
                where = file_and_line(workspace, item, before.name.start)
                raise Refusal(
                    f"`{renaming.new}` is taken: the `{before.name.text}` at {where} "
                    "would come to mean something else."
                )
    for item, after in pairs:
        _require_no_new_error(workspace, renaming, item, after)


def _key(target: Target) -> object:
    """In a shorthand pattern of a broken type, a variable may start where another symbol does."""
    return isinstance(target, Local), identity(target)


def _is_standard(target: Target) -> bool:
    if isinstance(target, Symbol):
        return bool(target.item.module.standard_name)
    return isinstance(target, BuiltinMember)


def _analyses_after(workspace: Workspace, renaming: Renaming) -> list[Analysis]:
    def renamed(item: Item) -> str:
        return apply_edits(item.parsed.text, renaming.edits.get(item, ()))

    first = renaming.items[0]
    if renaming.is_local and len(first.parsed.declarations) == 1:
        return [check_edited(analyse(first), renamed(first))]
    copy = workspace.empty_copy()
    modules = dict.fromkeys(item.module for item in renaming.items)
    for module in with_imported(list(modules)):
        if not module.standard_name:
            copy.open(module.file, "".join(map(renamed, module.items)))
    copy.refresh()
    copies: dict[Item, Item] = {}
    for module in modules:
        items = copy.documents[module.file].module.items
        if len(items) != len(module.items):
            raise _read_otherwise(workspace, renaming, first)
        copies.update(zip(module.items, items, strict=True))
    return [analyse(copies[item]) for item in renaming.items]


def _require_no_new_error(
    workspace: Workspace, renaming: Renaming, item: Item, after: Analysis, only: str = ""
) -> None:
    for diagnostic in new_diagnostics(analyse(item).diagnostics, after.diagnostics):
        if only in ("", diagnostic.code):
            renamed = Rewritten.from_edits(item.parsed.text, renaming.edits.get(item, []))
            start, _ = renamed.original_span(diagnostic.start, diagnostic.end)
            where = file_and_line(workspace, item, start)
            message = printable(diagnostic.message)
            raise Refusal(f"`{renaming.new}` would cause an error at {where}: {message}.")


def _read_otherwise(workspace: Workspace, renaming: Renaming, item: Item) -> Refusal:
    edits = renaming.edits.get(item)
    where = file_and_line(workspace, item, edits[0].start if edits else 0)
    return Refusal(f"`{renaming.new}` would be read as a keyword, at or after {where}.")
