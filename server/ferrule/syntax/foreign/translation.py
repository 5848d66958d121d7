"""Reads an item that holds foreign forms: reports them, and rewrites it until it is Ferrule.

The text goes through layers, each of which maps offsets back to the one before. The first adds the
`;` that line ends stood for, and the second repairs real syntax errors. Each further layer is a
round, which rewrites the forms that don't overlap, outermost first:

    x += a === b ? 1 : 2;                     as written; all three forms are reported here
    x = x + (a === b ? 1 : 2);                after the first round
    x = x + (if a == b { 1 } else { 2 });     after the second round
"""

from collections.abc import Callable
from functools import partial

from tree_sitter import Node

from ferrule.source.edits import Edit
from ferrule.source.limits import MAX_NESTING
from ferrule.syntax.foreign import (
    arms,
    declarations,
    loops,
    operators,
    record_forms,
    say,
    switches,
    try_catch,
)
from ferrule.syntax.foreign.forms import (
    POSITIONAL,
    REMAINING,
    SPREAD,
    UNKNOWN,
    ForeignForms,
    Form,
    Translation,
)
from ferrule.syntax.foreign.item_source import Source
from ferrule.syntax.foreign.queries import walk
from ferrule.syntax.foreign.reporting import Reporter
from ferrule.syntax.foreign.semicolons import missing_semicolons
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.grammar import parse
from ferrule.syntax.recovery.repair import Repaired, repair
from ferrule.syntax.skeleton import FILLER, skeleton_of
from ferrule.syntax.source_map import Copy, Piece, Rewritten, StandIn

_REWRITES: dict[str, Callable[[Source, Node], Form | None]] = {
    "foreign_function": declarations.function,
    "foreign_closure": declarations.function,
    "foreign_constant": declarations.let,
    "foreign_let": declarations.let,
    "foreign_declaration_statement": declarations.short_declaration,
    "foreign_multiple_return": declarations.multiple_return,
    "foreign_payload_types": declarations.payload_types,
    "foreign_union": declarations.braced_union,
    "foreign_strict_equality": operators.strict_equality,
    "foreign_path": operators.path,
    "foreign_path_pattern": operators.path,
    "foreign_ternary": operators.ternary,
    "foreign_compound_assignment": operators.compound_assignment,
    "foreign_step_statement": operators.step,
    "foreign_spread": operators.spread,
    "match_arms": arms.arms,
    "foreign_positional_pattern": arms.positional_pattern,
    "foreign_result_pattern": arms.result_pattern,
    "foreign_let_condition": arms.matching_condition,
    "foreign_matches_condition": arms.matching_condition,
    "foreign_initialized_condition": arms.initialized_condition,
    "foreign_loop": loops.endless,
    "foreign_for": loops.general_for,
    "foreign_range_for": loops.range_for,
    "foreign_switch": switches.switch,
    "foreign_try": try_catch.try_catch,
    "foreign_say": say.say,
    "foreign_record_if": record_forms.record_if,
    "record_literal": record_forms.named_record,
}
_MAX_GROWTH = 50
"""How many times longer rewriting may make an item."""


def translate(text: str, code: str, root: Node) -> Translation:
    """`root` is the tree of the skeleton `code`."""
    semicolons = missing_semicolons(code)
    # Code that parses lacks no `;`, unless an `i++` has joined the next line as `i ++ next`.
    if not root.has_error and not any(code.endswith(("++", "--"), 0, at) for at in semicolons):
        semicolons = []
    ended, repaired = _with_semicolons(text, code, semicolons)
    if repaired.root is not None:
        meant = _foreign_semicolons(semicolons, code, repaired)
        if meant != semicolons:
            semicolons = meant
            ended, repaired = _with_semicolons(text, code, semicolons)
    reporter = Reporter(text, semicolons, ended, repaired)
    layers = [ended, *repaired.layers]
    final, is_partial = None, False
    if repaired.root is not None:
        source = Source(layers[-1].text, repaired.code, repaired.root)
        forms = {node: form for node in walk(source.root) if (form := _form_at(source, node))}
        for form in forms.values():
            reporter.add(source, form)
        is_partial = any(form.is_partial for form in forms.values())
        final = _rewrite_all(source, forms, layers)
    reports = reporter.finish(has_fixes=final is not None)
    foreign = ForeignForms(reporter.pending, reporter.spans) if reporter.spans else None
    tree, code = (final.root, final.code) if final else (None, code)
    repaired = Repaired(tree, layers, reporter.errors, reporter.trusted_until, code)
    return Translation(repaired, reports, foreign, is_partial)


