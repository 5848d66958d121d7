"""The rule for each kind of expression."""

from ferrule.semantic.checking import (
    blocks,
    calls,
    control,
    functions,
    inout,
    literals,
    matching,
    operators,
    places,
    records,
    results,
    values,
)
from ferrule.semantic.checking.checker import Rule

RULES: dict[type, Rule] = {
    **blocks.RULES,
    **calls.RULES,
    **control.RULES,
    **functions.RULES,
    **inout.RULES,
    **literals.RULES,
    **matching.RULES,
    **operators.RULES,
    **places.RULES,
    **records.RULES,
    **results.RULES,
    **values.RULES,
}
