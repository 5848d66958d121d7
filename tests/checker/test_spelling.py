"""A name that a fix writes means the right thing where it lands."""

import random

import pytest

from ferrule.ide.inlay_hints import item_hints
from ferrule.project.autofix import fix_document
from ferrule.project.document import analyse
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import apply_edits
from tests.ide.actions.support import apply
from tests.support import fixture

GONE = "pub error Gone {}\npub domain Net { Lost {} }\npub type Box<T> = { item: T };\n"
OTHERS = {
    "a.fe": GONE,
    "b.fe": GONE,
    "c.fe": "import a;\nimport b;\npub type Both = (a.Gone | b.Gone);\n"
    'pub function get() -> a.Box<b.Gone?> { panic(""); }',
}


def filled(source):
    made = fixture(source, OTHERS)
    fix_document(made.workspace, made.document, unsafe=True)
    return made


@pytest.mark.parametrize(
    ("imports", "type", "arms"),
    [
        ("import a; import b;", "(a.Gone | b.Gone)", ["a.Gone", "b.Gone"]),
        ("import a; import b;", "(a.Net | b.Net)", ["a.Net.Lost", "b.Net.Lost"]),
        ("import a; import b { Gone as Away };", "(a.Gone | Away)", ["a.Gone", "Away"]),
        ("import a; error Gone {}", "(a.Gone | Gone)", ["a.Gone", "Gone.Gone"]),
        ("import a; import c;", "c.Both", ["a.Gone", "_"]),
        ("import a; import b;", "(a.Gone | b.Gone)?", ["None", "Some { value }"]),
    ],
)
def test_missing_arms_name_errors_that_share_a_name(imports, type, arms):
    made = filled(f"{imports}\nfunction f(e: {type}) {{ match e {{}} }}")
    lines = [line.split(" ->")[0].strip() for line in made.document.text.splitlines()]
    assert sorted(lines[2:-1]) == sorted(arms)
    assert set(made.codes()) <= {"unused-binding"}


@pytest.mark.parametrize(
    "source",
    [
        "function f(c: Bool, panic: Bool) -> Bool { return match c { true -> panic; }; }",
        "function panic(s: String) {}\nfunction f(c: Bool) { match c { true -> {} } }",
    ],
)
def test_no_arm_calls_a_hidden_panic(source):
    made = filled(source)
    assert made.document.text == source
    assert "`panic` of its own" in made.diagnostics()[0].notes[0]


def spelt(header, generics=""):
    made = fixture(f"{header}\nfunction f{generics}() {{ const _x = c.get(); }}", OTHERS)
    analysis = analyse(made.document.module.items[-1])
    [local] = analysis.locals
    return Speller(analysis, local.start).type(local.type)


@pytest.mark.parametrize(
    ("header", "generics", "text"),
    [
        ("import c;", "", ""),
        ("import a; import b; import c;", "", "a.Box<b.Gone?>"),
        ("import a { Box as B, Gone }; import b; import c;", "", "B<b.Gone?>"),
        ("import a { Box }; import a; import b; import c;", "<Box>", "a.Box<b.Gone?>"),
    ],
)
def test_types(header, generics, text):
    assert spelt(header, generics) == text


@pytest.mark.parametrize("seed", range(30))
def test_a_spelt_type_is_that_type(seed):
    chance = random.Random(seed)
    boxes = ["import a;", "import a { Box };", "import a { Box as B };", "import a; type Box = u8;"]
    errors = ["import b;", "import b { Gone as G };", "import b; error Gone {}"]
    header = f"import c; {chance.choice(boxes)} {chance.choice(errors)}"
    generics = chance.choice(["", "<T>", "<Gone>"])
    text = spelt(header, generics)
    source = f"{header}\nfunction f{generics}() {{ const _x: {text} = c.get(); }}"
    assert fixture(source, OTHERS).codes() == []


def test_declaring_an_error_whose_name_is_taken_imports_it_under_an_alias():
    others = {**OTHERS, "d.fe": "import b;\npub function go() error b.Gone {}"}
    source = "import d;\nerror Gone {}\nfunction f() error Gone { $0check d.go(); }"
    after = apply("Declare the error", source, others)["main.fe"]
    assert "import b { Gone as Gone2 };" in after and "error (Gone | Gone2)" in after
    assert fixture(after, others).codes() == []


@pytest.mark.parametrize(
    ("title", "source"),
    [
        ("Cast", "function i64(n: u8) -> i64 { return 0; }\nfunction f(n: u8) -> i64 { $0n }"),
        ("Fill", "type R = { r: () -> u8 };\nfunction f(panic: (String) -> Never) -> R { $0R {} }"),
    ],
)
def test_no_action_calls_a_hidden_builtin(title, source):
    visible = source.replace("i64(", "wide(").replace("panic", "stop")
    assert apply(title, visible, None)
    with pytest.raises(AssertionError):
        apply(title, source, None)


def test_each_fix_of_an_ambiguous_error_names_one_of_them():
    source = "import a;\nimport b;\nfunction f(e: (a.Gone | b.Gone)) { if match e { Gone -> {} } }"
    [ambiguous] = fixture(source, OTHERS).diagnostics()
    assert [fix.edits[0].text for fix in ambiguous.fixes] == ["a.Gone", "b.Gone"]
    for fix in ambiguous.fixes:
        assert fixture(apply_edits(source, fix.edits), OTHERS).codes() == []


def test_an_inserted_hint_is_qualified():
    made = fixture("import a; import b; import c;\nfunction f() { const x = c.get(); }", OTHERS)
    [hint] = item_hints(analyse(made.document.module.items[-1]))
    assert hint.insertion == ": a.Box<b.Gone?>"
