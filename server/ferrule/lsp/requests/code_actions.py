"""Quick fixes and refactorings."""

import re
from collections.abc import Sequence

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from ferrule.coverage.effort import PATIENCE, own_allowance, working_with
from ferrule.ide.actions.action import Action, Changes, Kind, Span
from ferrule.ide.actions.registry import KINDS, actions_at, may_import
from ferrule.lsp.capabilities import fit_code_actions
from ferrule.lsp.connection import RequestFailed
from ferrule.lsp.diagnostic_encoding import to_protocol
from ferrule.lsp.session import Session
from ferrule.project.document import Document
from ferrule.source.edits import Edit
from ferrule.source.text import LINE_BREAK, indentation_at, line_start


def register(session: Session) -> None:
    handles = session.connection.handles

    options = types.CodeActionOptions(list(KINDS), resolve_provider=True)

    @handles(types.TEXT_DOCUMENT_CODE_ACTION, options)
    def code_action(params: types.CodeActionParams) -> list[types.CodeAction] | list[types.Command]:
        is_invoked = params.context.trigger_kind == types.CodeActionTriggerKind.Invoked
        fixes_all = "source.fixAll" in _wanted_kinds(params.context.only, False)
        if is_invoked or fixes_all:
            session.disk.catch_up(new_files=False)
        # Edits that are applied as they come, as on save, must rest on whole verdicts.
        is_final = fixes_all or (is_invoked and not _can_resolve(session))
        with working_with(PATIENCE) if is_final else own_allowance():
            try:
                listed = _listed(session, params, is_fresh=False)
            except _NeedsDisk:
                session.disk.catch_up()
                listed = _listed(session, params, is_fresh=True)
        return fit_code_actions(session, listed)

    @handles(types.CODE_ACTION_RESOLVE)
    def resolve(action: types.CodeAction) -> types.CodeAction:
        if action.edit is None:
            action.edit = _workspace_edit(session, _resolved(session, action))
        return action


class _NeedsDisk(Exception):
    """The answer depends on other files, which are read again only when it does."""


@attrs.define
class _ExperimentalSnippetEdit(types.TextEdit):
    """rust-analyzer's extension, from before the protocol had snippet edits."""

    insert_text_format: types.InsertTextFormat = types.InsertTextFormat.Snippet


def _listed(
    session: Session, params: types.CodeActionParams, is_fresh: bool
) -> list[types.CodeAction]:
    """On a cursor move, a costly action is listed unvalidated if the client can resolve it."""
    context, uri = params.context, params.text_document.uri
    is_invoked = context.trigger_kind == types.CodeActionTriggerKind.Invoked
    if (document := session.document(uri)) is None:
        return []
    span = session.span(document, params.range)
    named = [session.span(document, each.range) for each in context.diagnostics]
    can_resolve = _can_resolve(session)
    kinds = _wanted_kinds(context.only, is_invoked)
    is_automatic = context.trigger_kind == types.CodeActionTriggerKind.Automatic
    if "source.fixAll" in kinds and session.is_excluded(document.path):
        kinds.remove("source.fixAll")
    wants_imports = not is_fresh and not is_automatic and "quickfix" in kinds
    if wants_imports and may_import(session.workspace, document, [span, *named]):
        raise _NeedsDisk
    seen: list[tuple[str, Changes | None]] = []
    listed = []
    for action in actions_at(session.workspace, document, span, kinds, named):
        can_wait = can_resolve and not is_invoked and action.cost != "small"
        is_wide = action.cost == "workspace" and action.kind == "quickfix"
        if is_wide and not can_wait and not is_fresh:
            raise _NeedsDisk
        with own_allowance() as effort:
            changes = None if can_wait else action.changes
        if effort.is_cut_short:  # It needs a slow proof, which only `resolve` waits for.
            changes, can_wait = None, can_resolve
        if (changes is None and not can_wait) or (action.title, changes) in seen:
            continue
        seen.append((action.title, changes))
        entry = types.CodeAction(action.title, action.kind, is_preferred=action.is_preferred)
        if action.diagnostic is not None:
            entry.diagnostics = [to_protocol(session, document, action.diagnostic)]
        if changes is not None and not can_resolve:
            if not is_fresh and not session.versions.keys() >= changes.edits.keys():
                raise _NeedsDisk
            entry.edit = _workspace_edit(session, changes)
        else:
            entry.data = [uri, _fingerprint(document), action.kind, *_anchor(action, span)]
        listed.append(entry)
    return listed


