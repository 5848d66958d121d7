"""Puts facts, and the findings that follow from them, into words."""

from collections.abc import Mapping, Sequence

from ferrule.coverage.ranges import Ranges
from ferrule.coverage.shapes import USIZE, IntegerShape
from ferrule.coverage.terms import Operation, Term
from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.reachability.facts.model import (
    Counter,
    Definition,
    Fact,
    Matched,
    Outcome,
    Passed,
)
from ferrule.semantic.reachability.facts.predicates import pointer_to_predicate
from ferrule.semantic.reachability.facts.walker import Entry
from ferrule.source.printable import shortened
from ferrule.syntax import ast

MOST_FACTS_SHOWN = 8
_LONGEST_QUOTED = 40
_LONG = 1 << 32
"""A limit on a length from here up is the type's, and tells a reader nothing."""


def head_of(entry: Entry) -> tuple[int, int]:
    node = entry.node
    if isinstance(node, ast.If):
        return node.else_start, node.else_start + len("else")
    if isinstance(node, ast.ConditionBranch):
        return node.start if entry.is_after_else else node.condition.start, node.condition.end
    arm = node.arm if isinstance(node, ast.MatchBranch) else node
    assert isinstance(arm, ast.Arm)
    return arm.pattern.start, (arm.guard or arm.pattern).end


def ruled_out(entry: Entry, blamed: list[Fact], types: list[RefinementType]) -> Diagnostic:
    start, end = head_of(entry)
    # A name that takes any value only passes it on to the guard.
    blamed = [fact for fact in blamed if not _only_names(fact) or fact.time <= entry.before.time]
    tested = [fact for fact in blamed if fact.time > entry.before.time]
    own = [fact for fact in tested if entry.is_after_else or start <= fact.node.start < end]
    if entry.is_after_else:
        message = f"this {'`else`' if isinstance(entry.node, ast.If) else 'branch'} never runs"
        label = "some condition above is always true here"
    elif isinstance(entry.node, ast.ConditionBranch):
        message, label = "this condition is never true", "so its body never runs"
    else:
        message, label = "no value enters this arm", "no value that is left here fits this"
    if entry.is_after_else:
        remarks = dict.fromkeys(own, "this lets nothing through")
    elif len(own) > 1:
        remarks = dict.fromkeys(own, "these can't all hold")
    else:
        blamed, remarks = [fact for fact in blamed if fact not in own], {}
    related, notes = _pointers_to(blamed, remarks, types)
    if entry.site and not related and not entry.site.guards[entry.arm]:
        subject = entry.site.subject
        related = (Related(subject.start, subject.end, "this never has such a value"),)
    return Diagnostic("ruled-out", start, end, message, label=label, notes=notes, related=related)


def certain_trap(
    analysis: Analysis,
    node: ast.Expression,
    operands: list[Term],
    premises: list[Term],
    blamed: list[Fact],
    types: list[RefinementType],
) -> Diagnostic:
    ranges, type = Ranges(premises, evaluated=operands), analysis.type_of(node)
    operator = node.operator if isinstance(node, ast.Binary) else ""
    if isinstance(node, ast.Index):
        what = "slice" if isinstance(node.index, ast.Range) else "index"
        message = f"this {what} is always out of bounds"
        label = _why_out_of_bounds(ranges, operands, what == "index")
    elif isinstance(node, ast.Call):
        message = "this cast always fails"
        label = f"the value never fits `{analysis.refined_type_of(node)}`"
    elif operator in ("<<", ">>"):
        message = f"this shift is always out of range for `{type}`"
        label = f"the amount is {_span(ranges, operands[1])}"
    elif operator in ("/", "%") and ranges.known_of(operands[1])[0] != (-1, -1):
        message, label = "this always divides by zero", "the divisor is 0 here"
    else:
        message, label = "this always overflows", f"the result never fits `{type}`"
    related, notes = _pointers_to(blamed, {}, types)
    return Diagnostic(
        "certain-trap",
        node.start,
        node.end,
        message,
        label=label,
        notes=notes,
        help=_counting_from_the_end(analysis, node),
        related=related,
    )


def _counting_from_the_end(analysis: Analysis, node: ast.Expression) -> str:
    """Help for `xs[-1]`, which is the last element in some languages."""
    if not (isinstance(node, ast.Index) and isinstance(node.index, ast.IntegerLiteral)):
        return ""
    array, back = quoted(analysis, node.value).strip("`"), -node.index.value
    advice = f"an index never counts from the end: write `{array}[{array}.len - {back}]`"
    return advice if back > 0 else ""


