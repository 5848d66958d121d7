"""Checks top-level constants, and finds those that are defined by themselves."""

from ferrule.semantic.model.mentions import Mentions
from ferrule.semantic.model.symbols import ConstantSymbol, ModuleSymbol
from ferrule.semantic.model.types import UNKNOWN
from ferrule.semantic.names.cycles import is_recursive
from ferrule.semantic.typecheck.checker import Checker, Frame
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants


def check_initializer(checker: Checker, node: ast.ConstDeclaration) -> None:
    checker.frame = Frame(node, UNKNOWN, frozenset())
    if node.type is None:
        checker.infer(node.value, None)
    else:
        checker.check(node.value, checker.resolve(node.type))


def is_recursive_constant(symbol: ConstantSymbol) -> bool:
    return is_recursive(symbol, _needed_constants)


def _needed_constants(symbol: ConstantSymbol) -> list[ConstantSymbol]:
    """A closure needs a constant's value only when it runs, but its type at once."""
    look_up, values = symbol.item.dependencies.look_up, symbol.item.module.scope.values
    has_locals = any(isinstance(n, _BINDERS) for n in descendants(symbol.declaration.value))
    free_names = Mentions(symbol.item).free_names if has_locals else None
    needed = []
    pending: list[tuple[ast.Node, bool]] = [(symbol.declaration.value, False)]
    while pending:
        node, is_in_closure = pending.pop()
        found = None
        inner = children(node)
        if isinstance(node, ast.Name) and (free_names is None or node in free_names):
            found = look_up(values, node.text)
        elif isinstance(node, ast.FieldAccess | ast.FieldInitializer):
            inner = [node.value]
            if isinstance(node, ast.FieldAccess) and isinstance(node.value, ast.Name):
                found = look_up(values, f"{node.value.text}.{node.field.text}")
                if isinstance(owner := look_up(values, node.value.text), ModuleSymbol):
                    found = look_up(owner.module.scope.values, node.field.text)
        if isinstance(found, ConstantSymbol) and not (is_in_closure and found.declaration.type):
            needed.append(found)
        pending += [(each, is_in_closure or isinstance(node, ast.Closure)) for each in inner]
    return needed


_BINDERS = (ast.Parameter, ast.BindingPattern, ast.NamePattern, ast.AsPattern, ast.For)
