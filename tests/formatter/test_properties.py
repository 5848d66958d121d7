"""On random programs: the tree and the comments are kept, and a second run changes nothing."""

import json
import random

import pytest

from ferrule.formatter.formatting import NotFormatted
from ferrule.formatter.rules.common import RULES
from ferrule.syntax.concrete_tree import TOKEN
from ferrule.syntax.grammar import parse
from ferrule.syntax.skeleton import skeleton_of
from tests.formatter.programs import program
from tests.formatter.support import formatted
from tests.support import ROOT


def tree_and_comments(text):
    """Read by the grammar directly, not through the formatter's own tree."""
    skeleton = skeleton_of(text)
    comments = [text[start:end].rstrip() for start, end in skeleton.comments]
    return str(parse(skeleton.code)), comments, "".join(text.split())


@pytest.mark.parametrize("comment_rate", [0, 0.03, 0.3])
def test_random_programs(comment_rate):
    count = 0
    for seed in range(250):
        text = program(random.Random(f"{comment_rate} {seed}"), comment_rate)
        try:
            result = formatted(text)
        except NotFormatted as refusal:
            assert refusal.reason.code in ("syntax-error", "foreign-syntax"), text
            continue
        count += 1
        assert tree_and_comments(result) == tree_and_comments(text), text
        assert formatted(result) == result, text
        assert not any(line != line.rstrip() for line in result.split("\n")), text
    assert count > 100


def test_every_kind_of_node_has_a_rule():
    kinds = json.loads((ROOT / "grammar-treesitter/src/node-types.json").read_text())
    named = {kind["type"] for kind in kinds if kind["named"] and "subtypes" not in kind}
    comments = {"line_comment", "doc_comment", "block_comment"}
    laid_out_by_parents = {"source_file", "escape", "union_type"}
    foreign = {name for name in named if name.startswith("foreign_")}
    assert named - foreign - comments - laid_out_by_parents == RULES.keys() - {TOKEN}
