"""Edits recheck little, and always end with the diagnostics of a fresh check."""

import os
import random
import re

import pytest

from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit
from tests.support import FOLDER, fixture
from tests.support.programs import INVENTORY

FILES = {
    "stock.fe": INVENTORY,
    "report.fe": """\
import stock { Item, weight };
import units;
pub import units { Grams };
pub const HEAVY = units.KILO * 2;
pub function label(item: Item) -> String {
  return match item {
    Empty -> "none";
    other where weight(other) >= HEAVY -> "heavy";
    Loose { grams } where grams < units.KILO -> "light";
    _ -> "plain";
  };
}
""",
    "units.fe": """\
import report { label };
pub type Grams = u32;
pub const KILO: Grams = 1000;
pub error Unreadable {}
use error Unreadable;
pub function parse(text: String) -> Grams {
  return ok KILO;
}
""",
    "app.fe": """\
import report { Grams, HEAVY };
import units { parse, Unreadable };
type Sizes = Array<Grams, COUNT>;
const COUNT = 2;
function run(sizes: Sizes) -> Grams error Unreadable {
  return check parse("1") + sizes[0] + HEAVY;
}
""",
}
SNIPPETS = [
    *"{}()\"';,|\n\r",
    *["/*", "*/", "//", "pub ", "u8", "Item", "Grams", "KILO", "HEAVY", "ok ", " | Crated", "é😀"],
    *["\nfunction weight() {}\n", "\nconst KILO = HEAVY;\n", "\ntype Grams = Sizes;\n", "\nerror "],
]


def all_diagnostics(workspace):
    workspace.refresh()
    return {path: workspace.diagnostics(each) for path, each in workspace.documents.items()}


def opened(texts):
    workspace = Workspace()
    for path, text in texts.items():
        workspace.open(path, text)
    return workspace


def random_edit(chance, text):
    spans = [found.span() for found in re.finditer(chance.choice([r"\w+|\S", r".*\n"]), text)]
    start, end = chance.choice(spans or [(0, 0)])
    inserted = chance.choice(["", chance.choice(SNIPPETS), text[slice(*chance.choice(spans))]])
    return Edit(start, chance.choice([start, end]) if inserted else end, inserted)


@pytest.mark.parametrize("seed", range(int(os.environ.get("FERRULE_SEEDS", "3"))))
def test_random_edits_across_files_agree_with_a_fresh_check(seed):
    chance = random.Random(seed)
    workspace = opened({os.path.join(FOLDER, name): text for name, text in FILES.items()})
    assert not any(all_diagnostics(workspace).values())
    undo = []
    for _ in range(30):
        if undo and chance.random() < 0.45:
            document, edit = undo.pop()
        else:
            document = chance.choice(list(workspace.documents.values()))
            edit = random_edit(chance, document.text)
            removed = document.text[edit.start : edit.end]
            undo.append((document, Edit(edit.start, edit.start + len(edit.text), removed)))
        document.edit(edit)
        if chance.random() < 0.8:
            texts = [(path, each.text) for path, each in workspace.documents.items()]
            fresh = opened(dict(chance.sample(texts, len(texts))))
            assert all_diagnostics(workspace) == all_diagnostics(fresh)


def rechecked(old, new):
    """The first lines of the items that an edit to the inventory rechecks."""
    inventory = fixture(INVENTORY)
    inventory.diagnostics()
    items = inventory.document.module.items
    before = [item.analysis for item in items]
    inventory.document.set_text(INVENTORY.replace(old, new))
    inventory.diagnostics()
    changed = [item.parsed.text for item in items if item.analysis not in before]
    return [re.search(r"(?:function|type|const|error|domain) (\w+)", text)[1] for text in changed]


def test_typing_in_a_body_rechecks_that_body_alone():
    assert rechecked("* 250", "* 25") == ["weight"]
    assert rechecked("* 250", "* (250") == ["weight"]
    assert rechecked("  };\n}\n\nfunction total", "\n}\n\nfunction total") == ["weight"]


def test_a_header_rechecks_its_users_alone():
    assert rechecked("5_000", "6_000") == ["LIMIT", "total"]
    assert rechecked("shelf: Shelf<Item>) -> u32", "shelf: Shelf<Item>) -> u64") == [
        "total",
        "main",
    ]
