"""Renaming a name, and following files that the editor moves."""

from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types

from ferrule.ide.cursor import Cursor
from ferrule.ide.occurrences import occurrence_at
from ferrule.ide.rename.edits import prepare_rename, rename
from ferrule.ide.rename.file_moves import edits_for_moves
from ferrule.ide.rename.refusal import Refusal
from ferrule.lsp.connection import RequestFailed
from ferrule.lsp.requests.conversions import PositionParams, cursor_of, range_in
from ferrule.lsp.session import Session
from ferrule.semantic.model.symbols import Local

_MOST_WARNINGS = 5
_MOVED = types.FileOperationRegistrationOptions(
    [
        types.FileOperationFilter(types.FileOperationPattern(glob, kind), "file")
        for glob, kind in [
            ("**/*.fe", types.FileOperationPatternKind.File),
            ("**", types.FileOperationPatternKind.Folder),
        ]
    ]
)


def register(session: Session) -> None:
    handles = session.connection.handles

    @handles(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def prepare(params: types.PrepareRenameParams) -> types.PrepareRenamePlaceholder:
        with _explained(session, params) as cursor:
            name, _ = prepare_rename(cursor)
        range = range_in(session, cursor.item, name.start, name.end)
        return types.PrepareRenamePlaceholder(range, name.text)

    @handles(types.TEXT_DOCUMENT_RENAME)
    def rename_everywhere(params: types.RenameParams) -> types.WorkspaceEdit:
        if not _is_local_to_a_buffer(session, params):
            session.disk.catch_up()
        with _explained(session, params) as cursor:
            return session.workspace_edit(rename(session.workspace, cursor, params.new_name))

    @handles(types.WORKSPACE_WILL_RENAME_FILES, _MOVED)
    def will_move(params: types.RenameFilesParams) -> types.WorkspaceEdit | None:
        session.disk.catch_up()
        location = session.uris.location
        moves = {location(file.old_uri): location(file.new_uri) for file in params.files}
        warnings: list[str] = []
        edits = edits_for_moves(session.workspace, moves, warnings.append)
        if warnings:  # The protocol has no way to refuse a move.
            if len(warnings) > _MOST_WARNINGS:
                warnings[_MOST_WARNINGS:] = [f"In all, {len(warnings)} imports are affected."]
            message = types.ShowMessageParams(types.MessageType.Warning, " ".join(warnings))
            session.connection.window_show_message(message)
        return session.workspace_edit(edits) if edits else None


def _is_local_to_a_buffer(session: Session, params: PositionParams) -> bool:
    """Renaming a variable edits no closed file, so it needn't wait for the disk."""
    cursor = cursor_of(session, params) if params.text_document.uri in session.buffers else None
    occurrence = occurrence_at(cursor) if cursor else None
    return occurrence is not None and isinstance(occurrence.target, Local)


@contextmanager
def _explained(session: Session, params: PositionParams) -> Iterator[Cursor]:
    """Gives the cursor, and turns a refusal into the error that the editor shows."""
    if (cursor := cursor_of(session, params)) is None:
        raise RequestFailed("There is no name here to rename.")
    try:
        yield cursor
    except Refusal as refusal:
        raise RequestFailed(str(refusal)) from None
