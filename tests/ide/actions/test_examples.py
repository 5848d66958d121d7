"""The example that each action's file opens with."""

import pkgutil
import re

import pytest

from ferrule.ide.actions import quick_fixes, refactorings
from scripts.write_code_actions_page import PAGE, SECTIONS, blocks, page
from tests.ide.actions.support import apply, restyled

MODULES = [module for modules in SECTIONS.values() for module in modules]


def examples_of(module):
    before = title = None
    for is_code, block in blocks(module.__doc__):
        if not is_code:
            title = re.fullmatch(r'"(.*)" gives:', block)
        elif title:
            yield pytest.param(title[1], files_in(before), files_in(block), id=title[1])
        else:
            before = block


def files_in(code):
    first, *named = re.split(r"(?:\A|(?<=\n)\n)// (\w+\.fe)\n", code)
    return dict(zip(named[::2], named[1::2], strict=True)) or {"main.fe": first}


@pytest.mark.parametrize("style", [str, restyled], ids=["spaces and LF", "tabs and CRLF"])
@pytest.mark.parametrize(
    ("title", "before", "after"), [each for module in MODULES for each in examples_of(module)]
)
def test_example(title, before, after, style):
    others = {name: style(text) for name, text in before.items()}
    changed = apply(title, others.pop("main.fe"), others)
    assert changed == {name: style(text) for name, text in after.items()}


def test_every_action_is_on_the_page_with_an_example():
    files = {
        each.name
        for package in (quick_fixes, refactorings)
        for each in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
    }
    shown = {module.__name__ for module in MODULES if list(examples_of(module))}
    assert files <= shown == {module.__name__ for module in MODULES}


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run `make docs`"
