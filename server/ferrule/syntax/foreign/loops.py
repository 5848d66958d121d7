"""`loop`, and the four forms of `for`."""

from tree_sitter import Node

from ferrule.language import precedence
from ferrule.source.text import indentation_at
from ferrule.syntax.foreign.declarations import SEVERAL_NAMES, setup_of
from ferrule.syntax.foreign.forms import UNKNOWN, Form, TypeFacts, with_fix, without_fix
from ferrule.syntax.foreign.item_source import Source, insert, replace, respell, standing_for
from ferrule.syntax.foreign.operators import loop_step
from ferrule.syntax.foreign.queries import (
    CLOSURES,
    bound_names,
    diverges,
    escaping_jumps,
    is_pure,
    lacks_semicolon,
    statements_of,
    walk,
)
from ferrule.syntax.foreign.record_forms import record_headed
from ferrule.syntax.foreign.writer import NEWLINE, Change, joined
from ferrule.syntax.lowering.context import field
from ferrule.syntax.source_map import Copy, Piece


def endless(source: Source, node: Node) -> Form:
    keyword = node.children[0]
    message = "a loop without a condition is written `while true { … }`"
    change = replace(keyword, standing_for(keyword, "while"), " true")
    return with_fix(keyword, message, "Change to `while true`", [change])


def general_for(source: Source, node: Node) -> Form:
    keyword = node.children[0]
    if node.child_count == 2:
        return endless(source, node)
    if node.child_count > 3:
        return _three_part(source, node)
    message = "a loop on a condition is written `while condition { … }`"
    plain = with_fix(keyword, message, "Change to `while`", [respell(keyword, "while")])
    return record_headed(source, keyword, field(node, "condition"), field(node, "body")) or plain


def range_for(source: Source, node: Node) -> Form:
    """Go's `for i, x := range xs`, where the first name is the index and the second the element."""
    keyword, iterable, body = node.children[0], field(node, "iterable"), field(node, "body")
    names = [None if n.text == b"_" else n for n in node.children_by_field_name("name")]
    index, element, *excess = [*names, None, None][: max(len(names), 2)]

    def bind(name: Node | None, value: str) -> list[Piece]:
        if name is None:
            return []
        may_change = source.may_change(source.text_of(name), *body.byte_range)
        return ["var " if may_change else "const ", *source.of(name), f" = {value};"]

    def looping(name: Node | None, over: list[Piece], first: list[list[Piece]]) -> list[Piece]:
        variable = source.of(name) if name else ["_"]
        if name and source.may_change(source.text_of(name), *body.byte_range):
            first = [*first, bind(name, source.text_of(name))]
        head = [*source.of(keyword), " ", *variable, " in ", *over]
        return [*head, " ", *_body(source, body, first)]

    def rewrite(answer: TypeFacts) -> list[Change]:
        items = source.head(iterable)
        if answer.sort == "integer" and len(names) < 2:
            return [
                replace(
                    node, *looping(index, ["0..", *source.head(iterable, precedence.LOOSEST)], [])
                )
            ]
        if answer.sort not in ("sequence", "iterable"):
            return []
        if index is None:
            return [replace(node, *looping(element, items, []))]
        if answer.sort == "iterable":
            count = source.fresh_name("position")
            first: list[list[Piece]] = [bind(index, count), [f"{count} = {count} + 1;"]]
            setup: list[Piece] = [f"var {count}: usize = 0;"]
            return [source.after_setup(node, [setup], set(), looping(element, items, first))]
        if element is None:
            indices = ["0..", *source.head(iterable, precedence.PREFIX), ".len"]
            return [replace(node, *looping(index, indices, []))]
        entry = source.fresh_name("entry")
        first = [bind(index, f"{entry}.index"), bind(element, f"{entry}.value")]
        head = [*source.of(keyword), f" {entry} in enumerate(", *source.of(iterable), ") "]
        return [replace(node, *head, *_body(source, body, first))]

    if len(names) == 2:
        checked = looping(element, source.head(iterable), [bind(index, "usize(0)")])
    else:
        first = [bind(name, UNKNOWN) for name in names]
        loop = looping(None, [UNKNOWN], first)
        checked = ["{ const _ = ", *source.of(iterable), "; ", *loop, " }"]
    word = next(child for child in node.children if child.type == "range")
    message = "Ferrule has no `range`: `for item in items` walks the elements"
    help = "for their positions too, write `for entry in enumerate(items)`"
    form = without_fix(word, message, help, [replace(node, *checked)])
    return form._replace(
        title="Rewrite with `in`",
        rewrite=None if excess else rewrite,
        depends_on=iterable,
        builtins=("usize",) * bool(index) + ("enumerate",) * bool(index and element),
    )


