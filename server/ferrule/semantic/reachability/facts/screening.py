"""Clears most questions with a witness in the rough reading, and reports on the rest."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.reachability.facts.knowledge import knowledge_of
from ferrule.semantic.reachability.facts.translator import Reading
from ferrule.semantic.reachability.facts.walker import FactWalker


def check_questions(
    analysis: Analysis, walker: FactWalker, reported: list[Diagnostic]
) -> list[Diagnostic]:
    """`reported` holds the verdicts on matches and chains, which aren't said a second time."""
    rough = knowledge_of(analysis, Reading.ROUGHLY)
    entries = [each for each in walker.entries if not rough.has_witness(each.inside, each.roots)]
    operations = [
        each
        for each in walker.operations
        if not rough.has_witness(each.spot, each.roots, [rough.translator.succeeds(each.node)])
    ]
    if not (entries or operations or walker.unwrappings):
        return []
    from ferrule.semantic.reachability.facts.findings import Findings

    findings = Findings(analysis, reported)
    return findings.report(entries, operations, walker.unwrappings)
