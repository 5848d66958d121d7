"""The editor requests. Each module translates for one family, and has `register(session)`."""

from types import ModuleType

MODULES: tuple[ModuleType, ...] = ()
