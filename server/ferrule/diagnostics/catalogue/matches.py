"""Codes for coverage and guards."""

from ferrule.diagnostics.catalogue.rule import Rule

RULES: tuple[Rule, ...] = ()
