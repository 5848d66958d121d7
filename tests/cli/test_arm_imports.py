"""`--unsafe-fixes` imports the errors that its new arms must tell apart."""

from pathlib import Path

import pytest

IMPORTS = "import a { f };\nimport b { g };\n"
MATCH = """\
function NAME(c: Bool) {
  let result = if c { f() } else { g() };
  match result {
    ok { _ } -> {}
  }
}
"""


@pytest.fixture(autouse=True)
def modules(project):
    project.write(
        "a.fe", "pub error Gone {} pub error Late {} pub function f() error (Gone | Late) {}"
    )
    project.write("b.fe", "pub error Gone { n: i32 } pub function g() error Gone {}")


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_two_matches_share_the_imports(project, line_end):
    match = MATCH.replace("    ok { _ } -> {}\n", "    ok { _ } -> {}\n    err Late {} -> {}\n")
    text = IMPORTS + match.replace("NAME", "one") + match.replace("NAME", "two")
    project.write("main.fe", text.replace("\n", line_end))
    assert project.run("check", "--fix", "--unsafe-fixes").status == 0
    fixed = Path("main.fe").read_text()
    assert fixed.startswith("import a { f, Gone };\nimport b { g, Gone as Gone2 };\n")
    assert (fixed.count("Gone2 { n }"), fixed.count('panic("todo")')) == (2, 4)


def test_nothing_is_imported_that_no_arm_names(project):
    project.write("main.fe", IMPORTS + MATCH.replace("NAME", "one"))
    assert project.run("check", "--fix", "--unsafe-fixes").status == 0
    fixed = Path("main.fe").read_text()
    assert fixed.startswith(IMPORTS) and "err { error } ->" in fixed
