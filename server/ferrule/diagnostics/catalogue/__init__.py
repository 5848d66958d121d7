"""Every diagnostic code. `ferrule explain` and docs/diagnostics.md are made from this."""

from ferrule.diagnostics.catalogue import checking, matches, ownership, reading
from ferrule.diagnostics.catalogue.rule import Rule
from ferrule.diagnostics.wording import listing

RULES: dict[str, Rule] = {
    rule.code: rule for rule in (*reading.RULES, *checking.RULES, *matches.RULES, *ownership.RULES)
}

STRICT = "strict"
"""Names the codes that are off by default, wherever a code is taken."""
STRICT_CODES = tuple([code for code, rule in RULES.items() if rule.is_strict])
STRICT_EXPLANATION = (
    "The lints that are off by default. They hold a program to the rest of Ferrule's rules on "
    f"ownership: {listing(STRICT_CODES)}."
)
