"""Cuts what the server says down to the forms that the client declared."""

from lsprotocol import types

from ferrule.lsp.session import Session

APPLY_EDIT = "ferrule.applyEdit"
"""The command that stands for a code action, for a client that takes only commands."""

_ACTION_LITERALS = "text_document.code_action.code_action_literal_support"


def fit_server_capabilities(session: Session, offered: types.ServerCapabilities) -> None:
    offered.execute_command_provider = None
    if not session.supports(_ACTION_LITERALS):
        offered.code_action_provider = True
        if session.supports("workspace.apply_edit"):
            offered.execute_command_provider = types.ExecuteCommandOptions([APPLY_EDIT])


def fit_code_actions(
    session: Session, actions: list[types.CodeAction]
) -> list[types.CodeAction] | list[types.Command]:
    """A client that takes neither literals nor edits from the server can apply no action."""
    if session.supports(_ACTION_LITERALS):
        if not session.supports("text_document.code_action.is_preferred_support"):
            for action in actions:
                action.is_preferred = None
        return actions
    return [
        types.Command(action.title, APPLY_EDIT, arguments=[action.edit])
        for action in actions
        if action.edit and session.supports("workspace.apply_edit")
    ]
