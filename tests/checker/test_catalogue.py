import re

import pytest

from ferrule.diagnostics.catalogue import RULES, STRICT_CODES
from tests.support import ROOT, fixture


@pytest.mark.parametrize("code", [code for code, rule in RULES.items() if rule.example])
def test_example_has_its_diagnostic_and_no_other(code):
    made = fixture(RULES[code].example)
    if RULES[code].is_strict:
        assert made.codes() == []
        made.workspace.levels = dict.fromkeys(STRICT_CODES, "warning")
    assert set(made.codes()) == {code}


@pytest.mark.parametrize("path", sorted((ROOT / "server/ferrule/std").glob("*.fe")), ids=str)
def test_standard_module_checks(path):
    workspace = fixture("").workspace
    document = workspace.load(str(path))
    workspace.refresh()
    assert workspace.diagnostics(document) == []


def test_every_code_in_the_source_is_in_the_catalogue():
    pattern = re.compile(r'(?:Diagnostic|\.error|\.unknown)\(\s*"([a-z]+(?:-[a-z]+)+)"')
    sources = (ROOT / "server").rglob("*.py")
    used = {code for path in sources for code in pattern.findall(path.read_text("utf-8"))}
    assert len(used) > 20
    assert used <= RULES.keys()
