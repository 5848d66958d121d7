"""Record spread: `{ ...base, port: 8080 }` is the literal that names every field."""

from typing import NamedTuple

from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import fields_of, is_record
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.typecheck.checker import Checker
from ferrule.semantic.typecheck.foreign.context import (
    ancestors,
    is_head,
    reported_at,
    safe_fix,
    writer_of,
)
from ferrule.syntax import ast
from ferrule.syntax.foreign.forms import REMAINING, SPREAD
from ferrule.syntax.foreign.writer import NEWLINE, Change, Writer, joined
from ferrule.syntax.source_map import Piece

_LITERALS = (ast.IntegerLiteral, ast.FloatLiteral, ast.StringLiteral, ast.BooleanLiteral)


class _Member(NamedTuple):
    node: ast.FieldInitializer
    base: Type | None
    """The type of what is spread; None for a plain field."""
    gives: list[str]
    """The fields whose values come from this member, as no other overrides them."""


def check_spread(checker: Checker, node: ast.RecordLiteral, hint: Type | None) -> Type | None:
    """Types a literal that has a spread, and returns None for any other."""
    bases = {
        f: checker.infer(f.value, None) for f in node.fields if f.name.text in (SPREAD, REMAINING)
    }
    if not bases:
        return None
    if not all(map(is_record, bases.values())):
        for field in node.fields:
            type = bases.get(field) or checker.infer(field.value, UNKNOWN)
            if field in bases and type is not UNKNOWN and not is_record(type):
                checker.error("type-mismatch", field.value, f"expected a record, found `{type}`")
        return UNKNOWN
    members = _members(node, bases)
    name, is_nameable = "", True
    if node.name is None and not is_record(hint):
        # With nothing expected, a changed copy of a `Server` is meant to be a `Server`.
        first = next(iter(bases.values()))
        given = {field for member in members for field in member.gives}
        if isinstance(first, NamedType) and given == fields_of(first).keys():
            hint = first
            name = Speller(checker.analysis, node.start).type_name(first.symbol)
            is_nameable = bool(name)
    type = _check_spelt_out(checker, node, members, hint)
    analysis, operator = checker.analysis, next(iter(bases)).name
    if is_nameable and (changes := _rewrite(checker, node, members, name)):
        fixes = safe_fix(analysis, "Name every field", changes)
        if report := reported_at(analysis, operator.start, operator.end):
            checker.report(report._replace(fixes=fixes))
    return type


def _members(node: ast.RecordLiteral, bases: dict[ast.FieldInitializer, Type]) -> list[_Member]:
    """Later fields win, but Rust's `..base` gives only those that nothing else does."""
    winners: dict[str, ast.FieldInitializer] = {}
    offers = {f: list(fields_of(bases[f])) if f in bases else [f.name.text] for f in node.fields}
    for field in sorted(node.fields, key=lambda field: field.name.text != REMAINING):
        winners.update(dict.fromkeys(offers[field], field))
    return [
        _Member(field, bases.get(field), [name for name in offers[field] if winners[name] is field])
        for field in node.fields
    ]


def _check_spelt_out(
    checker: Checker, node: ast.RecordLiteral, members: list[_Member], hint: Type | None
) -> Type:
    """Checks the literal in which a made-up constant gives each spread field."""
    fields = []
    made_up: list[ast.Name] = []
    for field, base, gives in members:
        if base is None and gives:
            fields.append(field)
        elif base is None:
            checker.infer(field.value, UNKNOWN)
        for name in gives if base else ():
            start, end = field.value.start, field.value.end
            label, value = ast.Name(start, end, name), ast.Name(start, end, f"{start}.{name}")
            type = fields_of(base or UNKNOWN)[name]
            checker.scope[value.text] = Local(value, checker.item, "const", type)
            fields.append(ast.FieldInitializer(start, end, label, value))
            made_up += [label, value]
    literal = ast.RecordLiteral(node.start, node.end, node.name, fields)
    type = checker.infer(literal, hint)
    analysis = checker.analysis
    del analysis.types[literal]
    if variant := analysis.variants.pop(literal, None):
        analysis.variants[node] = variant
    for each in made_up:
        analysis.types.pop(each, None)
        analysis.definitions.pop(each, None)
    for each in made_up[1::2]:
        del checker.scope[each.text]
    return type


def _rewrite(
    checker: Checker, node: ast.RecordLiteral, members: list[_Member], name: str
) -> list[Change]:
    """Spells out the fields. Values that may have effects go into constants first, in order."""
    writer = writer_of(checker.analysis.parsed.text)
    last_early = max((i for i, member in enumerate(members) if _must_go_first(member)), default=-1)
    setup: list[list[Piece]] = []
    names: list[str] = []
    groups: list[list[list[Piece]]] = []
    for index, (field, base, gives) in enumerate(members):
        value = writer.copy(field.value.start, field.value.end)
        if index <= last_early and not isinstance(field.value, _LITERALS):
            type = Speller(checker.analysis, node.start).type(checker.analysis.type_of(field.value))
            if base is None and gives and not type:
                return []
            names.append(writer.fresh_name("base" if base else field.name.text, names))
            annotation = f": {type}" if base is None and gives else ""
            setup.append([f"const {names[-1] if gives else '_'}{annotation} = ", *value, ";"])
            value = [names[-1]]
        groups.append([[f"{each}: ", *value, f".{each}" if base else ""] for each in gives])
    head = writer.copy(node.name.start, node.name.end) if node.name else [name]
    pieces = joined([head if any(head) else [], _braces(writer, node, groups)], " ")
    outer = ancestors(checker.analysis, node, node.end - 1)
    if setup:
        pieces = writer.block(joined([*setup, pieces], NEWLINE))
    is_operand = bool(setup and outer) and isinstance(outer[0], ast.Binary | ast.FieldAccess)
    if is_operand or is_head(node, outer):
        pieces = ["(", *pieces, ")"]
    return [Change(node.start, node.end, pieces)]


def _braces(
    writer: Writer, node: ast.RecordLiteral, groups: list[list[list[Piece]]]
) -> list[Piece]:
    """`groups` has the fields that each member becomes. A multi-line literal keeps comments."""
    if NEWLINE not in writer.code[node.start : node.end]:
        return ["{ ", *joined([field for group in groups for field in group], ", "), " }"]
    lines: list[list[Piece]] = []
    position = node.start
    for member, group in [*zip(node.fields, groups, strict=True), (None, [])]:
        for start, end in writer.comments_in(position, member.start if member else node.end):
            is_trailing = lines and lines[-1][-1] == "," and not writer.starts_line(start)
            lines.append([*lines.pop(), " "] if is_trailing else [])
            lines[-1] += writer.copy(start, end)
        lines += [[*field, ","] for field in group]
        position = member.end if member else position
    return writer.block(joined(lines, NEWLINE))


def _must_go_first(member: _Member) -> bool:
    value = member.node.value
    if member.base is None:
        return not member.gives and not isinstance(value, (*_LITERALS, ast.Name))
    while isinstance(value, ast.FieldAccess):
        value = value.value
    return not isinstance(value, ast.Name)
