"""Whole programs, typed in a model of an editor. The real editors' tests type one of them too."""

import json
import re

import pytest

from ferrule.ide.completion.dispatch import complete
from ferrule.ide.cursor import cursor_at
from ferrule.ide.indentation import TRIGGERS, edits_after_key
from ferrule.ide.speculative_parse import in_unfinished_item
from ferrule.source.edits import apply_edits
from ferrule.syntax.recovery.candidates import open_brackets
from ferrule.syntax.skeleton import skeleton_of
from tests.support import ROOT, fixture

PROGRAMS = [ROOT / "tests/editors/typed/layouts.fe", *sorted(ROOT.glob("examples/**/*.fe"))]
BELOW = "\n\nfunction below() {}\n"
LINE_ENDERS = "\n;{})]"
LANGUAGE = json.loads((ROOT / "vscode-extension/language-configuration.json").read_text())
each_program = pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)


class Editor:
    def __init__(self):
        self.workspace, self.document, *_ = fixture("")

    def suggest(self, before, after):
        self.document = self.workspace.open(self.document.path, before + after)
        self.workspace.refresh()
        cursor = in_unfinished_item(self.document, cursor_at(self.document, len(before)))
        return complete(self.workspace, cursor)

    def taken_by_enter(self, before, after):
        """What Enter writes over the last word, or None if it starts a new line.

        VS Code asks at a word's first letter, and again only while the list is incomplete. It
        selects the best match, which a "smart" Enter takes unless it is the word as plain text.
        """
        word = re.search(r"\w+$", before)[0]
        for length in range(1, len(word) + 1):
            suggestions, is_incomplete = self.suggest(before[: -len(word)] + word[:length], after)
            if not is_incomplete:
                break
        in_order = re.compile(r"(?:^|(?<=[\W_]))" + ".*".join(word), re.IGNORECASE)
        matches = [each for each in suggestions if in_order.search(each.label)]
        best = min(matches, key=lambda each: each.label != word, default=None)
        if best is None or (best.label == word and not best.snippet and not best.edits):
            return None
        return best.snippet or best.label


def margin_at(text, offset):
    return re.match(" *", text[:offset].rpartition("\n")[2])[0]


def in_plain_editor(before, key):
    """Enter keeps the line's indent."""
    return before + key + margin_at(before, len(before)) * (key == "\n")


def in_vs_code(before, key):
    """Enter follows the extension's rules, and a closer lines up with its opener's line."""
    *_, previous, line = ["", *before.split("\n")]
    if key in ")]}" and not line.strip():
        opener = open_brackets(skeleton_of(before).code, len(before))[-1]
        return before.rstrip(" ") + margin_at(before, opener) + key
    if key != "\n":
        return before + key
    texts = {"beforeText": line, "afterText": "", "previousLineText": previous}
    actions = [
        rule["action"]["indent"]
        for rule in LANGUAGE["onEnterRules"]
        if all(re.search(rule.get(name, ""), text) for name, text in texts.items())
    ]
    actions.append("indent" if line.endswith(("(", "[", "{")) else "none")
    width = (
        len(margin_at(before, len(before))) + {"indent": 2, "none": 0, "outdent": -2}[actions[0]]
    )
    return before + key + " " * width


def typed(keys, after, answered, press):
    before = ""
    for key in keys:
        before = press(before, key)
        if key in answered:
            before = apply_edits(before, edits_after_key(before + after, len(before), key, "  "))
    return before


def closers(before):
    code = skeleton_of(before).code
    pairs = {"(": ")", "[": "]", "{": "}"}
    return "".join("\n" + pairs[code[at]] for at in reversed(open_brackets(code, len(code))))


@each_program
@pytest.mark.parametrize("closes_brackets", [False, True])
def test_enter_replaces_no_word(path, closes_brackets):
    text, editor = path.read_text(), Editor()
    replaced = []
    for word in re.finditer(r"\b[^\W\d]\w*$", skeleton_of(text).code, re.MULTILINE):
        before = text[: word.end()]
        after = closers(before) * closes_brackets + BELOW
        if taken := editor.taken_by_enter(before, after):
            replaced.append((before.rpartition("\n")[2], taken))
    assert replaced == []


@each_program
@pytest.mark.parametrize(
    ("press", "answered"),
    [
        pytest.param(in_plain_editor, TRIGGERS, id="slowly"),
        pytest.param(in_plain_editor, LINE_ENDERS, id="quickly"),
        pytest.param(in_vs_code, TRIGGERS, id="slowly in VS Code"),
        pytest.param(in_vs_code, LINE_ENDERS, id="quickly in VS Code"),
        pytest.param(in_vs_code, "", id="in VS Code with no answer"),
    ],
)
def test_typed_lines_are_indented_as_the_formatter_does(path, answered, press):
    """A quick typist overtakes the answers to the keys in the middle of a line."""
    for paragraph in re.split(r"\n\n(?=\S)", path.read_text().rstrip()):
        keys = re.sub(r"(?m)^ +", "", paragraph)
        assert re.sub(r"(?m) +$", "", typed(keys, BELOW, answered, press)) == paragraph


