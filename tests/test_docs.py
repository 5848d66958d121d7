"""The docs say what is true."""

import re

from scripts import write_diagnostics_page
from tests.support import ROOT, fixture, run_ferrule


def test_the_diagnostics_page_is_current():
    written = write_diagnostics_page.PAGE.read_text("utf-8")
    assert written == write_diagnostics_page.page(), "run `make docs`"


def test_the_language_pages_programs_check():
    programs = re.findall(r"```ferrule\n(.*?)```", (ROOT / "docs/language.md").read_text(), re.S)
    assert programs
    assert [fixture(program).codes() for program in programs] == [[]] * len(programs)


def test_the_readmes_diagnostic_is_real(tmp_path):
    readme = (ROOT / "README.md").read_text("utf-8")
    (tmp_path / "fare.fe").write_text(re.search(r"```ferrule\n(.*?)```", readme, re.S)[1])
    printed = run_ferrule("check", "fare.fe", cwd=tmp_path).stdout.rstrip()
    assert f"$ ferrule check fare.fe\n{printed}\n```" in readme


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
            assert (page.parent / target).exists(), (page.name, target)