def _three_part(source: Source, node: Node) -> Form:
    keyword, body = node.children[0], field(node, "body")
    message = "`for` walks a range or a collection: it has no form with three parts"
    help = "write `for i in 0..n { … }`, or a `while` that steps before each `continue` too"
    if counting := _counting(source, node):
        return with_fix(keyword, message, "Rewrite with a range", [replace(node, *counting)], help)
    setup, names, is_fixable = setup_of(source, node, node)
    condition, last = node.child_by_field_name("condition"), node.child_by_field_name("step")
    head: list[Piece] = [standing_for(keyword, "while"), " "]
    head += source.head(condition) if condition else ["true"]
    step = loop_step(source, last) if last else []
    # The checked text keeps the parts in source order, so that an editor finds each in its place.
    in_place = [f"if {UNKNOWN} {{ ", *step, " continue; }"] if step else []
    checked = source.after_setup(
        node, [setup], names, [*head, " ", *_body(source, body, [in_place])]
    )
    if not is_fixable:
        return without_fix(keyword, message, SEVERAL_NAMES, [checked])
    if last is None or _can_step_in(source, body, last):
        loop: list[Piece] = [
            *head,
            " ",
            *source.of(body, _stepping(source, body, step) if step else []),
        ]
        change = source.after_setup(node, [setup], names, loop)
    else:
        flag = source.fresh_name("has_started")
        first: list[list[Piece]] = [[f"if {flag} {{ ", *step, " }"], [f"{flag} = true;"]]
        if condition:
            first.append(["if !", *source.head(condition, precedence.PREFIX), " { break; }"])
        loop = ["while true ", *_body(source, body, first)]
        change = source.after_setup(node, [setup, [f"var {flag} = false;"]], names, loop)
    form = with_fix(keyword, message, "Rewrite as `while`", [change], help)
    return form._replace(stand_in=[checked], builtins=("panic",))


def _counting(source: Source, node: Node) -> list[Piece]:
    """`for i in low..high`, if the loop counts up by one to an end that stays as it is."""
    start, condition, step = map(node.child_by_field_name, ("initializer", "condition", "step"))
    if not (start and condition and step and start.type == "foreign_declaration"):
        return []
    if start.child_count != 3 or condition.type != "binary_expression":
        return []
    (name, _, low), (left, comparison, high) = start.children, condition.children
    counter, body = source.text_of(name), field(node, "body")
    by_one = (f"{counter}++", f"{counter}+=1", f"{counter}={counter}+1")
    if "".join(source.text_of(step).split()) not in by_one or source.text_of(left) != counter:
        return []
    bounds = source.names_in(high)
    if comparison.type not in ("<", "<=") or counter in bounds or not is_pure(high):
        return []
    # An element may change through a view, and a variable through any closure.
    if any(each.type == "index_expression" for each in walk(high)):
        return []
    numbers = [source.code[slice(*end.byte_range)] for end in (low, high)]
    if not any(number.isdigit() or number.endswith(".len") for number in numbers):
        return []  # They may be floats.
    for place in (body, *source.closures):
        if any(source.may_change(each, *place.byte_range) for each in (counter, *bounds)):
            return []
    # A closure would see a counter of its own, not the one that goes on changing.
    if any(counter in source.names_in(n) for n in walk(body, CLOSURES) if n.type in CLOSURES):
        return []
    operator = ".." if comparison.type == "<" else "..="
    first, last = [source.head(end, precedence.LOOSEST) for end in (low, high)]
    head = [*source.of(node.children[0]), " ", *source.of(name), " in ", *first, operator, *last]
    return [*head, " ", *source.of(body)]


def _can_step_in(source: Source, body: Node, step: Node) -> bool:
    """Whether the step can move into the body, which must not shadow its names or use `defer`."""
    hidden = {source.text_of(name) for name in bound_names(body)}
    has_defer = any(node.type == "defer_statement" for node in walk(body, CLOSURES))
    return not has_defer and not hidden & source.names_in(step)


def _stepping(source: Source, body: Node, step: list[Piece]) -> list[Change]:
    """Puts the step before each `continue`, and at the body's end."""
    changes = []
    for jump in escaping_jumps([body], "continue"):
        at = jump.start_byte
        if (jump.parent or jump).type in ("expression_statement", "block", "foreign_cases"):
            changes.append(insert(at, *step, NEWLINE if source.starts_line(at) else " "))
        else:
            changes.append(replace(jump, "{ ", *step, " continue; }"))
    if diverges(body):
        return changes
    changes += [insert(n.end_byte, ";") for n in statements_of(body)[-1:] if lacks_semicolon(n)]
    closer = body.end_byte - 1
    if source.starts_line(closer):
        return [*changes, insert(closer, source.indent, *step, NEWLINE)]
    return [*changes, insert(closer, "" if source.code[closer - 1] == " " else " ", *step, " ")]


def _body(source: Source, body: Node, first: list[list[Piece]]) -> list[Piece]:
    """The body, opening with the statements `first`."""
    if not any(first):
        return source.of(body)
    start, end = body.byte_range
    margin = indentation_at(source.text, start)
    if "\n" in source.code[start:end]:
        added = source.nested(joined(first, NEWLINE))
    else:
        added = [" ", *joined(first, " ")]
    return [Copy(start, start + 1), *added, *source.copy(start + 1, end, margin=margin)]
