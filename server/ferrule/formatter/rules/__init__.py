"""The layout of each kind of node."""

from ferrule.formatter.rules import control, declarations, expressions, lists, simple
from ferrule.formatter.rules.common import RULES

for _module in (control, declarations, expressions, lists, simple):
    RULES.update(_module.RULES)
