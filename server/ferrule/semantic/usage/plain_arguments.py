"""Closer looks at a generic function, for a match that seems to have a gap.

A `T` may hold a mutable view, so a variable with a `T` in it has a new version after each guard
that calls a closure. That is too careful for a read such as `items.len`, which sees nothing of a
`T`, and for any read if the type arguments are *plain*: free of mutable views. As facts do, these
looks excuse gaps but make no arm dead.
"""

from collections.abc import Iterator
from copy import copy

from ferrule.semantic.model.aliasing import VIEWS, concrete_state_in, receiver_of, state_in
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.places import Place, route_to
from ferrule.semantic.typecheck.callers import function_in, is_given_no_mutable_view
from ferrule.semantic.usage.queries import Root, Usage, Version
from ferrule.syntax import ast


class _PlainUsage(Usage):
    """A `T` changes only where it is written."""

    def exposure(self, root: Root) -> int:
        is_viewed = root in self.lent or (root.type and concrete_state_in(root.type) & VIEWS)
        return super().exposure(root) & ~(0 if is_viewed else VIEWS)


class _OutlineUsage(Usage):
    """A read that sees nothing of a `T` has the version that it would have if `T` were plain."""

    def __init__(self, analysis: Analysis, plain: Usage) -> None:
        super().__init__(analysis, analysis.parsed.declarations, True)
        self._plain = plain
        self._outlines = {route_to(each)[0] for each in _read_in_outline(analysis)}

    def version(self, place: Place, node: ast.Node) -> Version:
        if node in self._outlines:
            return self._plain.version(place, node)
        return super().version(place, node)


def closer_looks(analysis: Analysis) -> Iterator[Analysis]:
    """Copies of the analysis that know of fewer changes. Such a copy has none of its own."""
    if isinstance(analysis.cache.get(Usage), _PlainUsage | _OutlineUsage):
        return
    plain = _PlainUsage(analysis, analysis.parsed.declarations, True)
    if not any(_is_exposed_by_parameter(plain, each) for each in analysis.locals):
        return
    yield _with_usage(analysis, _OutlineUsage(analysis, plain))
    function = function_in(analysis.item)
    if function and analysis.dependencies.ask(is_given_no_mutable_view, function, analysis.queries):
        yield _with_usage(analysis, plain)


def _is_exposed_by_parameter(plain: Usage, local: Root) -> bool:
    return bool(Usage.exposure(plain, local) & ~plain.exposure(local))


def _with_usage(analysis: Analysis, usage: Usage) -> Analysis:
    other = copy(analysis)
    other.cache = {Usage: usage}
    return other


def _read_in_outline(analysis: Analysis) -> Iterator[ast.Expression]:
    for node, type in analysis.types.items():
        if isinstance(node, ast.FieldAccess | ast.Index) and not state_in(type):
            yield node
        elif isinstance(node, ast.Binary) and isinstance(node.right, ast.NullLiteral):
            yield node.left
        elif isinstance(node, ast.Call) and (receiver := receiver_of(analysis, node)):
            method = analysis.symbol_of(node.callee)
            yield from [receiver] if method and method.name == "is_empty" else []
