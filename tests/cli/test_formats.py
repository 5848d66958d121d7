"""The output formats, and what source text can't do to them."""

import json
import re
from textwrap import dedent

import pytest

from ferrule.cli.commands.check import FORMATS
from ferrule.cli.findings import Finding, span_of
from ferrule.cli.formats import full, github, sarif
from ferrule.diagnostics.model import Diagnostic
from ferrule.source.text import SourceText
from tests.cli.samples import DEAD_ARM, ERROR, GAP


def plain(style, text):
    return text


def finding(marked, message="it is wrong", related=(), file="a.fe", **details):
    """`marked` has the span between two `$`. `related` are pieces of it."""
    before, inside, after = marked.split("$")
    source = SourceText(before + inside + after)
    span = span_of(file, source, len(before), len(before + inside), "here")
    starts = [source.text.index(each) for each in related]
    others = [
        span_of(file, source, start, start + len(each), "because")
        for start, each in zip(starts, related, strict=True)
    ]
    return Finding(Diagnostic("type-mismatch", 0, 0, message, **details), span, others, [])


def test_full_shows_labels_notes_and_help():
    shown = finding(
        "first\n" + "\n" * 8 + "\t日本 $x$;", related=["first"], notes=("a\nb",), help="c"
    )
    assert full.render([shown], plain) == dedent("""\
        error[type-mismatch]: it is wrong
           ┌─ a.fe:10:5
           │
         1 │ first
           │ ----- because
           ·
        10 │     日本 x;
           │          ^ here
           │
           = note: a
                   b
           = help: c

        """)


def test_full_shows_both_ends_of_a_long_span():
    assert full.render([finding("a = ${\n  b;\n}$;")], plain).splitlines()[3:8] == [
        "1 │ a = {",
        "  │     ^",
        "  ·",
        "3 │ };",
        "  │ ^ here",
    ]


def test_full_cuts_a_long_line_around_the_span():
    lines = full.render([finding("a" * 5000 + "$X$" + "b" * 5000)], plain).splitlines()
    assert len(lines[3]) < 150
    assert lines[3].index("X") == lines[4].index("^")


def test_concise(project):
    project.write("a.fe", ERROR)
    line = project.run("check", "--output-format", "concise").stdout
    assert re.fullmatch(r"a\.fe:1:20: error\[type-mismatch\]: .+\n", line)


def test_json(project):
    project.write("a.fe", GAP + DEAD_ARM)
    gap, dead = project.found()
    expected = {
        "file": "a.fe",
        "code": "non-exhaustive-match",
        "severity": "error",
        "start": {"line": 5, "column": 10},
        "end": {"line": 5, "column": 21},
        "missing": ["Point"],
        "related": [],
    }
    assert {key: gap[key] for key in expected} == expected
    assert gap["fixes"][0]["applicability"] == "unsafe"
    assert [each["start"] for each in dead["related"]] == [{"line": 11, "column": 5}]


def test_json_is_an_array_even_without_files(project):
    assert project.run("check", "--output-format", "json") == (0, b"[]\n", "")


def test_github_escapes_what_would_end_a_field():
    shown = finding("a $b$", "100% wrong", file="a,b:c.fe", help="first\nsecond")
    assert github.render([shown], plain) == (
        "::error file=a%2Cb%3Ac.fe,line=1,endLine=1,col=3,endColumn=4,"
        "title=ferrule (type-mismatch)::a,b:c.fe:1:3: 100%25 wrong%0Ahelp: first%0Asecond\n"
    )
    assert "col=" not in github.render([finding("$a\nb$")], plain)


def test_sarif(project):
    project.write("my src/é.fe", GAP + DEAD_ARM)
    log = json.loads(project.run("check", "--output-format", "sarif").stdout)
    [run] = log["runs"]
    assert (log["version"], run["columnKind"]) == ("2.1.0", "unicodeCodePoints")
    gap, dead = run["results"]
    for result in (gap, dead):
        assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"]
    assert (gap["level"], dead["level"]) == ("error", "warning")
    assert gap["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20src/%C3%A9.fe"},
        "region": {"startLine": 5, "startColumn": 10, "endLine": 5, "endColumn": 21},
    }
    [replacement] = gap["fixes"][0]["artifactChanges"][0]["replacements"]
    assert "Point ->" in replacement["insertedContent"]["text"]
    assert dead["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 11


def test_sarif_doubles_braces_in_messages_but_not_in_edits(project):
    shown = json.loads(sarif.render([finding("$a$", "`A { b }` or {0}")], plain))
    assert shown["runs"][0]["results"][0]["message"]["text"] == "`A {{ b }}` or {{0}}"
    project.write("a.fe", "type T = | A { n: i32 } | B;\nconst N = match B { B -> 1; };\n")
    [gap] = json.loads(project.run("check", "--output-format", "sarif").stdout)["runs"][0][
        "results"
    ]
    [replacement] = gap["fixes"][0]["artifactChanges"][0]["replacements"]
    assert "A {{ .. }}" in gap["message"]["text"]
    assert "A { " in replacement["insertedContent"]["text"]


@pytest.mark.parametrize("layout", ["git", "workspace", "git below the workspace"])
def test_code_hosts_get_paths_from_the_repositorys_root(project, monkeypatch, tmp_path, layout):
    project.write("sub/a.fe", ERROR)
    monkeypatch.setenv("GITHUB_WORKSPACE", "" if layout == "git" else str(tmp_path.parent))
    if layout == "workspace":
        (tmp_path / ".git").rmdir()
        monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path))
    monkeypatch.chdir("sub")
    for path in (".", "../sub/a.fe", str(tmp_path)):
        assert "file=sub/a.fe," in project.run("check", "--output-format", "github", path).stdout
        assert '"uri": "sub/a.fe"' in project.run("check", "--output-format", "sarif", path).stdout
    assert project.files_with_findings() == ["a.fe"]


def test_sarif_messages_hold_no_links():
    log = json.loads(sarif.render([finding("$a$", 'found `"[click](1)"`')], plain))
    assert "](" not in log["runs"][0]["results"][0]["message"]["text"]


@pytest.mark.parametrize(
    "command",
    [f"check --output-format {name}" for name in FORMATS] + ["fmt --diff", "fmt --check"],
)
def test_source_and_names_cannot_steer_a_terminal_or_a_log(project, command):
    hostile = "\x1b[31m\x9b\u202e ##[error]x\n::error::forged"
    project.write(f"::warning::{hostile}.fe", f'const A: i32 =  "{hostile}"; // \x1b]0;t\x07\n')
    project.write("b.fe", "const B = \x1b[31m;\n")
    done = project.run(*command.split())
    shown = done.stdout + done.stderr
    assert "forged" in shown
    assert not re.search(r"[\x1b\x07\x9b\u202e]|##\[", shown)
    commands = [line for line in shown.split("\n") if line.lstrip().startswith("::")]
    assert all(line.startswith("::error file=") for line in commands)


@pytest.mark.parametrize(
    ("variables", "is_coloured"),
    [((), False), (("FORCE_COLOR",), True), (("FORCE_COLOR", "NO_COLOR"), False)],
)
def test_colour_in_a_pipe(project, monkeypatch, variables, is_coloured):
    for name in variables:
        monkeypatch.setenv(name, "1")
    project.write("a.fe", ERROR)
    assert ("\x1b[" in project.run("check").stdout) == is_coloured
