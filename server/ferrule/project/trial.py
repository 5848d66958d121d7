"""Tries a change on a copy of an item, and compares what the code means before and after.

A node of the copy has an *origin* if its first and last characters were copied from a node of the
same kind. The change keeps the meaning if the checker found the same of each node as of its origin,
no error is new, and other items see the same signatures. Removing the dead arm from
`match true { _ -> 1; false -> 2.5; }` fails that test: the `1` was an `f64`, and is now an `i32`.

Safe fixes, quick fixes, refactorings and rename all try their edits here.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.symbols import Field, Local, Symbol, TypeParameter
from ferrule.semantic.model.types import HOLDS_PARAMETER, HOLDS_UNKNOWN, NEVER, Type
from ferrule.semantic.passes import check_item
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.source_map import Rewritten

_Place = tuple[int, int, type]

_VALUES = (ast.Name, ast.FieldAccess, ast.Call, ast.IntegerLiteral, ast.FloatLiteral)
_BRANCHING = (ast.Match, ast.If, ast.Block, ast.Parenthesized)


def check_edited(analysis: Analysis, text: str) -> Analysis:
    """The analysis that the item would have with this text."""
    return check_item(analysis.item, parse_item(text))


def new_diagnostics(
    before: Iterable[Diagnostic],
    after: Iterable[Diagnostic],
    severities: tuple[str, ...] = ("error",),
) -> list[Diagnostic]:
    """Those of `after` that are one too many for their code."""
    known = Counter([each.code for each in before])
    found = []
    for each in after:
        known[each.code] -= 1
        if known[each.code] < 0 and RULES[each.code].severity in severities:
            found.append(each)
    return found


class Trial:
    def __init__(self, old: Analysis, rewritten: Rewritten) -> None:
        self.old = old
        self.new = check_edited(old, rewritten.text)
        self._rewritten = rewritten
        # Where in the old text a failed test found a difference.
        self.differences: list[int] = []

    @staticmethod
    def of_edits(old: Analysis, edits: Iterable[Edit]) -> "Trial":
        return Trial(old, Rewritten.from_edits(old.parsed.text, edits))

    def keeps_meaning(self, may_open_gaps: bool) -> bool:
        """The test for a fix of Ferrule. An unsafe one may open a gap that another then fills."""
        # An error that goes with the removed code must not excuse a new one elsewhere.
        starts = {self._origin(each)[0] for each in self.new.diagnostics}
        known = [each for each in self.old.diagnostics if each.start in starts]
        added = new_diagnostics(known, self.new.diagnostics)
        errors = [each for each in added if not (may_open_gaps and _is_fillable(each))]
        self.differences += [self._origin(each)[0] for each in errors]
        return (
            self._keeps_each((ast.Expression, ast.Pattern), self._is_same_node)
            and not errors
            and self._keeps_signatures()
            and self._keeps_names()
        )

    def is_faithful_translation(self) -> bool:
        """The test for a foreign form's fix, which may differ in shape from what was checked."""
        return (
            not self._translates_to_error()
            and self._keeps_signatures()
            and self._keeps_names()
            and not self._writes_hidden_builtin()
            and self._keeps_each(_VALUES, self._is_translated_alike)
        )

    def keeps_values(self) -> bool:
        """The test for a refactoring, which may give a branch or a caught error another type."""
        return (
            self._keeps_signatures()
            and self._keeps_names()
            and self._keeps_each(_VALUES, self._is_same_value)
        )

    def _translates_to_error(self) -> bool:
        old, new = self.old, self.new
        codes = {each.code for each in new_diagnostics(old.diagnostics, new.diagnostics)}
        if old.parsed.is_repaired or any(t.contents & HOLDS_UNKNOWN for t in old.types.values()):
            # The checker couldn't see all of the foreign code, so a mistake may have been hidden.
            return "syntax-error" in codes and not old.parsed.is_repaired
        return bool(codes - {"foreign-syntax"})  # One foreign form may hide another.

    def _writes_hidden_builtin(self) -> bool:
        """The `panic` that a translation writes must not turn out to be the program's own."""
        prelude = self.new.item.module.prelude.exports
        for name, symbol in self.new.definitions.items():
            is_builtin = name.text in prelude.values.entries or name.text in prelude.types.entries
            if not is_builtin or isinstance(symbol, Field) or symbol.item.module.standard_name:
                continue
            if self.old.parsed.text[slice(*self._origin(name))] != name.text:
                return True
        return False

    def _keeps_signatures(self) -> bool:
        before, after = _signatures(self.old), _signatures(self.new)
        return all(name in after and _is_same_type(before[name], after[name]) for name in before)

    def _keeps_names(self) -> bool:
        """Whether each copied name stands for what it did. This finds one that is newly hidden."""
        meanings: defaultdict[tuple[int, int, str], list[Symbol]] = defaultdict(list)
        for name, symbol in self.old.definitions.items():
            meanings[name.start, name.end, name.text].append(symbol)
        for name, symbol in self.new.definitions.items():
            if isinstance(symbol, Local | Field) and name not in self.new.types:
                continue  # A binding or a field's label is no use of a name.
            before = meanings.get((*self._origin(name), name.text))
            if before and not any(self._is_same_symbol(b, symbol, meanings) for b in before):
                return False
        return True

    def _is_same_symbol(
        self, old: Symbol, new: Symbol, meanings: dict[tuple[int, int, str], list[Symbol]]
    ) -> bool:
        if not isinstance(old, Local) or not isinstance(new, Local):
            return old is new or isinstance(old, TypeParameter)
        # A declaration that the change wrote anew has no origin to compare.
        declared = meanings.get((*self._origin(new), new.name), ())
        variables = [each for each in declared if isinstance(each, Local)]
        return not variables or old in variables

    def _keeps_each(
        self, kinds: tuple[type, ...], is_same: Callable[[ast.Node, ast.Node], bool]
    ) -> bool:
        old, new = self.old, self.new
        # In the checked text of a foreign form, a node may stand twice.
        origins: defaultdict[_Place, list[ast.Node]] = defaultdict(list)
        for node in old.types:
            if isinstance(node, kinds) and node.start < node.end:
                origins[node.start, node.end, type(node)].append(node)
        changed = []
        for node in new.types:
            before = origins.get((*self._origin(node), type(node)))
            if before and not any(is_same(each, node) for each in before):
                changed.append(before[0].start)
        self.differences += changed
        return not changed

    def _is_same_value(self, was: ast.Node, node: ast.Node) -> bool:
        old, new = self.old, self.new
        type = new.types[node]
        if (node in new.discarded) != (was in old.discarded):
            return False
        return isinstance(type, ErrorSet) or _is_same_type(old.types[was], type)

    def _is_translated_alike(self, was: ast.Node, node: ast.Node) -> bool:
        old, new = self.old, self.new
        is_copied = old.parsed.source_of(was) == new.parsed.source_of(node)
        is_known = is_copied and not old.types[was].contents & HOLDS_UNKNOWN
        return not is_known or self._is_typed_alike(was, node)

    def _is_same_node(self, was: ast.Node, node: ast.Node) -> bool:
        old, new = self.old, self.new
        # Branches that never gave a value may now be known not to. What uses them is compared too.
        if new.types[node] is NEVER and isinstance(node, _BRANCHING):
            return True
        return (
            self._is_typed_alike(was, node)
            and (old.types[was].contents ^ new.types[node].contents) & HOLDS_UNKNOWN == 0
            and old.refinements.get(was) is new.refinements.get(node)
            and (was in old.wrapped_in_ok) == (node in new.wrapped_in_ok)
        )

    def _is_typed_alike(self, was: ast.Node, node: ast.Node) -> bool:
        old, new = self.old, self.new
        if not _is_same_type(old.types[was], new.types[node]):
            return False
        if old.variants.get(was) is not new.variants.get(node):
            return False
        if not isinstance(was, ast.Expression) or not isinstance(node, ast.Expression):
            return True
        before, after = old.instantiations.get(was, {}), new.instantiations.get(node, {})
        return _conversions(old, was) == _conversions(new, node) and all(
            key in after and _is_same_type(before[key], after[key]) for key in before
        )

    def _origin(self, node: ast.Node | Symbol | Diagnostic) -> tuple[int, int]:
        return self._rewritten.original_span(node.start, node.end)


