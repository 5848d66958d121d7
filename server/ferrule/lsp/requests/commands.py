"""Applies a code action for a client that takes actions only as commands."""

from cattrs import BaseValidationError
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from ferrule.lsp.capabilities import APPLY_EDIT
from ferrule.lsp.session import Session


def register(session: Session) -> None:
    connection = session.connection

    @connection.handles(types.WORKSPACE_EXECUTE_COMMAND)
    def execute(params: types.ExecuteCommandParams) -> None:
        refusal = JsonRpcInvalidParams("this is no command that ferrule-ls offered")
        if params.command != APPLY_EDIT or not session.supports("workspace.apply_edit"):
            raise refusal
        try:
            [argument] = params.arguments or ()
            edit = connection.protocol._converter.structure(argument, types.WorkspaceEdit)
        except (BaseValidationError, TypeError, ValueError):
            raise refusal from None
        connection.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))
