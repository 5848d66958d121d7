"""Writes docs/code-actions.md from the text that each action's file opens with.

That text is a title, prose, and indented code: a program with `$0` for the cursor, then one or more
times the line `"The action's title" gives:` and the result. `// name.fe` starts another file.
"""

import re
from itertools import groupby
from pathlib import Path
from textwrap import dedent

from ferrule.ide.actions import fix_all
from ferrule.ide.actions.quick_fixes import from_diagnostics
from ferrule.ide.actions.registry import QUICK_FIXES, REFACTORINGS

PAGE = Path(__file__).parents[1] / "docs" / "code-actions.md"
SECTIONS = {
    "Quick fixes": (from_diagnostics, *QUICK_FIXES),
    "Refactorings": REFACTORINGS,
    "The whole file": (fix_all,),
}
CURSOR = "┃"

INTRODUCTION = f"""\
# Code actions

<!-- Written by `make docs` from server/ferrule/ide/actions/. Edit those files, not this one. -->

Ask your editor for the actions at the cursor: `Ctrl+.` in VS Code, `gra` in Neovim. A quick fix is
offered on its diagnostic, and a refactoring on the keyword, condition or pattern that it changes.
In the examples, `{CURSOR}` is the cursor.

An action keeps your comments, indentation and line endings, and works while other lines are half
typed. The server checks the changed code first, and leaves out an action that would raise an error.
A refactoring must also leave every name with the variable and the type that it had, and raise no
warning but `unused-binding`. Where that check would hold up a cursor move (in a long function, or
across files) it waits until you choose the action, which is refused with a message if it fails.
"""

FOR_CLIENTS = """\
## For editor authors

| The client | The server |
| --- | --- |
| lists `edit` in `resolveSupport`, and has `dataSupport` | leaves edits to `codeAction/resolve`, which answers `ContentModified` if the text has changed since |
| has `snippetEditSupport` (LSP 3.18), or the experimental `snippetTextEdit` | sends placeholders as tab stops |
| sends `context.only` | answers with those kinds of `quickfix`, `refactor.rewrite` and `source.fixAll` |
| sends `context.diagnostics` | adds the fixes for those to the ones at the cursor |
| sends the trigger kind `Invoked` | checks every action before it answers, and includes `source.fixAll` |
"""  # noqa: E501


def page() -> str:
    contents, sections = [], []
    for heading, modules in SECTIONS.items():
        titles = [blocks(module.__doc__)[0][1] for module in modules]
        links = [f"[{title}](#{_anchor(title)})" for title in titles]
        contents.append(f"| {heading} | {', '.join(links)} |\n")
        sections += [f"## {heading}\n", *[_section(module.__doc__) for module in modules]]
    table = "| Kind | Actions |\n| --- | --- |\n" + "".join(contents)
    return "\n".join([INTRODUCTION, table, *sections, FOR_CLIENTS])


def blocks(text: str) -> list[tuple[bool, str]]:
    """Each paragraph of prose and each whole stretch of code, and whether it is code."""
    found = []
    for is_code, group in groupby(text.strip().split("\n\n"), lambda each: each[0] == " "):
        paragraphs = list(group)
        if is_code:
            paragraphs = [dedent("\n\n".join(paragraphs)) + "\n"]
        found += [(is_code, paragraph) for paragraph in paragraphs]
    return found


def _section(text: str) -> str:
    (_, title), *rest = blocks(text)
    parts = [
        f"```ferrule\n{block.replace('$0', CURSOR)}```" if is_code else block
        for is_code, block in rest
    ]
    return "\n\n".join([f"### {title}", *parts]) + "\n"


def _anchor(title: str) -> str:
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
