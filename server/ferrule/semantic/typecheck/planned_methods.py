"""The methods that the specification's examples call, and that the library here lacks."""

from ferrule.diagnostics.model import Diagnostic, replacement
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import capability_effect
from ferrule.semantic.model.types import Type, ViewType
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import unsupported_feature

# The examples spell these otherwise than the specification's own list of the library does.
_RENAMED = {
    "Fs.readAll": "read_all",
    "Fs.readAllText": "read_all_text",
    "Fs.writeAll": "write_all",
}
_HELP = {
    "Fs.readFile": "`read_all_text` reads a file by its path",
    "Clock.until": "subtract `now()`, which counts milliseconds",
    "File.duplicate": "write `.clone()`",
    "Result.isErr": "`match` on it, with the arms `ok { … }` and `err { … }`",
}
_OF_VIEWS = {"asPtr": "raw pointers", "as_ptr": "raw pointers", "assume_init": "regions"}


def planned_method(receiver: Type, name: ast.Name) -> Diagnostic | None:
    """The report on a method that `receiver` doesn't have, if the specification shows it."""
    start, end, effect = name.start, name.end, capability_effect(receiver)
    if effect == "net":
        return unsupported_feature(start, end, "the network")
    if effect and name.text == "restrict":
        return unsupported_feature(start, end, "restricted capabilities")
    if isinstance(receiver, ViewType) and name.text in _OF_VIEWS:
        return unsupported_feature(start, end, _OF_VIEWS[name.text])
    if not (isinstance(receiver, NamedType) and receiver.symbol.item.module.standard_name):
        return None
    method = f"{receiver.symbol.name}.{name.text}"
    report = unsupported_feature(start, end, f"`{method}`")
    if known := _RENAMED.get(method):
        fixes = replacement(f"Change to `{known}`", start, end, known)
        return report._replace(help=f"the library has it as `{known}`", fixes=fixes)
    return report._replace(help=_HELP[method]) if method in _HELP else None
