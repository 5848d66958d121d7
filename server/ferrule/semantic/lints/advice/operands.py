"""Advice on an operand that another language would take: a map in brackets, a chained `<`."""

from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import fields_of, maybe_payload
from ferrule.semantic.model.types import BOOL, STRING, UNIT, UNKNOWN
from ferrule.syntax import ast

_ORDERS = ("<", "<=", ">", ">=")


def map_as_sequence(mistake: Mistake) -> Advice | None:
    node = mistake.node
    parent = mistake.parent_of(node)
    if isinstance(parent, ast.For) and _is_map(mistake, node):
        return mistake.from_table("walk `$0.keys()`, `$0.values()` or `$0.entries()`", node, [node])
    is_variable = isinstance(parent, ast.Index) and isinstance(parent.value, ast.Name)
    if (
        isinstance(parent, ast.Index)
        and is_variable
        and mistake.analysis.type_of(parent.value) is UNIT
    ):
        help = "`{}` is an empty block; a map is `HashMap.new<K, V>()`, from `std.collections`"
        return mistake.helped(help, f"index of {mistake.shown(parent.value)}")
    if not isinstance(parent, ast.Index) or not _is_map(mistake, parent.value):
        return None
    outer = mistake.parent_of(parent)
    entry, values = "write `$0.get($1)`, or `$0.get_or($1, …)`", [parent.value, parent.index]
    if isinstance(outer, ast.Assignment) and outer.target is parent:
        advice = mistake.rewritten(outer, "$0.insert($1, $2)", [*values, outer.value])
        return advice._replace(cause=f"index at {parent.end}")
    return mistake.from_table(entry, parent, values)._replace(cause=f"index at {parent.end}")


def indexed_otherwise(mistake: Mistake) -> Advice | None:
    """A string is indexed or walked as a list, or a record is indexed as a map."""
    node, parent = mistake.node, mistake.parent_of(mistake.node)
    if isinstance(parent, ast.For) and mistake.analysis.type_of(node) is STRING:
        return mistake.rewritten(node, "text.chars($0)", [node])
    if not isinstance(parent, ast.Index):
        return None
    owner, index = mistake.analysis.type_of(parent.value), parent.index
    if owner is STRING and node is parent.value:
        entry = "write `text.chars($0)[$1]` or `text.bytes($0)[$1]`, from `std.text`"
        if isinstance(index, ast.Range):
            entry = "write `text.slice($0, start, end)`, from `std.text`"
        return mistake.from_table(entry, parent, [parent.value, index])
    if isinstance(index, ast.StringLiteral) and index.value in fields_of(owner):
        advice = mistake.rewritten(parent, f"$0.{index.value}", [parent.value])
        return advice.about(parent, "a record's field is read with `.`")
    return None


def character_as_string(mistake: Mistake) -> Advice | None:
    node = mistake.node
    if isinstance(node, ast.CharacterLiteral) and mistake.analysis.expected.get(node) is STRING:
        inner = mistake.analysis.parsed.source_of(node)[1:-1]
        if inner not in ('"', "$"):
            return mistake.rewritten(node, f'"{inner}"', [], "`'` makes a `Char`: write")
    return None


def chained_comparison(mistake: Mistake) -> Advice | None:
    for node in reversed(mistake.path[-2:]):
        left = node.left if isinstance(node, ast.Binary) and node.operator in _ORDERS else None
        if (
            isinstance(node, ast.Binary)
            and isinstance(left, ast.Binary)
            and left.operator in _ORDERS
        ):
            entry = f"comparisons don't chain: write `$0 && $1 {node.operator} $2`"
            advice = mistake.from_table(entry, node, [left, left.right, node.right])
            return advice._replace(cause=f"chain at {node.start}")
    return None


def question_mark_on_option(mistake: Mistake) -> Advice | None:
    """The parser reads `x?` as `check x`. For a `T?`, its report is made again with other help."""
    analysis, end = mistake.analysis, mistake.diagnostic.end
    report = next((each for each in analysis.parsed.diagnostics if each.start == end), None)
    for node in mistake.path:
        if (
            report
            and isinstance(node, ast.Check)
            and node.value.end == end
            and maybe_payload(analysis.type_of(node.value))
        ):
            value = mistake.shown(node.value)
            help = f"for a `T?`, write `const Some {{ value }} = {value} else {{ return None; }};`"
            return Advice(report._replace(help=help, fixes=()))
    return None


def logic_on_values(mistake: Mistake) -> Advice | None:
    """Python's `a or b` gives an operand, so `||` is no fix for it unless both are `Bool`."""
    analysis = mistake.analysis
    for node in mistake.path[-2:]:
        if not isinstance(node, ast.Binary) or node.operator not in ("&&", "||"):
            continue
        if {analysis.type_of(node.left), analysis.type_of(node.right)} <= {BOOL, UNKNOWN}:
            continue
        for report in analysis.parsed.diagnostics:
            if report.code == "foreign-syntax" and node.left.end <= report.start < node.right.start:
                help = (
                    f"`{node.operator}` takes and gives only `Bool`: compare each side,"
                    " or pick a value with `if` or `.value_or(…)`"
                )
                return Advice(report._replace(help=help, fixes=()), f"logic at {report.start}")
    return None


def empty_list(mistake: Mistake) -> Advice | None:
    for node in mistake.path[-3:]:
        if (
            isinstance(node, ast.Binding)
            and isinstance(node.value, ast.ArrayLiteral)
            and not node.value.elements
        ):
            help = f"{mistake.diagnostic.help}; a list that grows is `Vec.new<T>()`"
            return Advice(mistake.diagnostic._replace(help=help))
    return None


def _is_map(mistake: Mistake, node: ast.Node) -> bool:
    type = mistake.analysis.types.get(node) if isinstance(node, ast.Expression) else None
    return (
        isinstance(type, NamedType)
        and type.symbol.name == "HashMap"
        and bool(type.symbol.item.module.standard_name)
    )
