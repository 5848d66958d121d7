"""`fn`, `func`, `let`, `:=`, multiple results, and variants with unnamed fields."""

import re

from tree_sitter import Node

from ferrule.syntax.foreign.block_returns import without_value_returns
from ferrule.syntax.foreign.forms import UNKNOWN, Form, with_fix, without_fix
from ferrule.syntax.foreign.item_source import Source, insert, replace, respell
from ferrule.syntax.foreign.queries import LITERALS, statements_of
from ferrule.syntax.foreign.record_forms import named_record
from ferrule.syntax.foreign.writer import NEWLINE, Change, joined
from ferrule.syntax.lowering.context import field
from ferrule.syntax.source_map import Piece, StandIn

SEVERAL_NAMES = "several results are one record: take it apart with `const { value, found } = …;`"

_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"]
_ONE_RESULT = "a function has one result: for several, return a record"
_VALUE_AND_ERROR = (
    "a call gives its value or its error: write `const value = check …;`, or `match` on it"
)
_SCALARS = (*LITERALS, "binary_expression", "unary_expression")


def function(source: Source, node: Node) -> Form:
    keyword, above = field(node, "keyword"), node.prev_named_sibling
    if above is not None and source.text_of(above) == "#[test]":
        return _test(source, above, node)
    message = f"a function starts with `function`, not `{keyword.type}`"
    changes, is_typed = _parameters(source, field(node, "parameters"))
    result = node.child_by_field_name("result")
    help = "write `function name(a: A, b: B) -> R { … }`" if changes or result else ""
    changes.append(respell(keyword, "function"))
    if result is not None and result.type == "foreign_results":
        if len(result.named_children) != 1:
            help = f"{_ONE_RESULT}: `-> {{ value: i32, found: Bool }}`"
            return without_fix(
                keyword, message, help, changes + _several_results(source, node, result)
            )
        changes.append(replace(result, "-> ", *_type(source, result.named_children[0])))
    elif result is not None:
        changes.append(replace(result, "-> ", *_type(source, result)))
    if not is_typed:
        help = "every parameter needs a type: `function name(a: A, b: B) -> R { … }`"
        if result is None and "return_type" not in [child.type for child in node.children]:
            changes.append(insert(field(node, "parameters").end_byte, f" -> {UNKNOWN}"))
        return without_fix(keyword, message, help, changes)._replace(is_partial=True)
    return with_fix(keyword, message, "Change to `function`", changes, help)


def _test(source: Source, attribute: Node, function: Node) -> Form:
    head = f'test "{source.text_of(field(function, "name"))}" '
    change = Change(attribute.start_byte, field(function, "body").start_byte, [head])
    message = "a test is a block with a title, not a function"
    return with_fix(attribute, message, "Write as a `test`", [change], f"write `{head}{{ … }}`")


def let(source: Source, node: Node) -> Form | None:
    keyword = next(child for child in node.children if child.type == "let")
    pattern = node.child_by_field_name("pattern")
    value = field(node, "value")
    if value.type == "record_literal" and named_record(source, value):
        return None  # Without its `let`, that form would no longer be recognised.
    changes = without_value_returns(value) if value.type == "if_expression" else []
    help = "a block's value is its last expression, without `return`" if changes else ""
    name = pattern or node.child_by_field_name("name")
    if node.type == "foreign_let" and name and _is_assigned_later(source, node, name):
        message = "a variable is declared with `var`, not `let`"
        return with_fix(
            keyword, message, "Change to `var`", [*changes, respell(keyword, "var")], help
        )
    if pattern is None or pattern.type != "foreign_mutable_name":
        message = "a name that keeps its value is declared with `const`, not `let`"
        changes.append(respell(keyword, "const"))
        return with_fix(keyword, message, "Change to `const`", changes, help)
    end = pattern.children[0].end_byte
    changes.append(Change(keyword.start_byte, end, [StandIn("var", keyword.start_byte, end)]))
    message = "a variable is declared with `var`, not `let mut`"
    return with_fix(keyword, message, "Change to `var`", changes, help)._replace(end=end)


def _is_assigned_later(source: Source, statement: Node, name: Node) -> bool:
    """TypeScript's `let` is a variable. Rust's is often hidden by a `let mut` of the same name."""
    text, scope = source.text_of(name), statement.parent or statement
    if not text.isidentifier():
        return False
    again = re.compile(rf"\b(?:let|mut|var|const)\s+{text}\b").search(
        source.code, statement.end_byte, scope.end_byte
    )
    return source.is_assigned(text, statement.end_byte, again.start() if again else scope.end_byte)


def short_declaration(source: Source, statement: Node) -> Form:
    node = statement.children[0]
    operator = next(child for child in node.children if child.type == ":=")
    pieces = declared(source, node, statement.parent or statement)
    message = "a name is declared with `const` or `var`, not `:=`"
    if not is_separable(source, node):
        is_error = source.text_of(node.children_by_field_name("name")[-1]) == "err"
        help = _VALUE_AND_ERROR if is_error else SEVERAL_NAMES
        form = without_fix(operator, message, help, [replace(node, *pieces)])
        return form._replace(is_partial=True)
    keyword = str(pieces[0]).strip()
    help = f"write `{keyword} {source.text_of(field(node, 'name'))} = …;`"
    return with_fix(operator, message, f"Declare with `{keyword}`", [replace(node, *pieces)], help)


