"""Every diagnostic code. `ferrule explain` and docs/diagnostics.md are made from this."""

from ferrule.diagnostics.catalogue import checking, matches, reading
from ferrule.diagnostics.catalogue.rule import Rule

RULES: dict[str, Rule] = {
    rule.code: rule for rule in (*reading.RULES, *checking.RULES, *matches.RULES)
}
