"""Semantic tokens: whole, as a change to the last answer, and for a range.

A token is five numbers, of which the first two give its position relative to the token before. A
*run* is one item's tokens. If a line is inserted above an item, only the first two numbers of its
run change, so the rest is cached, and the change to the last answer is small.
"""

from functools import partial
from itertools import chain, count
from typing import NamedTuple

from lsprotocol import types

from ferrule.ide.semantic_tokens import MODIFIERS, TYPES, item_tokens
from ferrule.lsp.requests.client_refresh import Refresher
from ferrule.lsp.requests.conversions import Encoded
from ferrule.lsp.requests.item_cache import ItemCache, items_in, text_before
from ferrule.lsp.session import Session
from ferrule.project.document import Document, analyse
from ferrule.semantic.model.symbols import Item
from ferrule.source.text import LINE_BREAK, width

_LEGEND = types.SemanticTokensLegend(list(TYPES), list(MODIFIERS))
_STANDARD_MODIFIERS = frozenset(each.value for each in types.SemanticTokenModifiers)

# What stands in for a type that the client doesn't know.
_BROADER_TYPES = {
    "struct": "type",
    "enum": "type",
    "typeParameter": "type",
    "enumMember": "property",
    "method": "function",
    "parameter": "variable",
}

Pieces = list[tuple[int, ...]]
"""The numbers of an answer, in runs that stay the same while other items are edited."""


class _Run(NamedTuple):
    """An item's tokens. Lines count from the item's first, so that it may move."""

    first: tuple[int, int]
    last: tuple[int, int]
    numbers: tuple[int, ...]
    """All but the first token's position, which is relative to the item before."""


def register(session: Session) -> None:
    connection = session.connection
    refresher = Refresher(
        session,
        "workspace.semantic_tokens.refresh_support",
        connection.workspace_semantic_tokens_refresh,
    )
    cache = ItemCache(session, _stamp, partial(_run_of, session), refresher)
    result_ids = map(str, count())
    answered: dict[str, tuple[str, Pieces]] = {}

    def answer(uri: str, previous_id: str | None) -> Encoded | None:
        if (document := session.document(uri)) is None:
            return None
        pieces = _pieces(document, document.module.items, cache)
        known_id, known = answered.get(uri, ("", []))
        for closed in answered.keys() - session.buffers.keys():
            del answered[closed]
        result_id = next(result_ids)
        answered[uri] = result_id, pieces
        refresher.note_answer_for(document)
        if previous_id and previous_id == known_id:
            return Encoded(resultId=result_id, edits=_edits(known, pieces))
        return Encoded(resultId=result_id, data=list(chain.from_iterable(pieces)))

    @connection.handles(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
    def full(params: types.SemanticTokensParams) -> Encoded | None:
        return answer(params.text_document.uri, None)

    @connection.handles(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, _LEGEND)
    def delta(params: types.SemanticTokensDeltaParams) -> Encoded | None:
        return answer(params.text_document.uri, params.previous_result_id)

    @connection.handles(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
    def in_range(params: types.SemanticTokensRangeParams) -> Encoded | None:
        if (document := session.document(params.text_document.uri)) is None:
            return None
        items = items_in(document, *session.span(document, params.range))
        return Encoded(data=list(chain.from_iterable(_pieces(document, items, cache))))


def _stamp(document: Document, item: Item) -> object:
    return analyse(item), text_before(document, item)


def _run_of(session: Session, document: Document, item: Item) -> _Run | None:
    """A token that spans lines is split at each line break, as not every client takes one."""
    source, text, unit = document.source, item.parsed.text, session.unit
    names_only = bool(session.supports("text_document.semantic_tokens.augments_syntax_tokens"))
    type_numbers, modifier_bits = _type_numbers(session), _modifier_bits(session)
    base_line = source.position(item.start)[0]
    numbers: list[int] = []
    line, column = base_line, 0
    for token in item_tokens(analyse(item), names_only):
        if (kind := type_numbers.get(token.type)) is None:
            continue
        bits = sum([modifier_bits.get(modifier, 0) for modifier in token.modifiers])
        at_line, at = source.position(item.start + token.start, unit)
        for piece in LINE_BREAK.split(text[token.start : token.end]):
            if piece:
                step = at - column if at_line == line else at
                numbers += (at_line - line, step, width(piece, unit), kind, bits)
                line, column = at_line, at
            at_line, at = at_line + 1, 0
    if not numbers:
        return None
    return _Run((numbers[0], numbers[1]), (line - base_line, column), tuple(numbers[2:]))


def _type_numbers(session: Session) -> dict[str, int]:
    known = session.supports("text_document.semantic_tokens.token_types") or TYPES
    shown = {name: name if name in known else _BROADER_TYPES.get(name, name) for name in TYPES}
    return {name: TYPES.index(shown[name]) for name in TYPES if shown[name] in known}


def _modifier_bits(session: Session) -> dict[str, int]:
    """A client lists only standard modifiers. It learns of our own from the legend."""
    known = session.supports("text_document.semantic_tokens.token_modifiers")
    return {
        name: 1 << number
        for number, name in enumerate(MODIFIERS)
        if known is None or name in known or (known and name not in _STANDARD_MODIFIERS)
    }


def _pieces(document: Document, items: list[Item], cache: ItemCache[_Run | None]) -> Pieces:
    pieces: Pieces = []
    line = column = 0
    for item, run in zip(items, cache.parts(document, items), strict=True):
        if run is not None:
            base = document.source.position(item.start)[0]
            down, at = base + run.first[0] - line, run.first[1]
            pieces += ((down, at if down else at - column), run.numbers)
            line, column = base + run.last[0], run.last[1]
    return pieces


def _edits(old: Pieces, new: Pieces) -> list[object]:
    """Whole items are replaced, as some clients take only whole tokens."""
    shortest = min(len(old), len(new))
    same = next((n for n in range(shortest) if old[n] != new[n]), shortest) // 2 * 2
    rest = shortest - same
    tail = next((n for n in range(rest) if old[-n - 1] != new[-n - 1]), rest) // 2 * 2
    removed, added = old[same : len(old) - tail], new[same : len(new) - tail]
    if not removed and not added:
        return []
    start, data = sum(map(len, old[:same])), list(chain.from_iterable(added))
    return [{"start": start, "deleteCount": sum(map(len, removed)), "data": data}]
