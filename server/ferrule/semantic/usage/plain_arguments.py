"""Looks at a generic function as if its type arguments were *plain*: free of mutable views.

A `T` may change whenever a guard calls a closure. If no caller passes such a `T`, that excuses a
gap. As with facts, it makes no arm dead.
"""

from copy import copy

from ferrule.semantic.model.aliasing import VIEWS, concrete_state_in
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.typecheck.callers import function_in, is_given_no_mutable_view
from ferrule.semantic.usage.queries import Root, Usage


class _PlainUsage(Usage):
    def exposure(self, root: Root) -> int:
        is_viewed = root in self.lent or (root.type and concrete_state_in(root.type) & VIEWS)
        return super().exposure(root) & ~(0 if is_viewed else VIEWS)


def assuming_plain(analysis: Analysis) -> Analysis | None:
    """A copy in which a `T` changes only where it is written. None if this is such a copy."""
    if isinstance(analysis.cache.get(Usage), _PlainUsage):
        return None
    plain = copy(analysis)
    plain.cache = {Usage: _PlainUsage(analysis, analysis.parsed.declarations, True)}
    return plain


def are_all_plain(analysis: Analysis) -> bool:
    function = function_in(analysis.item)
    ask = analysis.dependencies.ask
    return function is not None and ask(is_given_no_mutable_view, function, analysis.queries)
