"""The editor requests. Each module translates for one family, and has `register(session)`."""

from types import ModuleType

from ferrule.lsp.requests import (
    code_actions,
    code_lenses,
    commands,
    completion,
    explain,
    folding_and_selection,
    formatting,
    hover,
    inlay_hints,
    list_tests,
    navigation,
    rename,
    semantic_tokens,
    symbols,
)

MODULES: tuple[ModuleType, ...] = (
    code_actions,
    code_lenses,
    commands,
    completion,
    explain,
    formatting,
    hover,
    inlay_hints,
    list_tests,
    navigation,
    rename,
    semantic_tokens,
    folding_and_selection,
    symbols,
)
