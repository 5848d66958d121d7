"""Advice on a name or a type that isn't there: it needs an import, a capability or another name."""

import re

from ferrule.diagnostics.model import Fix
from ferrule.semantic.lints.advice import equivalents
from ferrule.semantic.lints.advice.format_texts import from_percents
from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.types import STRING
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.foreign.type_names import TYPE_NAMES
from ferrule.syntax.lowering.context import unsupported_feature

_CAPABILITIES = {"io": "Io", "fs": "Fs", "clock": "Clock", "rng": "Rng", "net": "Net"}
_COLLECTIONS = ("Vec", "HashMap")
_MODULES = ("text", "math", "mem", "collections")
_PRINTERS = ("console.log", "console.info", "System.out.println", "puts")
_PERCENT_CALLS = {
    **dict.fromkeys(["printf", "fmt.Printf"], "print(format({}))"),
    "fmt.Sprintf": "format({})",
}


def unknown_name(mistake: Mistake) -> Advice | None:
    node = mistake.node
    if not isinstance(node, ast.Name) or isinstance(mistake.path[0], ast.ImportDeclaration):
        return None
    name, parent = node.text, mistake.parent_of(node)
    if advice := _path(mistake, node):
        return advice
    if isinstance(parent, ast.FieldAccess) and parent.field is node:
        return None
    if any(local.name == name for local in mistake.analysis.locals):
        return None  # It is the author's own, and out of scope.
    if advice := _missing_import(mistake, name) or _pointer(mistake, node):
        return advice
    if name == "std":
        return _standard_path(mistake, node)
    if name in _CAPABILITIES and isinstance(parent, ast.FieldAccess | ast.Call):
        return _missing_capability(mistake, name)
    if name == "undefined" and isinstance(parent, ast.Binding) and parent.type:
        return Advice(unsupported_feature(node.start, node.end, "uninitialised variables"))
    if (call := mistake.call_of(node)) and name in equivalents.FUNCTIONS:
        return _function(mistake, call, name, equivalents.FUNCTIONS[name])
    if call and len(call.arguments) == 1 and re.fullmatch(r"[iuf]\d+", TYPE_NAMES.get(name, "")):
        advice = mistake.rewritten(node, TYPE_NAMES[name], [], "a cast to it is written")
        return advice.as_guess() if name in equivalents.INEXACT else advice
    if entry := equivalents.VALUES.get(name):
        return mistake.from_table(entry, node, [])._replace(cause=name * ("`" in entry))
    return _undeclared(mistake, node)


def _undeclared(mistake: Mistake, name: ast.Name) -> Advice | None:
    """A name is assigned as if that declared it. Its later uses follow from that."""
    targets = [
        node.target
        for node in mistake.analysis.types
        if isinstance(node, ast.Assignment) and isinstance(node.target, ast.Name)
        if node.target.text == name.text and node.target.start <= name.start
    ]
    if not targets:
        return None
    if mistake.diagnostic.suggestion:
        return Advice(mistake.diagnostic, f"variable {name.text}")
    return mistake.helped(f"declare it first: `var {name.text} = …;`", f"variable {name.text}")


def unknown_type(mistake: Mistake) -> Advice | None:
    node = mistake.node
    if not isinstance(node, ast.Name) or (
        mistake.names.find_variants(node.text) and node.text != "None"
    ):
        return None
    if meant := TYPE_NAMES.get(node.text):
        advice = mistake.rewritten(node, meant, [], "did you mean", "?")
        return advice.as_guess() if node.text in equivalents.INEXACT else advice
    if entry := equivalents.TYPES.get(node.text):
        return mistake.helped(entry, node.text)
    return _missing_import(mistake, node.text)


def unsupported_type(mistake: Mistake) -> Advice | None:
    """The specification has a `Box`, which someone used to Rust may not need."""
    entry = equivalents.TYPES.get(mistake.node.text) if isinstance(mistake.node, ast.Name) else None
    return mistake.helped(entry, entry) if entry else None


def standard_import(mistake: Mistake) -> Advice | None:
    """`import text;` and `import std.collections.Vec;`."""
    node = mistake.path[0]
    if not isinstance(node, ast.ImportDeclaration):
        return None
    path = [name.text for name in node.path]
    if len(path) == 1 and path[0] in _MODULES:
        return mistake.helped(f"a standard module starts with `std`: write `std.{path[0]}`")
    if len(path) == 2 and path[0] == "std" and path[1] in _CAPABILITIES:
        return mistake.helped(f"it needs no import: take `cap {path[1]}: {_CAPABILITIES[path[1]]}`")
    if len(path) == 3 and path[0] == "std" and path[1] in _MODULES:
        return mistake.helped(f"names stand in braces: `import std.{path[1]} {{ {path[2]} }};`")
    return None


