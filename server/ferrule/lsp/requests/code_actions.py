"""Quick fixes and refactorings."""

from ferrule.lsp.session import Session


def register(session: Session) -> None:
    pass