def test_a_variant_of_a_domain_is_not_taken_for_an_unfinished_arm():
    keys = "domain Fault {\n// Rare.\nLost { at: u8 }\n"
    assert typed(keys, BELOW, TRIGGERS, in_vs_code).endswith("Lost { at: u8 }\n  ")


PETS = "type Pet = | Dog | Cat { lives: u8, name: String };\n\nfunction f(pet: Pet) -> i32 {\n"
ARMS = PETS + "  return match pet {\n    "


@pytest.mark.parametrize(
    ("before", "taken"),
    [
        ("type Colour =\n  | Red", None),
        ("type Colour =\n  Red", None),
        (ARMS + "Dog", None),
        (ARMS + "Do", "Dog -> $0;"),
        (ARMS + "do", "Dog -> $0;"),
        (ARMS + "Cat {\n      lives: l", None),
        (PETS.replace("u8", "u8?") + "  match pet {\n    Cat {\n      lives: n", None),
        (ARMS + "Cat { .. } where", None),
        (PETS + "  if true {\n  } else", None),
        (PETS + "  const lives = 9;\n  const cat = Cat {\n    lives", None),
        (PETS + "  const cat = Cat {\n    lives", "lives: "),
        ("type HouseRule = i32;\ntype Shirt = {\n  colour: Hue", None),
        ("type HouseRule = i32;\ntype Shirt = {\n  rule: Hou", "HouseRule"),
        ("type HouseRule = i32;\ntype Shirt = {\n  rule: HR", "HouseRule"),
        (PETS + "  pet", None),
        (PETS + "  pe", "pet"),
    ],
)
def test_enter_finishes_only_an_unfinished_word(before, taken):
    assert Editor().taken_by_enter(before, BELOW) == taken


def labels(before, after=BELOW):
    return [each.label for each in Editor().suggest(before, after).suggestions]


@pytest.mark.parametrize(
    "below", ["\n", BELOW, "\nfunction g() {}", "\n\n/// Doc.\nconst A = 1;", "\n\ntype T = i32;"]
)
def test_an_empty_arm_in_open_braces_is_offered_patterns(below):
    assert labels(ARMS, below)[0] == "Dog"
    assert labels(ARMS + "Dog -> 1;\n    // Next.\n    ", below)[0] == "Cat { lives, name }"
    assert "pet" in labels(PETS + "  ", below)


def test_a_line_after_a_finished_declaration_is_offered_declarations():
    assert "function" in labels("function f() { 1 + }\n  ")
    assert "function" in labels(ARMS.rstrip() + "\n\n")


def test_each_snippet_is_offered_once_and_only_where_it_fits():
    declarations = {"main", "test", "record", "union", "error", "domain"}
    statements = {"match", "constelse", "for"}
    for before, expected in [
        ("", declarations | {"function"}),
        (PETS + "  ", statements | {"function"}),
        (PETS + "  return ", {"match", "function"}),
        (ARMS, set()),
        ("type T =\n  | ", set()),
        ("type T = { a: ", set()),
    ]:
        offered = [
            each for each in labels(before) if each in {*declarations, *statements, "function"}
        ]
        assert sorted(offered) == sorted(expected), before


@pytest.mark.parametrize("line", ["-", "Dog -", "Cat { lives: -"])
def test_half_an_arrow_is_offered_no_value(line):
    assert "pet" not in labels(ARMS + line, "\n  };\n}\n")


@pytest.mark.parametrize(
    ("before", "key", "after"),
    [
        ("function f() {\n  g(1,\n    2 ", " ", ""),
        ("function f() {\n  const a = b\n          + ", " ", "c;\n}"),
        ("function f() {\n  /* a {\n       ", "\n", "*/"),
        ("function f() {\n  if a {\n  }\n  else ", " ", ""),
        ("function f() {\n  gather(1,\n         2);\n  ", "\n", ""),
        ("function f() {\n  g();\n        ", " ", ""),
        ("function f() {\n  const a = b\n    ", "\n", "\n}"),
        ("function f() {\n  match p {\n    Cat { lives }\n      ", "\n", ""),
    ],
)
def test_a_layout_made_by_hand_stays(before, key, after):
    assert edits_after_key(before + after, len(before), key, "  ") == []
