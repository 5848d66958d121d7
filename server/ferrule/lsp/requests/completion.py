"""Completion and signature help."""

import re

from lsprotocol import types

from ferrule.ide.completion.dispatch import complete
from ferrule.ide.completion.suggestion_list import Kind, Suggestion
from ferrule.ide.cursor import Cursor
from ferrule.ide.signature_help import SignatureHelp, signature_help
from ferrule.ide.speculative_parse import in_unfinished_item
from ferrule.lsp.requests.conversions import (
    Encoded,
    cursor_of,
    encoded_documentation,
    encoded_range,
    supported_kind,
)
from ferrule.lsp.session import Session
from ferrule.semantic.model.symbols import Item
from ferrule.source.edits import Edit
from ferrule.source.printable import printable
from ferrule.source.text import indentation_at, width
from ferrule.syntax.parsing import parse_item

_ITEM = "text_document.completion.completion_item"
_SIGNATURE = "text_document.signature_help.signature_information"
_AS_IT_IS = types.InsertTextMode.AsIs

# The second of each pair is for clients that know only the protocol's first 18 kinds.
_KINDS: dict[Kind, tuple[types.CompletionItemKind, ...]] = {
    "variable": (types.CompletionItemKind.Variable,),
    "constant": (types.CompletionItemKind.Constant, types.CompletionItemKind.Value),
    "function": (types.CompletionItemKind.Function,),
    "method": (types.CompletionItemKind.Method,),
    "field": (types.CompletionItemKind.Field,),
    "variant": (types.CompletionItemKind.EnumMember, types.CompletionItemKind.Constructor),
    "record": (types.CompletionItemKind.Struct, types.CompletionItemKind.Class),
    "union": (types.CompletionItemKind.Enum,),
    "type": (types.CompletionItemKind.Class,),
    "type parameter": (types.CompletionItemKind.TypeParameter, types.CompletionItemKind.Class),
    "module": (types.CompletionItemKind.Module,),
    "keyword": (types.CompletionItemKind.Keyword,),
    "pattern": (types.CompletionItemKind.Value,),
    "snippet": (types.CompletionItemKind.Snippet,),
}


def register(session: Session) -> None:
    handles = session.connection.handles

    @handles(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", "@"]))
    def completion(params: types.CompletionParams) -> Encoded | None:
        cursor = _typing_cursor(session, params) or _cursor_in_empty_file(session, params)
        if cursor is None:
            return None
        is_typed = params.context and params.context.trigger_character
        if is_typed and cursor.text.endswith("..", 0, cursor.offset):
            return None
        suggestions, is_incomplete = complete(session.workspace, cursor)
        writer = _ItemWriter(session, cursor)
        items = [writer.item(index, each) for index, each in enumerate(suggestions)]
        return Encoded(isIncomplete=is_incomplete, items=items)

    triggers = types.SignatureHelpOptions(["(", ","], retrigger_characters=[")", "{", "}", "<"])

    @handles(types.TEXT_DOCUMENT_SIGNATURE_HELP, triggers)
    def signatures(params: types.SignatureHelpParams) -> Encoded | None:
        cursor = _typing_cursor(session, params)
        if cursor is None or (found := signature_help(cursor)) is None:
            return None
        signature = _signature(session, found)
        return Encoded(signatures=[signature], activeSignature=0, activeParameter=found.active)


class _ItemWriter:
    """Holds what all the items of one list share."""

    def __init__(self, session: Session, cursor: Cursor) -> None:
        self._session = session
        self._document = document = session.workspace.document_at(cursor.item.file)
        start, end = (cursor.item.start + offset for offset in cursor.word)
        offset = cursor.item.start + cursor.offset
        typed = encoded_range(session, document, start, offset)
        self._ranges = {"range": typed}
        if offset < end and session.supports(f"{_ITEM}.insert_replace_support"):
            self._ranges = {
                "insert": typed,
                "replace": encoded_range(session, document, start, end),
            }
        self._takes_snippets = session.supports(f"{_ITEM}.snippet_support")
        self._kinds = session.supports("text_document.completion.completion_item_kind.value_set")
        margin = indentation_at(document.text, start)
        modes = session.supports(f"{_ITEM}.insert_text_mode_support.value_set") or ()
        self._mode = {"insertTextMode": _AS_IT_IS.value} if _AS_IT_IS in modes else {}
        default_mode = session.supports("text_document.completion.insert_text_mode")
        client_indents = not self._mode and default_mode == types.InsertTextMode.AdjustIndentation
        self._line_break = document.source.line_ending_at(start) + margin * (not client_indents)
        self._indentation = "\t" if "\t" in margin else "  "

    def item(self, index: int, suggestion: Suggestion) -> object:
        session, document = self._session, self._document
        fields: dict[str, object] = {
            "label": suggestion.label,
            "kind": supported_kind(_KINDS[suggestion.kind], self._kinds).value,
            "sortText": f"{index:04}",
        }
        if " " in suggestion.label:
            # Or `Person { age }` would stay on offer while `Person { a` is typed, and replace it.
            fields["filterText"] = re.sub(r"\W", "", suggestion.label) or suggestion.label
        fields |= self._insertion(suggestion)
        if suggestion.detail:
            fields["detail"] = printable(suggestion.detail)
        if suggestion.documentation:
            fields["documentation"] = encoded_documentation(
                session, f"{_ITEM}.documentation_format", suggestion.documentation
            )
        if suggestion.edits:
            edits: list[Edit] = [document.source.with_own_line_endings(e) for e in suggestion.edits]
            fields["additionalTextEdits"] = [
                {"range": encoded_range(session, document, start, end), "newText": text}
                for start, end, text in edits
            ]
        return fields

    def _insertion(self, suggestion: Suggestion) -> dict[str, object]:
        """A client indents a snippet's lines. Plain text goes in as it is."""
        if self._takes_snippets and suggestion.snippet:
            return {
                "textEdit": {**self._ranges, "newText": suggestion.snippet},
                "insertTextFormat": types.InsertTextFormat.Snippet.value,
            }
        text = suggestion.without_tab_stops()
        if "\n" not in text:
            return {"textEdit": {**self._ranges, "newText": text}}
        text = text.replace("\t", self._indentation).replace("\n", self._line_break)
        return {"textEdit": {**self._ranges, "newText": text}, **self._mode}


def _typing_cursor(
    session: Session, params: types.CompletionParams | types.SignatureHelpParams
) -> Cursor | None:
    cursor = cursor_of(session, params)
    return cursor and in_unfinished_item(session.workspace.document_at(cursor.item.file), cursor)


def _cursor_in_empty_file(session: Session, params: types.CompletionParams) -> Cursor | None:
    document = session.document(params.text_document.uri)
    if document is None or document.text:
        return None
    item = Item(document.module, parse_item(""))
    return Cursor(item, item.parsed, 0)


def _signature(session: Session, found: SignatureHelp) -> dict[str, object]:
    """lsprotocol's own type would send `"activeParameter": null`, which means that none is."""
    header = found.header
    takes_offsets = session.supports(f"{_SIGNATURE}.parameter_information.label_offset_support")
    parameters = []
    start = width(header.opening, session.unit)
    for entry in header.entries:
        end = start + width(entry, session.unit)
        parameters.append({"label": (start, end) if takes_offsets else entry})
        start = end + len(", ")
    signature: dict[str, object] = {"label": header.on_one_line(), "parameters": parameters}
    if found.documentation:
        formats = f"{_SIGNATURE}.documentation_format"
        signature["documentation"] = encoded_documentation(session, formats, found.documentation)
    return signature
