"""Reports the values that enter a refinement without a proof."""

from ferrule.coverage.verdicts import Example
from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.refinements import Obligation, layers_of
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.reachability.facts.predicates import pointer_to_predicate, predicates_of
from ferrule.semantic.reachability.facts.proofs import unproved_values
from ferrule.source.edits import Edit
from ferrule.source.printable import shortened
from ferrule.syntax import ast

_LONGEST_QUOTED = 40


def check_obligations(analysis: Analysis) -> list[Diagnostic]:
    found = []
    mistakes = _mistakes_in(analysis)
    for obligation in analysis.obligations:
        node = obligation.node
        # A verdict on code with a mistake, which is an error already, would be a guess.
        if any(node.start <= start < node.end for start in mistakes):
            continue
        if any(_mistakes_in(each.analysis) for each in predicates_of(analysis, obligation.type)):
            continue
        if (gap := unproved_values(analysis, obligation)) is not None:
            found.append(_unproved(analysis, obligation, gap.example))
    return found


def _mistakes_in(analysis: Analysis) -> list[int]:
    return [each.start for each in analysis.diagnostics if RULES[each.code].severity == "error"]


def _unproved(analysis: Analysis, obligation: Obligation, example: Example | None) -> Diagnostic:
    node, type, record = obligation
    notes, label = [], ""
    if example is None:
        notes.append("the checker ran out of steps before it found a proof")
    elif example.unknown_guards:
        notes.append("the checker doesn't look into calls, and gives up on the hardest arithmetic")
    elif example.text != "_":
        value = shortened(example.text, _LONGEST_QUOTED)
        label = f"{'it may become' if record else 'this may be'} `{value}`"
        given = [
            f"`{name}` is `{shortened(text, _LONGEST_QUOTED)}`" for name, text in example.given
        ]
        notes += [f"that is so when {' and '.join(given)}"] if given else []
    related = [pointer_to_predicate(each, f"`{each}` asks for this") for each in layers_of(type)]
    if record:
        message = f"nothing proves that the record still satisfies `{type}` after this"
        help = f"test the new value first, or assign a whole `{type}`"
    else:
        message = f"nothing proves that this satisfies `{type}`"
        help = f"test it first, or write `{type}(…)`, which traps if it doesn't"
    return Diagnostic(
        "unproved-refinement",
        node.start,
        node.end,
        message,
        label=label,
        notes=tuple(notes),
        help=help,
        related=tuple(related),
        fixes=() if record else _cast(analysis, obligation),
        example=example.text if example and example.text != "_" else None,
    )


def _cast(analysis: Analysis, obligation: Obligation) -> tuple[Fix, ...]:
    node, type, _ = obligation
    name = Speller(analysis, node.start).type_name(type.symbol, in_expression=True)
    if not name:
        return ()
    opening = Edit(node.start, node.start, f"{name}(")
    if isinstance(node, ast.RecordLiteral) and node.name and node in analysis.refinements:
        # With its name, the literal would still need a proof.
        brace = analysis.parsed.text.index("{", node.name.end)
        opening = Edit(node.start, brace, f"{name}(")
    elif isinstance(node, ast.Name) and _is_shorthand(analysis, node):
        opening = Edit(node.start, node.start, f"{analysis.parsed.source_of(node)}: {name}(")
    edits = opening, Edit(node.end, node.end, ")")
    return (Fix(f"Cast to `{name}`", edits, is_preferred=True),)


def _is_shorthand(analysis: Analysis, value: ast.Name) -> bool:
    """Whether it is the `port` of `{ port }`."""
    return any(
        isinstance(part, ast.RecordLiteral) and value.start in [f.name.start for f in part.fields]
        for part in analysis.types
    )
