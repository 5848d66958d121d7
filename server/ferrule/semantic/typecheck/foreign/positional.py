"""Payloads by position, as in `Rect(w, h)`: they pair with the fields in their declared order."""

from collections.abc import Callable

from ferrule.diagnostics.model import Diagnostic
from ferrule.diagnostics.wording import counted, listing
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import (
    fields_of,
    is_record,
    result_parts,
    variants_called,
    variants_of,
)
from ferrule.semantic.model.symbols import Variant
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.semantic.typecheck.checker import Checker
from ferrule.semantic.typecheck.foreign.context import (
    ancestors,
    is_head,
    reported_at,
    safe_fix,
    writer_of,
)
from ferrule.semantic.typecheck.records import construct
from ferrule.syntax import ast
from ferrule.syntax.foreign.forms import POSITIONAL, POSITIONAL_REST
from ferrule.syntax.foreign.writer import Change, Writer

_TITLE = "Name the fields"
_CheckPattern = Callable[[ast.Pattern, Type], None]


def check_positional_pattern(
    checker: Checker, node: ast.ConstructorPattern, type: Type, check: _CheckPattern
) -> bool | None:
    """Returns whether the parts pair up with the fields, or None if `node` isn't positional."""
    if not node.fields or node.fields[0].name.text not in (POSITIONAL, POSITIONAL_REST):
        return None
    written = name = node.path[-1]
    if name.text in ("Ok", "Err") and len(node.path) == 1 and result_parts(type):
        name = ast.Name(name.start, name.end, name.text.lower())
    declared = _declared_names(checker, name.text, type)
    names = _paired(node, declared or [])
    _check_named(checker, node, name, names, type, check)
    is_whole = all(names) and (node.has_rest or len(names) == len(declared or ()))
    analysis = checker.analysis
    report = reported_at(analysis, None, node.end)
    if report and is_whole:
        parts: list[ast.Node] = [field.pattern for field in node.fields]
        changes = _braced(writer_of(analysis.parsed.text), report.start, node.end, parts, names)
        changes += [Change(name.start, name.end, [name.text])] if name is not written else []
        help = f"write `{_shown(name.text, names)}`"
        checker.report(report._replace(help=help, fixes=safe_fix(analysis, _TITLE, changes)))
    elif report and declared is not None:
        checker.report(report._replace(help=_field_list(name.text, declared)))
    return is_whole


def check_positional_call(
    checker: Checker, node: ast.Call, variant: Variant, hint: Type | None
) -> Type:
    names = list(variant.fields)
    message = f"a variant isn't called: Ferrule writes `{_shown(variant.name, names)}`"
    report = Diagnostic("foreign-syntax", node.callee.start, node.callee.end, message)
    is_plain = not node.type_arguments and not any(
        isinstance(argument, ast.InoutArgument) for argument in node.arguments
    )
    if len(names) != len(node.arguments) or not is_plain:
        checker.report(report._replace(help=_field_list(variant.name, names)))
        for argument in node.arguments:
            checker.infer(argument, UNKNOWN)
        return UNKNOWN
    analysis, at = checker.analysis, node.arguments_start
    writer = writer_of(analysis.parsed.text)
    # A call inside the string of a `say` gets no fix until the `say` is rewritten.
    if writer.code[at] == "(":
        changes = _braced(writer, at, node.end, [*node.arguments], names)
        if names and is_head(node, ancestors(analysis, node, at + 1)):
            changes += [Change(node.start, node.start, ["("]), Change(node.end, node.end, [")"])]
        report = report._replace(fixes=safe_fix(analysis, _TITLE, changes))
    checker.report(report)
    fields = [
        ast.FieldInitializer(value.start, value.end, ast.Name(at, at, name), value)
        for name, value in zip(names, node.arguments, strict=True)
    ]
    type = construct(checker, node, variant, fields, hint)
    for field in fields:
        analysis.definitions.pop(field.name, None)
    return type


def _check_named(
    checker: Checker,
    node: ast.ConstructorPattern,
    name: ast.Name,
    names: list[str],
    type: Type,
    check: _CheckPattern,
) -> None:
    """Checks a made-up pattern with these names, and records what is found under `node`."""
    originals = {name: node.path[-1]}
    fields = []
    for field, text in zip(node.fields, names, strict=True):
        if text:
            label = ast.Name(field.start, field.start, text)
            originals[label] = field.name
            fields.append(ast.FieldPattern(field.start, field.end, label, field.pattern))
        else:
            check(field.pattern, UNKNOWN)
    named = ast.ConstructorPattern(node.start, node.end, [*node.path[:-1], name], fields, True)
    check(named, type)
    analysis = checker.analysis
    del analysis.types[named]
    if variant := analysis.variants.pop(named, None):
        analysis.variants[node] = variant
    for made_up, original in originals.items():
        if symbol := analysis.definitions.pop(made_up, None):
            analysis.definitions[original] = symbol


def _declared_names(checker: Checker, name: str, type: Type) -> list[str] | None:
    """The fields of the variant or the record that `name` stands for in `type`."""
    variants = variants_called(type, name)
    variants = variants or [v for v in checker.find_variants(name) if v in variants_of(type)]
    if len(variants) == 1:
        return list(variants[0].fields)
    is_named = isinstance(type, NamedType) and is_record(type) and type.symbol.name == name
    return list(fields_of(type)) if is_named else None


def _paired(node: ast.ConstructorPattern, declared: list[str]) -> list[str]:
    """The field name for each part, or "" for a surplus part or a `..` that isn't last."""
    names = []
    position = 0
    for index, field in enumerate(node.fields):
        if field.name.text == POSITIONAL_REST:
            position = max(position, len(declared) - (len(node.fields) - index - 1))
            names.append("")
        else:
            names.append(declared[position] if position < len(declared) else "")
            position += 1
    return names


def _braced(
    writer: Writer, opener: int, end: int, parts: list[ast.Node], names: list[str]
) -> list[Change]:
    if not names:
        return [Change(opener, end, [])]
    code = writer.code
    before = "" if code[opener - 1].isspace() else " "
    changes = [Change(opener, opener + 1, [before, "{" if code[opener + 1].isspace() else "{ "])]
    for part, name in zip(parts, names, strict=True):
        if writer.text[part.start : part.end] != name:
            changes.append(Change(part.start, part.start, [f"{name}: "]))
    return [*changes, Change(end - 1, end, ["}" if code[end - 2].isspace() else " }"])]


def _shown(owner: str, names: list[str]) -> str:
    fields = ", ".join(f"{name}: …" for name in names)
    return f"{owner} {{ {fields} }}" if names else owner


def _field_list(owner: str, names: list[str]) -> str:
    return f"`{owner}` has {counted(len(names), 'field')}" + (
        f": {listing(names)}" if names else ""
    )
