"""Blocks, branches, loops and jumps."""

from contextlib import suppress
from dataclasses import replace

from ferrule.syntax import ast
from tests.differential.reference.functions import Returned
from tests.differential.reference.patterns import Subject, matches
from tests.differential.reference.values import UNIT, Cell, Trap, Unsound, items_of, listed, written


class _Break(Exception):
    pass


class _Continue(Exception):
    pass


def _block(frame, node):
    deferred = []
    try:
        for statement in node.statements:
            frame.run.exercised.add(type(statement).__name__)
            if isinstance(statement, ast.Defer):
                deferred.append(statement.value)
            elif isinstance(statement, ast.Binding):
                _bind(frame, statement)
            else:
                frame.evaluate(statement.value)
        value = frame.evaluate(node.value, frame.type_of(node)) if node.value else UNIT
    except (Trap, Returned, _Break, _Continue):
        _run_deferred(frame, deferred)
        raise
    _run_deferred(frame, deferred)
    return value


def _run_deferred(frame, deferred):
    trap = None
    for expression in reversed(deferred):
        try:
            frame.evaluate(expression)
        except Trap as later:
            trap = later
    if trap:
        raise trap


def _bind(frame, node):
    value = frame.evaluate(node.value, frame.type_of(node.type) if node.type else None)
    if not _enters(frame, node.pattern, None, Subject(value)):
        if node.otherwise:
            frame.evaluate(node.otherwise)
        raise Unsound("no match falls through", f"`{written(value)}` gets past a `const`")


def _enters(frame, pattern, guard, subject):
    taken = []
    is_entered = matches(frame, pattern, subject, taken)
    if is_entered and guard:
        is_entered = frame.evaluate(guard)
        frame.note("guard held" if is_entered else "guard failed", guard.start)
    frame.note("arm ran" if is_entered else "arm was passed", pattern.start)
    for alternative in taken if is_entered else []:
        frame.note("alternative matched", alternative.start)
    return is_entered


def _match(frame, node):
    subject = Subject(frame.evaluate(node.subject))
    for arm in node.arms:
        if _enters(frame, arm.pattern, arm.guard, subject):
            return frame.evaluate(arm.body)
    raise Unsound("no match falls through", f"no arm takes `{written(subject.value)}`")


def _body_if_taken(frame, branch):
    if isinstance(branch, ast.ConditionBranch):
        if not frame.evaluate(branch.condition):
            return None
        frame.note("condition held", branch.condition.start)
        return branch.body
    arm, subject = branch.arm, Subject(frame.evaluate(branch.subject))
    return arm.body if _enters(frame, arm.pattern, arm.guard, subject) else None


def _if(frame, node):
    for branch in node.branches:
        if body := _body_if_taken(frame, branch):
            frame.note("branch ran", branch.start)
            return frame.evaluate(body)
    if not node.otherwise:
        return UNIT
    frame.note("branch ran", node.else_start)
    return frame.evaluate(node.otherwise)


def _while(frame, node):
    with suppress(_Break):
        while body := _body_if_taken(frame, node.branch):
            with suppress(_Continue):
                frame.evaluate(body)


def _for(frame, node):
    items = items_of(frame.evaluate(node.iterable))
    with suppress(_Break):
        for item in items:
            frame.declare(node.name, item)
            with suppress(_Continue):
                frame.evaluate(node.body)


def _return(frame, node):
    raise Returned(frame.evaluate(node.value, frame.result) if node.value else UNIT)


def _jump(frame, node):
    raise _Break if isinstance(node, ast.Break) else _Continue


def _check(frame, node):
    result = frame.evaluate(node.value)
    if result.tag == "ok":
        return result.fields["value"]
    if node.context:
        context = listed({each.name.text: frame.evaluate(each.value) for each in node.context})
        result = replace(result, contexts=(*result.contexts, context))
    raise Returned(result)


def _map_error(frame, node):
    result, mapper = frame.evaluate(node.value), node.mapper
    is_propagating = node in frame.analysis.propagating
    if result.tag == "ok":
        return result.fields["value"] if is_propagating else result
    if isinstance(mapper, ast.Lambda):
        frame.declare(mapper.parameter, result.fields["error"])
        error = frame.evaluate(mapper.body)
    else:
        error = frame.evaluate(mapper)(Cell(result.fields["error"]))
    result = replace(result, fields={"error": error})
    if is_propagating:
        raise Returned(result)
    return result


def _ensure(frame, node):
    if not frame.evaluate(node.condition):
        raise Returned(frame.evaluate(node.otherwise))


RULES = {
    ast.Block: _block,
    ast.Match: _match,
    ast.If: _if,
    ast.While: _while,
    ast.For: _for,
    ast.Return: _return,
    ast.Break: _jump,
    ast.Continue: _jump,
    ast.Check: _check,
    ast.Ensure: _ensure,
    ast.MapError: _map_error,
}