def _why_out_of_bounds(ranges: Ranges, operands: list[Term], is_index: bool) -> str:
    """Gives the numbers only where they explain it, as they don't for `xs[xs.len]`."""
    length = Operation(USIZE, "len", (operands[0],))
    longest, size = ranges.known_of(length)[-1][1], f"the length is {_span(ranges, length)}"
    if not is_index:
        return size if longest < _LONG else "its ends never fit the length"
    positions, index = ranges.known_of(operands[1]), f"the index is {_span(ranges, operands[1])}"
    if positions[0][0] >= longest:
        return f"{size}, and {index}"
    return index if positions[-1][1] < 0 else "the index is never within the length"


def unchecked_value(analysis: Analysis, node: ast.FieldAccess, is_result: bool) -> Diagnostic:
    owner = quoted(analysis, node.value)
    test = "its `.tag`" if is_result else "it against `null`"
    return Diagnostic(
        "unchecked-value",
        node.start,
        node.end,
        f"{owner} may be {'an error' if is_result else '`None`'} here",
        label="then this gives a zero, or traps",
        help=f"`match` on it, {'`check` it, ' * is_result}or test {test} first",
    )


def _pointers_to(
    facts: Sequence[Fact], remarks: Mapping[Fact, str], types: list[RefinementType]
) -> tuple[tuple[Related, ...], tuple[str, ...]]:
    """The related locations, and a note if there are too many."""
    related = [
        Related(*_span_of(fact), remarks.get(fact) or _remark_on(fact))
        for fact in facts[-MOST_FACTS_SHOWN:]
    ]
    related += [pointer_to_predicate(each, f"every `{each}` satisfies this") for each in types]
    is_cut = len(facts) > MOST_FACTS_SHOWN
    note = f"{len(facts)} facts cause it together; the nearest are shown"
    return tuple(related), (note,) if is_cut else ()


def sentence_for(analysis: Analysis, fact: Fact) -> str:
    """The fact as a clause, with code in backticks."""
    code = quoted(analysis, fact.node)
    if isinstance(fact, Outcome):
        return f"{code} is {'true' if fact.is_true else 'false'}"
    if isinstance(fact, Definition):
        return f"`{fact.local.name}` is {'in ' * isinstance(fact, Counter)}{code}"
    if isinstance(fact, Matched):
        return f"{quoted(analysis, fact.site.subject)} matches {code}"
    if isinstance(fact, Passed):
        return f"the arm {quoted(analysis, ast.Node(*_span_of(fact)))} wasn't taken"
    return f"{quoted(analysis, ast.Node(*_span_of(fact)))} didn't leave"


def _only_names(fact: Fact) -> bool:
    is_name = isinstance(fact.node, ast.NamePattern | ast.BindingPattern)
    return is_name and isinstance(fact, Matched) and bool(fact.locals)


def _remark_on(fact: Fact) -> str:
    if isinstance(fact, Outcome):
        return f"this is {'true' if fact.is_true else 'false'} by then"
    if isinstance(fact, Definition):
        return (
            f"`{fact.local.name}` is {'in this range' if isinstance(fact, Counter) else 'set here'}"
        )
    if isinstance(fact, Matched):
        return "this has matched"
    return "this arm wasn't taken" if isinstance(fact, Passed) else "only some values get past this"


def _span_of(fact: Fact) -> tuple[int, int]:
    node = fact.node
    if isinstance(fact, Passed):
        return node.start, (fact.site.guards[fact.arm] or node).end
    if isinstance(fact, Definition) and isinstance(
        node, ast.ArrayLiteral | ast.RecordLiteral | ast.If
    ):
        return fact.local.start, fact.local.end  # Such a value may run over many lines.
    if isinstance(fact, Outcome | Definition) or not isinstance(node, ast.If | ast.Match):
        return node.start, node.end
    return node.start, (node.subject if isinstance(node, ast.Match) else _test_of(node)).end


def _test_of(node: ast.If) -> ast.Node:
    first = node.branches[0]
    if isinstance(first, ast.MatchBranch):
        return first.subject
    return first.condition if isinstance(first, ast.ConditionBranch) else first


def quoted(analysis: Analysis, node: ast.Node) -> str:
    text = " ".join(analysis.parsed.source_of(node).split())
    return f"`{shortened(text.replace('`', chr(39)), _LONGEST_QUOTED)}`"


def _span(ranges: Ranges, term: Term) -> str:
    numbers, shape = ranges.known_of(term), term.shape
    low, high = numbers[0][0], numbers[-1][1]
    if low == high or not isinstance(shape, IntegerShape):
        return str(low)
    if high >= shape.high - 1:
        return f"at least {low}"
    return f"at most {high}" if low == shape.low else f"from {low} to {high}"