def is_separable(source: Source, node: Node) -> bool:
    """Whether `a, b := x, y` is just `a := x` and then `b := y`."""
    names, values = node.children_by_field_name("name"), node.children_by_field_name("value")
    return len(names) == len(values) and not any(
        source.text_of(name) in source.names_in(value)
        for index, name in enumerate(names)
        for value in values[index + 1 :]
    )


def declared(source: Source, node: Node, scope: Node) -> list[Piece]:
    """Rewrites a `:=`, without the last `;`. Its names last until the end of `scope`."""
    names, values = node.children_by_field_name("name"), node.children_by_field_name("value")
    lines: list[list[Piece]] = []
    if is_separable(source, node):
        for name, value in zip(names, values, strict=True):
            may_change = source.text_of(name) != "_" and source.may_change(
                source.text_of(name), node.end_byte, scope.end_byte, value.type not in _SCALARS
            )
            keyword = "var " if may_change else "const "
            lines.append([keyword, *source.of(name), " = ", *source.of(value)])
    else:
        lines += [["const _ = ", *source.of(value)] for value in values]
        lines += [["var ", *source.of(name), f" = {UNKNOWN}"] for name in names]
    return joined([*[[*line, ";"] for line in lines[:-1]], lines[-1]], NEWLINE)


def setup_of(source: Source, node: Node, scope: Node) -> tuple[list[Piece], set[str], bool]:
    """The initialiser of `node` as a statement, its names, and whether it makes a safe fix."""
    initializer = node.child_by_field_name("initializer")
    if initializer is None:
        return [], set(), True
    if initializer.type != "foreign_declaration":
        return [*source.of(initializer), ";"], set(), True
    names = {source.text_of(name) for name in initializer.children_by_field_name("name")}
    is_fixable = is_separable(source, initializer)
    return [*declared(source, initializer, scope), ";"], names, is_fixable


def multiple_return(source: Source, node: Node) -> Form:
    first, *others = node.named_children
    values = [["const _ = ", *source.of(value), "; "] for value in first.named_children + others]
    stand_in = replace(node, *joined(values, ""), f"return {UNKNOWN};")
    return without_fix(node, _ONE_RESULT, "write `return { value: a, found: b };`", [stand_in])


def payload_types(source: Source, node: Node) -> Form:
    types = node.named_children
    names = [*_ORDINALS, *[f"field_{number}" for number in range(7, len(types) + 1)]]
    fields = [
        [name if len(types) > 1 else "value", ": ", *source.of(type)]
        for name, type in zip(names, types, strict=False)
    ]
    pieces = [" { ", *joined(fields, ", "), " }"] if fields else []
    message = "a variant's fields have names, as in `Circle { radius: f64 }`"
    return with_fix(node, message, "Name the fields", [replace(node, *pieces)])


def braced_union(source: Source, node: Node) -> Form:
    braces = field(node, "variants")
    variants = statements_of(braces)
    message = "a union is written `type Name = | A | B;`"
    if not variants:
        return without_fix(braces, message, "", [replace(braces, f"= {UNKNOWN};")])
    opener, closer = braces.children[0], braces.children[-1]
    changes = [respell(opener, "="), insert(variants[-1].end_byte, ";")]
    changes += [insert(variant.start_byte, "| ") for variant in variants]
    changes += [replace(child) for child in braces.children if child.type in (",", ";")]
    changes.append(Change(len(source.text[: closer.start_byte].rstrip()), closer.end_byte, []))
    if source.comments_in(variants[-1].end_byte, closer.start_byte):
        changes[-1] = replace(closer)
    return with_fix(opener, message, "Write as a union", changes)


def _parameters(source: Source, node: Node) -> tuple[list[Change], bool]:
    """The changes, and whether every parameter has a type. In `a, b int`, both are `int`."""
    changes = []
    is_typed = True
    shared: Node | None = None
    for parameter in reversed(node.named_children):
        if parameter.type != "foreign_parameter":
            shared = None
            continue
        shared = parameter.child_by_field_name("type") or shared
        is_typed &= shared is not None
        type = _type(source, shared) if shared else [UNKNOWN]
        changes.append(Change(field(parameter, "name").end_byte, parameter.end_byte, [": ", *type]))
    return changes, is_typed


def _type(source: Source, node: Node) -> list[Piece]:
    if node.type == "foreign_slice_type":
        return ["View<", *_type(source, node.named_children[0]), ">"]
    return source.of(node)


def _several_results(source: Source, function: Node, results: Node) -> list[Change]:
    names = [child for child in results.named_children if child.type == "identifier"]
    variables = [f" var {source.text_of(name)} = {UNKNOWN};" for name in names]
    return [
        replace(results, f"-> {UNKNOWN}"),
        insert(field(function, "body").start_byte + 1, *variables),
    ]