def _with_semicolons(text: str, code: str, offsets: list[int]) -> tuple[Rewritten, Repaired]:
    edits = [Edit(offset, offset, ";") for offset in offsets]
    ended, code = Rewritten.from_edits(text, edits), Rewritten.from_edits(code, edits).text
    return ended, repair(ended.text, code, parse(code))


def _foreign_semicolons(semicolons: list[int], code: str, repaired: Repaired) -> list[int]:
    """Keeps the missing `;` that are in a foreign form, or all of them if no line has a `;`."""
    if not semicolons or repaired.root is None:
        return semicolons
    spans = []
    for node in walk(repaired.root):
        if node.type.startswith("foreign_"):
            is_part = (
                node.type.endswith(("_condition", "_arm"))
                or node.end_byte == _parent(node).end_byte - 1
            )
            whole = _parent(node) if is_part else node
            spans.append(repaired.layers[-1].original_span(*whole.byte_range))
    if spans and not any(line.rstrip().endswith(";") for line in code.split("\n")):
        return semicolons
    return [
        offset
        for count, offset in enumerate(semicolons)
        if any(start < offset + count <= end for start, end in spans)
    ]


def _parent(node: Node) -> Node:
    return node.parent or node


def _form_at(source: Source, node: Node) -> Form | None:
    rewrite = _REWRITES.get(node.type)
    return rewrite(source, node) if rewrite else None


def _rewrite_all(source: Source, forms: dict[Node, Form], layers: list[Rewritten]) -> Source | None:
    """Adds a layer for each round. None if the rewritten text doesn't parse, or keeps growing."""
    longest = _MAX_GROWTH * len(source.text) + 1000
    changes = _round(source, forms.get)
    for _ in range(MAX_NESTING):
        if not changes:
            return source
        pieces = source.pieces(0, len(source.text), changes)
        code = "".join([_skeleton(source, piece) for piece in pieces])
        root = parse(code)
        if root.has_error or len(code) > longest:
            break
        layers.append(Rewritten(source.text, pieces))
        source = Source(layers[-1].text, code, root)
        changes = _round(source, partial(_form_at, source))
    return None


def _round(source: Source, form_at: Callable[[Node], Form | None]) -> list[Change]:
    """The changes of one round. A form that overlaps an earlier one waits for the next round."""
    taken = bytearray(len(source.text) + 1)
    changes: list[Change] = []
    pending = [source.root]
    while pending:
        node = pending.pop()
        if taken.find(0, *node.byte_range) < 0:
            continue
        pending += reversed(node.named_children)
        form = form_at(node)
        if form and all(taken.find(1, start, end + 1) < 0 for start, end, _ in form.stand_in):
            changes += form.stand_in
            for start, end, _ in form.stand_in:
                taken[start : end + 1] = b"\1" * (end + 1 - start)
    return changes


def _skeleton(source: Source, piece: Piece) -> str:
    if isinstance(piece, say.Interpolated):
        return skeleton_of(source.text[piece.start : piece.end]).code
    if isinstance(piece, Copy):
        return source.code[piece.start : piece.end]
    text = piece.text if isinstance(piece, StandIn) else piece
    for marker in (UNKNOWN, SPREAD, REMAINING, POSITIONAL):
        text = text.replace(marker, FILLER)
    return text if text.isascii() else skeleton_of(text).code
