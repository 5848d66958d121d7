"""The docs say what is true."""

import re

from scripts import write_diagnostics_page
from tests.support import ROOT, fixture


def test_the_diagnostics_page_is_current():
    written = write_diagnostics_page.PAGE.read_text("utf-8")
    assert written == write_diagnostics_page.page(), "run `make docs`"


def test_the_language_pages_programs_check():
    programs = re.findall(r"```ferrule\n(.*?)```", (ROOT / "docs/language.md").read_text(), re.S)
    assert programs
    assert [fixture(program).codes() for program in programs] == [[]] * len(programs)