def _is_fillable(diagnostic: Diagnostic) -> bool:
    return diagnostic.code == "non-exhaustive-match" and bool(diagnostic.fixes)


def _conversions(analysis: Analysis, node: ast.Expression) -> tuple[bool, ...]:
    return node in analysis.unwrapped, node in analysis.borrowed, node in analysis.propagating


def _signatures(analysis: Analysis) -> dict[str, Type]:
    """The types that other items see. Under `use error`, a function's body decides its own."""
    types: dict[str, Type] = {}
    for node in analysis.parsed.declarations:
        if isinstance(node, ast.FunctionDeclaration) and node in analysis.signatures:
            types[node.name.text] = analysis.signatures[node].type
        elif isinstance(node, ast.ConstDeclaration):
            types[node.name.text] = analysis.refined_type_of(node.type or node.value)
    return {} if analysis.parsed.trusted_until == 0 else types


def _is_same_type(old: Type, new: Type) -> bool:
    if old is new or old.contents & HOLDS_UNKNOWN:
        return True
    if isinstance(old, ErrorSet) and isinstance(new, ErrorSet):
        return set(old.variants) == set(new.variants)
    # Each check makes the item's type parameters anew, so they are known by their names.
    if not old.contents & new.contents & HOLDS_PARAMETER or str(old) != str(new):
        return False
    return all(map(_is_same_type, old.parts, new.parts))
