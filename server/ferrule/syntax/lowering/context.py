"""What lowering one item collects besides its tree."""

from typing import NamedTuple

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.source.limits import MAX_NESTING
from ferrule.syntax import ast


class Allowance(NamedTuple):
    """One name in an `@allow(…)`, and the span that it applies to."""

    name: ast.Name
    start: int
    end: int


class LimitExceeded(Exception):
    def __init__(self, offset: int, message: str) -> None:
        self.diagnostic = Diagnostic(
            "limit-exceeded", offset, offset + 1, message, help="give a part of it a name"
        )


class ForeignSyntax(Exception):
    """Lowering met a form of another language, so the item must be rewritten first."""


class Lowering:
    def __init__(self, text: str) -> None:
        self.text = text
        self.diagnostics: list[Diagnostic] = []
        self.allowances: list[Allowance] = []
        self.can_fail = False
        # How deep lowering is in nested forms, and in a chain such as `a + b + c`.
        self.nesting = 0
        self.chain = 0

    def name(self, node: Node) -> ast.Name:
        start, end = node.byte_range
        text = self.text[start:end]
        return ast.Name(start, end, "" if text == "\0" else text)

    def names(self, node: Node) -> list[ast.Name]:
        return [self.name(child) for child in node.children if child.type == "identifier"]

    def error(self, node: Node | ast.Node, message: str, fixes: tuple[Fix, ...] = ()) -> None:
        start, end = node.byte_range if isinstance(node, Node) else (node.start, node.end)
        self.diagnostics.append(Diagnostic("syntax-error", start, end, message, fixes=fixes))

    def unsupported(self, node: Node, feature: str, help: str = "") -> None:
        self.diagnostics.append(unsupported_feature(*node.byte_range, feature)._replace(help=help))

    def allow(self, attribute: Node) -> None:
        target = attribute.next_named_sibling
        while target is not None and target.type == "attribute":
            target = target.next_named_sibling
        if target is None:
            self.error(attribute, "expected a declaration or a statement after `@allow(…)`")
        else:
            self.allowances += [
                Allowance(name, *target.byte_range) for name in self.names(attribute)
            ]

    def enter(self, node: Node) -> None:
        """Counts a level of nesting that has no bracket. The caller decrements `nesting` after."""
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise too_deeply_nested(node.start_byte)


def too_deeply_nested(offset: int) -> LimitExceeded:
    return LimitExceeded(offset, f"this is nested more than {MAX_NESTING} levels deep")


def unsupported_feature(start: int, end: int, feature: str) -> Diagnostic:
    return Diagnostic(
        "unsupported-feature",
        start,
        end,
        f"ferrule-ls can't check or run {feature} yet",
        label="not checked",
    )


def field(node: Node, name: str) -> Node:
    """A field that the grammar requires."""
    child = node.child_by_field_name(name)
    assert child is not None, f"{node.type} lacks its {name}"
    return child


def path_expression(names: list[ast.Name]) -> ast.Expression:
    """A dotted name in a pattern or a type, as the expression that is spelt so."""
    path: ast.Expression = names[0]
    for name in names[1:]:
        path = ast.FieldAccess(path.start, name.end, path, name)
    return path
