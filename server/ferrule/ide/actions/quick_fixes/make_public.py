"""Make an item public

Puts `pub` before the declaration of what another file imports.

    // limits.fe
    /// In bytes.
    const LARGEST: u32 = 4096;

    // main.fe
    import limits { $0LARGEST };

"Make `LARGEST` public" gives:

    // limits.fe
    /// In bytes.
    pub const LARGEST: u32 = 4096;
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Changes, Problem
from ferrule.semantic.model.symbols import Item
from ferrule.source.edits import Edit

CODES = ("private-item",)


def offer(problem: Problem) -> Iterator[Action]:
    """The diagnostic points at the declared name, unless that is in `std`."""
    for start, end, _, item in problem.diagnostic.related:
        if isinstance(item, Item):
            owner = next(each for each in item.parsed.declarations if end <= each.end)
            at = item.start + owner.start
            changes = Changes({item.file: [Edit(at, at, "pub ")]})
            title = f"Make `{item.parsed.text[start:end]}` public"
            yield Action.ready(title, changes, is_preferred=True)