def _missing_import(mistake: Mistake, name: str) -> Advice | None:
    if name in _COLLECTIONS:
        return mistake.helped(f"import it: `import std.collections {{ {name} }};`", name)
    return mistake.helped(f"import it: `import std.{name};`", name) if name in _MODULES else None


def _standard_path(mistake: Mistake, std: ast.Name) -> Advice | None:
    parent = mistake.parent_of(std)
    member = parent.field.text if isinstance(parent, ast.FieldAccess) else ""
    if member in equivalents.STREAMS:
        return mistake.helped(equivalents.FUNCTIONS["printf"], "stream")
    module = member if member in _MODULES else "text"
    return mistake.helped(
        f"write `import std.{module};` at the top, and then `{module}.name`", "std"
    )


def _missing_capability(mistake: Mistake, name: str) -> Advice:
    parameter = f"cap {name}: {_CAPABILITIES[name]}"
    function = mistake.path[0]
    if not isinstance(function, ast.FunctionDeclaration):
        return mistake.helped(f"only a function that takes `{parameter}` has it", name)
    help = f"it is a capability: add the parameter `{parameter}`"
    help += "" if function.name.text == "main" else ", and pass it down from `main`"
    signature = function.signature
    at = signature.parameters[-1].end if signature.parameters else signature.start + 1
    edit = Edit(at, at, f", {parameter}" if signature.parameters else parameter)
    fixes = (Fix(f"Add the parameter `{parameter}`", (edit,), is_preferred=True),)
    return Advice(mistake.diagnostic._replace(help=help, fixes=fixes, suggestion=""), name)


def _path(mistake: Mistake, name: ast.Name) -> Advice | None:
    """`console.log(…)` and its kin, whichever of their names is unknown."""
    node: ast.Node = name
    while isinstance(parent := mistake.parent_of(node), ast.FieldAccess):
        node, text = parent, mistake.analysis.parsed.source_of(parent).replace("::", ".")
        if entry := equivalents.PATHS.get(text):
            call = mistake.call_of(node)
            return (
                _function(mistake, call, text, entry)
                if call
                else mistake.from_table(entry, node, [])
            )
    return None


def _function(mistake: Mistake, call: ast.Call, name: str, entry: str) -> Advice:
    values = call.arguments
    if name in _PERCENT_CALLS:
        advice = from_percents(mistake, call, _PERCENT_CALLS[name], values)
        return advice or mistake.from_table(entry, call, values)
    if name in _PRINTERS and 0 < len(values) < 10:
        slots = ", ".join([f"${index}" for index in range(len(values))])
        entry = f'println(format("{" ".join(["{}"] * len(values))}", {slots}))'
        if [mistake.analysis.types.get(each) for each in values] == [STRING]:
            entry = "println($0)"
    elif name == "range" and len(values) in (1, 2):
        entry = "0..$0" if len(values) == 1 else "$0..$1"
    elif name == "range" and len(values) == 3:
        entry = "a range counts up by one: for any other step, use a `while` loop"
    elif name in ("min", "max") and len(values) == 1:
        entry = equivalents.FUNCTIONS["sum"]
    elif entry.startswith((f"text.{name}(", f"math.{name}(")):
        module = entry.partition(".")[0]
        if mistake.names.find_value(module) is None:
            return mistake.helped(f"import it: `import std.{module} {{ {name} }};`", name)
    advice = mistake.from_table(entry, call, values)
    counts_text = name == "len" and STRING in [mistake.analysis.types.get(each) for each in values]
    return (
        advice.as_guess()
        if counts_text or name.rpartition(".")[2] in equivalents.INEXACT
        else advice
    )


def _pointer(mistake: Mistake, name: ast.Name) -> Advice | None:
    """C's `char *name = …;` parses as an assignment to a product. Its names follow from it."""
    for node in mistake.analysis.types:
        if isinstance(node, ast.Assignment) and isinstance(product := node.target, ast.Binary):
            type, variable = product.left, product.right
            if not isinstance(type, ast.Name) or not isinstance(variable, ast.Name):
                continue
            if type.text in TYPE_NAMES and name.text in (type.text, variable.text):
                example = "String" if type.text == "char" else f"View<{TYPE_NAMES[type.text]}>"
                help = f"there are no pointers: write `var {variable.text}: {example} = …;`"
                return mistake.helped(help, f"*{variable.text}")
    return None
