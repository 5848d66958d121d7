"""Questions about a tree-sitter tree that holds foreign forms. No types are known yet."""

from collections.abc import Iterator

from tree_sitter import Node

from ferrule.language import precedence
from ferrule.syntax.lowering.context import field

CLOSURES = ("function_expression", "foreign_closure")
LOOPS = ("while_expression", "for_expression", "foreign_loop", "foreign_for", "foreign_range_for")
LITERALS = ("integer", "float", "string", "bytes", "character", "boolean", "null")
DECLARATIONS = ("const_statement", "var_statement", "foreign_let", "foreign_declaration_statement")
JUMPS = ("return_expression", "break_expression", "continue_expression", "foreign_multiple_return")

_BINARY = ("binary_expression", "foreign_strict_equality")
_POSTFIX = ("call_expression", "field_expression", "index_expression", "foreign_path")
_CLOSED = (*LITERALS, *_POSTFIX, "identifier", "parenthesized_expression", "array_literal")
_PURE = (*LITERALS, *_BINARY, "escape", "identifier", "unary_expression", "range_expression")
_PURE_ACCESS = ("parenthesized_expression", "field_expression", "index_expression", "foreign_path")


def walk(root: Node, skipping: tuple[str, ...] = ()) -> Iterator[Node]:
    """`root` and the named nodes in it, parents first, but none inside a node of `skipping`."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        if node.type not in skipping:
            pending += reversed(node.named_children)


def precedence_of(node: Node) -> int:
    if node.type in _BINARY:
        # JavaScript's `===` and `!==` bind like `==` and `!=`.
        return precedence.BINARY[field(node, "operator").type[:2]]
    if node.type in _CLOSED:
        return precedence.POSTFIX
    is_prefix = node.type in ("unary_expression", "check_expression")
    return precedence.PREFIX if is_prefix else precedence.LOOSEST


def exposes_record(expression: Node) -> bool:
    """Whether it holds a record literal that no bracket encloses."""
    enclosing = ("parenthesized_expression", "arguments", "array_literal", "block", "match_arms")
    return any(node.type == "record_literal" for node in walk(expression, enclosing))


def is_head(node: Node) -> bool:
    """Whether `node` stands, in no bracket, between a keyword such as `if` and its body."""
    while parent := node.parent:
        if parent.type not in (*_BINARY, *_POSTFIX, "unary_expression", "range_expression"):
            heads = ("condition", "subject", "iterable")
            is_guard = parent.type in ("guard", "foreign_guard")
            return not is_guard and node in [parent.child_by_field_name(each) for each in heads]
        node = parent
    return False


def is_pure(expression: Node) -> bool:
    """Whether evaluating it twice in a row is as good as once."""
    return all(node.type in _PURE or node.type in _PURE_ACCESS for node in walk(expression))


def root_name(place: Node) -> Node | None:
    """The `a` of `a.b[c]`."""
    while place.type in ("field_expression", "index_expression", "parenthesized_expression"):
        place = place.named_children[0]
    return place if place.type == "identifier" else None


def statements_of(block: Node) -> list[Node]:
    return [child for child in block.named_children if child.type != "empty_statement"]


def unwrapped(statement: Node) -> Node:
    """The expression of an expression statement."""
    return statement.children[0] if statement.type == "expression_statement" else statement


def lacks_semicolon(statement: Node) -> bool:
    """Whether it is a block's last expression, which another statement can't follow."""
    kind = statement.type
    return not (kind.endswith("_statement") or kind in (*DECLARATIONS, "foreign_multiple_return"))


def escaping_jumps(statements: list[Node], kind: str) -> list[Node]:
    """The `break`s or `continue`s in `statements` that jump out of them."""
    found = []
    pending = statements[::-1]
    while pending:
        node = pending.pop()
        if node.type == f"{kind}_expression":
            found.append(node)
        elif node.type in LOOPS or (node.type == "foreign_switch" and kind == "break"):
            before = [node.child_by_field_name(each) for each in ("subject", "iterable")]
            pending += filter(None, [*before, node.child_by_field_name("initializer")])
        elif node.type not in CLOSURES:
            pending += reversed(node.named_children)
    return found


def bound_names(body: Node) -> list[Node]:
    """The names that are declared anywhere in `body`, and perhaps a few more."""
    names = []
    for node in walk(body):
        if node.type.endswith("_pattern") or node.type.startswith("lambda"):
            names += node.named_children
        elif node.type not in ("field_initializer", "record_literal", "named_type"):
            names += node.children_by_field_name("name") + node.children_by_field_name("pattern")
    return [name for name in names if name.type == "identifier"]


def diverges(statement: Node | None) -> bool:
    """Whether control never gets past `statement`, assuming that `panic` is the built-in."""
    pending = [statement]
    while pending:
        last = pending.pop()
        if last is None:
            return False
        node = unwrapped(last)
        if node.type == "block":
            pending.append(next(reversed(statements_of(node)), None))
        elif node.type == "if_expression":
            pending.append(node.child_by_field_name("alternative"))
            pending.append(node.child_by_field_name("consequence") or field(node, "case"))
        elif arms := node.child_by_field_name("arms"):
            if node.type == "foreign_switch" and escaping_jumps([arms], "break"):
                return False
            pending += [arm.child_by_field_name("value") for arm in arms.named_children] or [None]
        elif cases := node.child_by_field_name("cases"):
            pending += _ends_of_cases(cases)
        elif not (node.type in JUMPS or _is_panic(node) or _is_endless(node)):
            return False
    return True


def _ends_of_cases(cases: Node) -> list[Node | None]:
    """The last statement on each way through a `switch`; None for a way that just leaves it."""
    parts = statements_of(cases)
    labels = [index for index, part in enumerate(parts) if part.type == "foreign_case"]
    has_default = any(parts[index].children[0].type == "default" for index in labels)
    if not has_default or escaping_jumps(parts, "break"):
        return [None]
    ends = [parts[index - 1] for index in labels[1:]]
    return [*[end for end in ends if unwrapped(end).text != b"fallthrough"], parts[-1]]


def _is_panic(node: Node) -> bool:
    return node.type == "call_expression" and node.children[0].text == b"panic"


def _is_endless(node: Node) -> bool:
    if node.type not in ("while_expression", "foreign_loop", "foreign_for"):
        return False
    condition, body = node.child_by_field_name("condition"), node.child_by_field_name("body")
    is_always = condition is None or condition.text == b"true"
    return body is not None and is_always and not escaping_jumps([body], "break")
