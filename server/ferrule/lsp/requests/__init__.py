"""The editor requests. Each module translates for one family, and has `register(session)`."""

from types import ModuleType

from ferrule.lsp.requests import (
    code_actions,
    code_lenses,
    completion,
    formatting,
    hover,
    inlay_hints,
    navigation,
    rename,
    semantic_tokens,
    structure,
    symbols,
)

MODULES: tuple[ModuleType, ...] = (
    code_actions,
    code_lenses,
    completion,
    formatting,
    hover,
    inlay_hints,
    navigation,
    rename,
    semantic_tokens,
    structure,
    symbols,
)
