"""The editor requests. Each module translates for one family, and has `register(session)`."""

from types import ModuleType

from ferrule.lsp.requests import code_actions, code_lenses, formatting, hover

MODULES: tuple[ModuleType, ...] = (code_actions, code_lenses, formatting, hover)