def _resolved(session: Session, entry: types.CodeAction) -> Changes:
    """Works the action out again, as the server keeps none and other files may have changed."""
    match entry.data:
        case [str(uri), str(fingerprint), str(kind), int(start), int(end)]:
            session.disk.catch_up(new_files=kind == "quickfix")
            document, span = session.document(uri), (start, end)
        case _:
            raise JsonRpcInvalidParams("this is no code action of ferrule-ls")
    if document is not None and _fingerprint(document) == fingerprint:
        for action in actions_at(session.workspace, document, span, _wanted_kinds([kind], True)):
            if action.title == entry.title and _anchor(action, span) == span:
                if changes := action.changes:
                    return changes
                raise RequestFailed("this action would break the code here, so nothing was changed")
    message = "the code has changed since this action was offered"
    raise JsonRpcException(message, types.LSPErrorCodes.ContentModified.value)


def _anchor(action: Action, span: Span) -> Span:
    """With its title, this tells an action from all others."""
    return (action.diagnostic.start, action.diagnostic.end) if action.diagnostic else span


def _wanted_kinds(only: Sequence[str] | None, is_invoked: bool) -> list[Kind]:
    """Fixing the whole file has no place in a light bulb, so it must be asked for."""
    if not only:
        return [kind for kind in KINDS if is_invoked or kind != "source.fixAll"]
    prefixes = tuple(getattr(kind, "value", kind) + "." for kind in only)
    return [kind for kind in KINDS if "." in prefixes or f"{kind}.".startswith(prefixes)]


def _can_resolve(session: Session) -> bool:
    properties = session.supports("text_document.code_action.resolve_support.properties")
    keeps_data = session.supports("text_document.code_action.data_support")
    has_literals = session.supports("text_document.code_action.code_action_literal_support")
    return bool(keeps_data and has_literals) and "edit" in (properties or ())


def _fingerprint(document: Document) -> str:
    return str(hash(document.text))


def _workspace_edit(session: Session, changes: Changes) -> types.WorkspaceEdit:
    experimental = session.capabilities.experimental
    is_standard = bool(session.supports("workspace.workspace_edit.snippet_edit_support"))
    is_experimental = isinstance(experimental, dict) and experimental.get("snippetTextEdit") is True
    has_snippets = is_standard or is_experimental
    has_snippets &= bool(session.supports("workspace.workspace_edit.document_changes"))
    if not any(changes.tab_stops.values()) or not has_snippets:
        return session.workspace_edit(changes.edits)
    [(path, edits)] = changes.edits.items()
    document = session.workspace.document_at(path)
    written: list[types.TextEdit | types.SnippetTextEdit] = []
    number = 1
    for edit in edits:
        if not (stops := changes.tab_stops.get(edit)):
            written.append(session.text_edit(document, edit))
            continue
        start, end, snippet = _snippet_edit(document.text, edit, stops, number, edits)
        number += len(stops)
        range = session.range(document, start, end)
        if is_standard:
            written.append(types.SnippetTextEdit(range, types.StringValue(snippet)))
        else:
            written.append(_ExperimentalSnippetEdit(range, snippet))
    document_edit = types.TextDocumentEdit(session.identifier(path), written)
    return types.WorkspaceEdit(document_changes=[document_edit])


def _snippet_edit(text: str, edit: Edit, stops: list[Span], first: int, group: list[Edit]) -> Edit:
    """Some clients indent a snippet's lines like the place where it starts, and some don't.

    A snippet that starts in the first column comes out the same in both.
    """
    snippet, position = "", 0
    for number, (start, end) in enumerate(stops, first):
        snippet += _escaped(edit.text[position:start])
        snippet += f"${{{number}:{_escaped(edit.text[start:end], also='}')}}}"
        position = end
    snippet += _escaped(edit.text[position:])
    if not LINE_BREAK.search(snippet) or not indentation_at(text, edit.start):
        return edit._replace(text=snippet)
    ending = LINE_BREAK.match(text, edit.end)
    if edit.start == edit.end and ending and snippet.startswith(ending[0]):
        moved = Edit(ending.end(), ending.end(), snippet.removeprefix(ending[0]) + ending[0])
    else:
        start = line_start(text, edit.start)
        moved = Edit(start, edit.end, _escaped(text[start : edit.start]) + snippet)
    others = [other for other in group if other is not edit]
    is_clear = not any(other.start <= moved.end and moved.start <= other.end for other in others)
    return moved if is_clear else edit._replace(text=snippet)


def _escaped(text: str, also: str = "") -> str:
    return re.sub(rf"[\\${also}]", r"\\\g<0>", text)
