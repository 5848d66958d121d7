"""Pays, before the handshake, the costs that would otherwise fall on some first keystroke."""

from importlib import import_module
from pkgutil import walk_packages

from lsprotocol import types

from ferrule import coverage, semantic, syntax
from ferrule.diagnostics.wording import closest
from ferrule.lsp.connection import Connection

# What an editor sends as the user types.
_FREQUENT_METHODS = (
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_HOVER,
    types.TEXT_DOCUMENT_COMPLETION,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL,
)


def warm_up(connection: Connection) -> None:
    # The checker loads these parts on demand, for the sake of `ferrule check`. Z3 is not among
    # them: it is large, and ordinary code never needs it.
    for package in (syntax, semantic, coverage):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    closest("name", ["names"])  # This loads rapidfuzz.
    # cattrs writes and compiles a function for each class that it meets.
    converter = connection.protocol._converter
    for method in _FREQUENT_METHODS:
        request, response, _, _ = types.METHOD_TO_TYPES[method]
        converter.get_structure_hook(request)
        if response is not None:
            converter.get_unstructure_hook(response)
    for each in (types.TextDocumentContentChangePartial, types.Hover, types.MarkupContent):
        converter.get_structure_hook(each)
        converter.get_unstructure_hook(each)
