"""Clears most questions with a witness in the rough reading, and reports on the rest."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.reachability.facts.knowledge import knowledge_of
from ferrule.semantic.reachability.facts.translator import Reading
from ferrule.semantic.reachability.facts.walker import FactWalker


def check_questions(analysis: Analysis, reported: list[Diagnostic]) -> list[Diagnostic]:
    """`reported` holds the verdicts on matches and chains, which aren't said a second time."""
    rough = knowledge_of(analysis, Reading.ROUGHLY)
    walker = rough.walker
    entries = [each for each in walker.entries if not rough.has_witness(each.inside, each.roots)]
    operations = [
        each
        for each in walker.operations
        if not rough.has_witness(each.spot, each.roots, [rough.translator.succeeds(each.node)])
    ]
    found = []
    if entries or operations or walker.unwrappings:
        from ferrule.semantic.reachability.facts.findings import Findings

        found = Findings(analysis, reported).report(entries, operations, walker.unwrappings)
    # The facts are large beside their findings, and cheap to list again for a hover.
    walker.readings.clear()
    del analysis.cache[FactWalker]
    return found
