"""An error with the code that it is about, and the ways to add advice to it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import ModuleSymbol
from ferrule.semantic.names.lookup import Names
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import Edit
from ferrule.source.printable import shortened
from ferrule.syntax import ast
from ferrule.syntax.walk import children

_SLOT = re.compile(r"\$(\d)([.\[]?)")
_LISTED = re.compile(r"(?:[(\[]|[,;] )\$\d[)\],;]")
"""A slot between brackets or commas, where any expression may stand as it is."""
_HAS_OPERATOR = re.compile(r"^[^()]* [-+*/<>=!&|]+ |\) [-+*/<>=!&|]+ |^[^()]*\.\.")
_POSTFIX = (
    *(ast.Name, ast.Call, ast.FieldAccess, ast.Index, ast.Parenthesized),
    *(ast.StringLiteral, ast.ArrayLiteral, ast.CharacterLiteral),
)


class Advice(NamedTuple):
    diagnostic: Diagnostic | None
    """None if the error only follows from another."""
    cause: str = ""
    """Of an item's errors with one cause, such as a missing import, only the first is kept."""

    def as_guess(self) -> "Advice":
        """The same, with fixes for the user to review."""
        if self.diagnostic is None:
            return self
        fixes = tuple([fix._replace(applicability="manual") for fix in self.diagnostic.fixes])
        return self._replace(diagnostic=self.diagnostic._replace(fixes=fixes))

    def about(self, node: ast.Node, message: str) -> "Advice":
        """The same with another message, as the one error of `node`."""
        moved = self.diagnostic and self.diagnostic._replace(
            start=node.start, end=node.end, message=message, label="", notes=()
        )
        return Advice(moved, f"node at {node.start}:{node.end}")


class Mistake:
    def __init__(self, analysis: Analysis, diagnostic: Diagnostic) -> None:
        self.analysis = analysis
        self.diagnostic = diagnostic
        self.names = Names(analysis)
        # The nodes that hold the error's span, outermost first.
        self.path: list[ast.Node] = []
        candidates: Sequence[ast.Node] = analysis.parsed.declarations
        start, end = diagnostic.start, diagnostic.end
        while inner := next((n for n in candidates if n.start <= start and end <= n.end), None):
            self.path.append(inner)
            candidates = children(inner)

    @property
    def node(self) -> ast.Node:
        return self.path[-1]

    def parent_of(self, node: ast.Node) -> ast.Node | None:
        index = self.path.index(node)
        return self.path[index - 1] if index else None

    def call_of(self, callee: ast.Node) -> ast.Call | None:
        parent = self.parent_of(callee)
        return parent if isinstance(parent, ast.Call) and parent.callee is callee else None

    def _is_operand(self, node: ast.Node) -> bool:
        """Whether a comparison in its place would need parentheses."""
        parent = self.parent_of(node) if node in self.path else None
        if isinstance(parent, ast.Binary):
            return parent.operator not in ("&&", "||")
        is_receiver = isinstance(parent, ast.FieldAccess | ast.Index) and parent.value is node
        return is_receiver or isinstance(parent, ast.Unary | ast.Check | ast.Range)

    def shown(self, node: ast.Node) -> str:
        return shortened(" ".join(self.analysis.parsed.source_of(node).split()), 30)

    def helped(self, help: str, cause: str = "") -> Advice:
        """The error with this help, instead of any guess at a misspelling."""
        return Advice(self.diagnostic._replace(help=help, fixes=(), suggestion=""), cause)

    def rewritten(
        self,
        whole: ast.Node,
        template: str,
        values: Sequence[ast.Node],
        lead: str = "write",
        ending: str = "",
    ) -> Advice:
        """Advises `template` in the place of `whole`. In it, `$0` is the first of `values`."""
        parsed = self.analysis.parsed

        def filled(is_shown: bool) -> str:
            def value(slot: re.Match[str]) -> str:
                if int(slot[1]) >= len(values):
                    return f"…{slot[2]}"
                node = values[int(slot[1])]
                text = self.shown(node) if is_shown else parsed.source_of(node)
                is_listed = _LISTED.search(template, max(slot.start() - 2, 0), slot.end() + 1)
                is_number = isinstance(node, ast.IntegerLiteral) and not slot[2]
                is_bare = is_listed or is_number or isinstance(node, _POSTFIX)
                return (text if is_bare else f"({text})") + slot[2]

            text = _SLOT.sub(value, template)
            is_enclosed = _HAS_OPERATOR.search(template) and self._is_operand(whole)
            return f"({text})" if is_enclosed else text

        help = f"{lead} `{filled(True)}`{ending}"
        first = re.split(r"\W", template)[0]
        is_hidden = first in self.analysis.locals_at(whole.start)
        if first in ("text", "math"):
            module = self.names.find_value(first)
            is_ready = isinstance(module, ModuleSymbol) and bool(module.module.standard_name)
            help += "" if is_ready else f", after `import std.{first};`"
        else:
            speller = Speller(self.analysis, whole.start)
            is_ready = not first.isidentifier() or bool(speller.builtin(first))
        uses_all = {int(slot[1]) for slot in _SLOT.finditer(template)} == set(range(len(values)))
        has_comment = any(whole.start <= start < whole.end for start, _ in parsed.comments)
        fixes: tuple[Fix, ...] = ()
        if uses_all and not has_comment and not is_hidden:
            edits = (Edit(whole.start, whole.end, filled(False)),)
            title = f"Change to `{filled(True)}`"
            fixes = (
                Fix(title, edits, "safe" if is_ready else "manual", True, is_translation=True),
            )
        return Advice(self.diagnostic._replace(help=help, fixes=fixes, suggestion=""))

    def from_table(self, entry: str, whole: ast.Node, values: Sequence[ast.Node]) -> Advice:
        """An entry of `equivalents.py` is a template, or else a sentence with code in backticks."""
        if "`" not in entry:
            return self.rewritten(whole, entry, values)
        shown = [self.shown(each) for each in values] + ["…"] * 9
        return self.helped(_SLOT.sub(lambda slot: shown[int(slot[1])] + slot[2], entry))
