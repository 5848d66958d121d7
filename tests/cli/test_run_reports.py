"""`ferrule test` as JSON and as JUnit's XML, and the report that editors read."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

TESTS = """\
import halves { half };
error Refused {}
function refuse() -> i32 error Refused { return err Refused {}; }

test "passes" { println("hello"); }
test "differs" {
  assert_eq(Some { value: half(8, 2) }, Some { value: 5 });
}
test "traps" { half(1, 0); }
test "gives up" { check refuse(); }
test "says why" {
  check refuse() with { step: 2 };
}
"""
HALVES = "pub function half(n: i32, by: i32) -> i32 {\n  return n / by;\n}\n"
AWKWARD = r"""
test "<a b=\"&\">]]> \u{1b}[0m ##[x]" {
  print("</system-out>\u{0}\u{ffff}\n  ::error::é\n");
  assert_eq("<", "&amp;");
}
"""


@pytest.fixture
def sample(project):
    project.write("a.fe", TESTS)
    project.write("halves.fe", HALVES)
    return project


def place(entry):
    return entry["file"], entry["start"]["line"], entry["start"]["column"]


def test_json_has_each_test_and_its_failure(sample):
    done = sample.run("test", "--output-format", "json")
    assert (done.status, done.stderr) == (1, "1 passed, 4 failed.\n")
    report = json.loads(done.stdout)
    assert report["errors"] == []
    passes, differs, traps, gives_up, says_why = report["tests"]
    assert passes.pop("seconds") >= 0
    assert passes == {
        "name": "passes",
        "file": "a.fe",
        "start": {"line": 5, "column": 6},
        "end": {"line": 5, "column": 14},
        "status": "passed",
        "output": "hello\n",
        "failure": None,
    }
    failure = differs["failure"]
    assert (differs["status"], differs["output"], place(failure)) == ("failed", "", ("a.fe", 7, 3))
    assert (failure["actual"], failure["expected"]) == ("Some { value: 4 }", "Some { value: 5 }")

    failure = traps["failure"]
    assert (failure["trap"], failure["expected"]) == ("division-by-zero", None)
    assert place(failure) == ("halves.fe", 2, 10)
    assert list(map(place, failure["stack"])) == [("halves.fe", 2, 10), ("a.fe", 9, 16)]

    failure = gives_up["failure"]
    assert (failure["trap"], place(failure)) == (None, ("a.fe", 10, 19))
    assert failure["stack"][0]["contexts"] == []
    assert place(says_why["failure"])[:2] == ("a.fe", 12)
    assert says_why["failure"]["stack"][0]["contexts"] == ["step: 2"]


def test_json_lines_has_a_line_for_each_test(sample):
    whole, lines = [sample.run("test", "--output-format", each) for each in ("json", "json-lines")]
    untimed = [re.sub(r'"seconds": [^,]+', '"seconds": 0', each.stdout) for each in (whole, lines)]
    expected = [{"errors": [], "tests": [test]} for test in json.loads(untimed[0])["tests"]]
    assert [json.loads(line) for line in untimed[1].splitlines()] == expected
    assert (lines.status, len(expected)) == (whole.status, 5)


def test_junit_counts_and_places_failures(sample):
    done = sample.run("test", "--output-format", "junit")
    root = ElementTree.fromstring(done.output)
    [suite] = root
    for group in (root, suite):
        assert [group.get(key) for key in ("tests", "failures", "errors")] == ["5", "4", "0"]
    assert suite.find("testcase[@name='passes']/system-out").text == "hello\n"
    failure = suite.find("testcase[@name='differs']/failure")
    assert [failure.get(key) for key in ("file", "line", "expected", "actual")] == [
        "a.fe",
        "7",
        "Some { value: 5 }",
        "Some { value: 4 }",
    ]
    assert "at half (halves.fe:2:10)" in suite.find("testcase[@name='traps']/failure").text


def test_a_users_text_stays_text(project, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    project.write("a&b.fe", AWKWARD)
    as_json, as_xml = [project.run("test", "--output-format", each) for each in ("json", "junit")]
    for done in (as_json, as_xml):
        assert "\x1b" not in done.stdout
        assert "##[" not in done.stdout
        assert not any(line.lstrip().startswith("::") for line in done.stdout.splitlines())
    assert json.loads(as_json.stdout)["tests"][0]["name"] == '<a b="&">]]> \x1b[0m ##[x]'
    case = ElementTree.fromstring(as_xml.output).find("testsuite/testcase")
    assert (case.get("name"), case.get("file")) == ('<a b="&">]]> \\u{1b}[0m ##[x]', "a&b.fe")
    assert case.find("system-out").text == "</system-out>\\u{0}\\u{ffff}\n  ::error::é\n"
    assert case.find("failure").get("expected") == '"&amp;"'


def test_code_with_errors_gives_no_empty_report(sample):
    sample.write("halves.fe", HALVES.replace("n / by", "n / bye"))
    done = sample.run("test", "--output-format", "json")
    assert done.status == 1
    errors = [entry for entry in sample.found() if entry["severity"] == "error"]
    assert json.loads(done.stdout) == {"errors": errors, "tests": []}
    [line] = sample.run("test", "--output-format", "json-lines").stdout.splitlines()
    assert json.loads(line) == {"errors": errors, "tests": []}
    root = ElementTree.fromstring(sample.run("test", "--output-format", "junit").output)
    assert root.get("errors") == "1"
    assert root.find("testsuite[@name='halves.fe']/testcase").get("line") == "2"


@pytest.mark.parametrize(("argument", "status"), [("--filter=none", 1), ("missing.fe", 2)])
def test_a_report_is_printed_when_nothing_runs(sample, argument, status):
    done = sample.run("test", "--output-format", "json", argument)
    assert (done.status, json.loads(done.stdout)) == (status, {"errors": [], "tests": []})


def test_an_editor_gets_the_report_in_a_file(sample, monkeypatch):
    sample.write("main.fe", "import halves { half };\nfunction main() { half(1, 0); }\n")
    usual = sample.run("run", "main.fe")
    monkeypatch.setenv("FERRULE_REPORT_FILE", "report.json")
    assert sample.run("run", "main.fe") == usual
    assert place(json.loads(Path("report.json").read_text())["failure"]) == ("halves.fe", 2, 10)

    assert "FAIL differs" in sample.run("test", "a.fe").stdout
    assert len(json.loads(Path("report.json").read_text())["tests"]) == 5

    monkeypatch.setenv("FERRULE_REPORT_FILE", "no/such/folder.json")
    assert "can't write no/such/folder.json" in sample.run("run", "main.fe").stderr
