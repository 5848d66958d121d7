"""Writes docs/standard-library.md from the declarations in std/. A test holds the page to them."""

from pathlib import Path

from ferrule.project.standard_library import PRELUDE, standard_document, standard_names
from ferrule.syntax import ast
from ferrule.syntax.doc_comments import documentation_before

PAGE = Path(__file__).parents[1] / "docs" / "standard-library.md"

_INTRODUCTION = """\
<!-- Written by `make docs` from server/ferrule/std/. -->

# Standard library

The prelude needs no import. For the rest, write `import std.text;` and call `text.trim(s)`, or
`import std.text { trim };` and call `trim(s)`. Your own definition hides a built-in.

A function whose first parameter is `self` is a method: `io.println("hi")`, `list.push(1)`.
`effects [...]` stands for the effects of the function that is passed in. Every value has
`.clone()`, which changes nothing, as every value copies.

Ferrule's specification names `Vec` and `HashMap` but not their methods, and gives no signatures for
the rest. Those, and the functions that it doesn't list, are the choice of ferrule-ls.
"""


def page() -> str:
    lines = [_INTRODUCTION]
    for name in sorted(standard_names(), key=lambda name: name != PRELUDE):
        summary = standard_document(name).text.split("\n")[0].removeprefix("// ")
        lines += [f"## {'The prelude' if name == PRELUDE else name}", "", summary, ""]
        lines += ["| Declaration | Meaning |", "| --- | --- |"]
        for code, meaning in entries_of(name):
            cells = [f"`{code}`", meaning]
            lines.append(f"| {' | '.join(_cell(cell) for cell in cells)} |")
        lines.append("")
    return "\n".join(lines)


def entries_of(name: str) -> list[tuple[str, str]]:
    """Each declaration on one line, with its doc comment."""
    entries = []
    for item in standard_document(name).module.items:
        parsed = item.parsed
        for node in parsed.declarations:
            if isinstance(node, ast.ImportDeclaration):
                entries += [(each.name.text, "As in the prelude.") for each in node.names]
                continue
            lines = [line for line in parsed.source_of(node).split("\n") if "///" not in line]
            code = " ".join(" ".join(lines).split()).replace("( ", "(").replace(", )", ")")
            code = code.removeprefix("pub ").removeprefix("function ").removesuffix(";")
            entries.append((code, documentation_before(parsed.text, node.start)))
    return entries


def _cell(text: str) -> str:
    return text.replace("\n", " ").replace("|", "\\|")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
