"""Scalar replacement: a local record that is only ever used field by field needs no list.

    ball = [0, 1];  ball[0] = ball[0] + ball[1]

becomes the following, where each field is a local, which Python reads and writes much faster:

    ball.0, ball.1 = 0, 1;  ball.0 = ball.0 + ball.1
"""

import ast
from collections import defaultdict

from ferrule.runtime.lowering import python_ast as py


def split_records(definition: py.Statement) -> None:
    assert isinstance(definition, ast.FunctionDef)
    whole = {parameter.arg for parameter in definition.args.args}
    built: defaultdict[str, list[tuple[ast.Assign, ast.List]]] = defaultdict(list)
    fields: defaultdict[str, list[tuple[ast.AST, ast.Subscript, int]]] = defaultdict(list)
    pending: list[tuple[ast.AST, ast.AST]] = [(definition, each) for each in definition.body]
    while pending:
        parent, node = pending.pop()
        if isinstance(node, ast.Name):
            whole.add(node.id)
        elif isinstance(node, ast.FunctionDef):
            pending += [(node.args, default) for default in node.args.defaults]
        elif isinstance(node, ast.Subscript) and (field := _field_of(node)):
            fields[field[0]].append((parent, node, field[1]))
        elif isinstance(node, ast.Assign) and isinstance(node.value, ast.List):
            name = py.identifier_of(node.targets[0])
            built[name or ""].append((node, node.value))
            pending += [(node, part) for part in [node.value, *([] if name else node.targets)]]
        else:
            pending += [(node, part) for part in ast.iter_child_nodes(node)]
    for name in (built.keys() & fields.keys()) - whole:
        length = min(len(display.elts) for _, display in built[name])
        if all(0 <= position < length for _, _, position in fields[name]):
            for parent, node, position in fields[name]:
                _replace(parent, node, ast.Name(f"{name}.{position}", node.ctx))
            for assignment, display in built[name]:
                names: list[py.Expression] = [
                    ast.Name(f"{name}.{at}", ast.Store()) for at in range(len(display.elts))
                ]
                assignment.targets = [ast.Tuple(names, ast.Store())]


def _field_of(node: ast.Subscript) -> tuple[str, int] | None:
    name, index = py.identifier_of(node.value), node.slice
    if name and isinstance(index, ast.Constant) and isinstance(index.value, int):
        return name, index.value
    return None


def _replace(parent: ast.AST, old: ast.AST, new: ast.AST) -> None:
    for field, value in ast.iter_fields(parent):
        if isinstance(value, list):
            value[:] = [new if each is old else each for each in value]
        elif value is old:
            setattr(parent, field, new)
