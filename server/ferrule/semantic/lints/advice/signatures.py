"""Advice on errors whose cause is a declaration elsewhere: a result type, `use error`, a global."""

from ferrule.diagnostics.model import Fix
from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.analysis import Typer
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.members import maybe_payload, result_parts
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol
from ferrule.semantic.model.types import BOOL, UNIT
from ferrule.semantic.names.declarations import DEFAULT_ERROR
from ferrule.semantic.names.lookup import declared_at
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants, unparenthesized

_BRANCHES = (ast.Block, ast.If, ast.Match, ast.Arm, ast.ConditionBranch, ast.Parenthesized, ast.Ok)


def missing_result_type(mistake: Mistake) -> Advice | None:
    """A value is returned from a function that has no `->`."""
    analysis = mistake.analysis
    value = next((node for node in mistake.path if analysis.expected.get(node) is UNIT), None)
    if value is None or value.start != mistake.diagnostic.start:
        return None
    outer = mistake.path[: mistake.path.index(value)][::-1]
    holder = next((node for node in outer if not isinstance(node, _BRANCHES)), None)
    functions = [node for node in outer if isinstance(node, ast.FunctionDeclaration | ast.Closure)]
    if not functions or not (holder is functions[0] or isinstance(holder, ast.Return)):
        return None
    signature = functions[0].signature
    if signature.result is not None or not isinstance(value, ast.Expression):
        return None
    found = analysis.type_of(value)
    spelling, at = Speller(analysis, signature.start).result(found), signature.parameters_end
    fix = Fix(f"Add `-> {spelling}`", (Edit(at, at, f" -> {spelling}"),), is_preferred=True)
    diagnostic = mistake.diagnostic._replace(
        message=f"this returns `{found}`, but the function has no result type",
        help=f"add `-> {spelling or found}` after its parameters",
        fixes=(fix,) if spelling else (),
    )
    return Advice(diagnostic, f"result at {at}")


def follows_from_callee(mistake: Mistake, typed: Typer) -> Advice | None:
    """The value of a call is used, and the callee is reported for lacking `->`.

    Another file may not be among those that are checked, so one error here points to it.
    """
    if missing_result_type(mistake):
        return None  # In a recursive function, this is the very report that the others rely on.
    analysis, node = mistake.analysis, mistake.node
    parent = mistake.parent_of(node)
    values = [node.left, node.right] if isinstance(node, ast.Binary) else [node]
    if isinstance(parent, ast.FieldAccess) and parent.field is node:
        values = [parent.value]
    elif isinstance(parent, ast.Binary):  # The other operand is blamed for not being `Unit`.
        values += [parent.left, parent.right]
    for value in values:
        if isinstance(value, ast.Expression) and analysis.types.get(value) is UNIT:
            callee = _callee(mistake, _origin(mistake, value))
            if callee is None or not analysis.dependencies.ask(_lacks_result_type, callee, typed):
                continue
            if callee.item.module is analysis.item.module:
                return Advice(None)
            help = f"add `->` and the type after the parameters of `{callee.name}`"
            advice = Advice(mistake.diagnostic._replace(help=help, related=declared_at(callee)))
            message = f"`{callee.name}` returns a value, but has no result type"
            return advice.about(value, message)._replace(cause=f"result of {callee.name}")
    return None


def _lacks_result_type(function: FunctionSymbol, typed: Typer) -> bool:
    if function.declaration.signature.result is not None:
        return False
    bodies_read.add(function.item.parsed)
    analysis = typed(function.item)
    mistakes = [Mistake(analysis, d) for d in analysis.diagnostics if d.code == "type-mismatch"]
    return any(
        missing_result_type(each) and not any(isinstance(n, ast.Closure) for n in each.path)
        for each in mistakes
    )


def result_of_unit(mistake: Mistake) -> Advice | None:
    """The value of a call is used, and the callee has no `->`."""
    call = mistake.node
    callee = _callee(mistake, call)
    if callee is None or callee.declaration.signature.result:
        return None
    is_condition = mistake.diagnostic.code == "non-bool-condition"
    wanted = BOOL if is_condition else mistake.analysis.expected.get(call)
    if wanted is None or mistake.analysis.types.get(call) is not UNIT:
        return None
    if UNIT in (maybe_payload(wanted), (result_parts(wanted) or (None,))[0]):
        return None  # It only needs wrapping.
    help = f"`{callee.name}` has no result type: give it `-> {wanted}`"
    return Advice(mistake.diagnostic._replace(help=help, related=declared_at(callee)))


def miscounted_parameters(mistake: Mistake) -> Advice | None:
    """The callee, in this file, is reported for a default value or for `...rest`."""
    callee = _callee(mistake, mistake.node)
    forms = callee.item.parsed.foreign if callee else None
    if callee is None or forms is None or callee.item.module is not mistake.analysis.item.module:
        return None
    signature = callee.declaration.signature
    is_rough = any(signature.start < start < signature.parameters_end for start, _ in forms.covered)
    return Advice(None) if is_rough else None


def named_argument(mistake: Mistake) -> Advice | None:
    call = mistake.parent_of(mistake.node)
    if isinstance(mistake.node, ast.Assignment) and isinstance(call, ast.Call):
        return mistake.helped("leave the name out: arguments go by position")
    return None


def cannot_fail(mistake: Mistake) -> Advice | None:
    """A call is treated as a `Result`, which under `use error` it is only while its body fails."""
    subject = _treated_as_result(mistake)
    callee = _callee(mistake, subject) if subject else None
    if subject is None or callee is None or result_parts(mistake.analysis.type_of(subject)):
        return None
    if mistake.names.look_up(callee.item.module.scope.types, DEFAULT_ERROR) is None:
        return None
    name, found = callee.name, mistake.analysis.type_of(subject)
    diagnostic = mistake.diagnostic._replace(
        message=f"`{name}` can't fail, so it gives `{found}` and no `Result`",
        help="`use error` applies only to a body that holds `ok`, `err`, `check` or `ensure`:"
        f" use the value directly, or give `{name}` an `error` clause",
        related=declared_at(callee, f"the body of `{callee.name}` has none of them"),
        fixes=(),
    )
    return Advice(diagnostic, f"call at {subject.start}")


def assigned_global(mistake: Mistake) -> Advice | None:
    """A global variable is reported where it is declared, and read as a constant."""
    root = next((node for node in descendants(mistake.node) if isinstance(node, ast.Name)), None)
    symbol = mistake.analysis.definitions.get(root) if root else None
    forms = symbol.item.parsed.foreign if isinstance(symbol, ConstantSymbol) else None
    is_product = isinstance(mistake.node, ast.Binary)  # C's `char *name`, whose names are unknown.
    is_reported = is_product and root is not None and symbol is None
    return Advice(None) if is_reported or (forms and forms.has_global) else None


def _treated_as_result(mistake: Mistake) -> ast.Expression | None:
    """The value that the mistake checks, maps, or matches against `ok` or `err`."""
    node = mistake.node
    for parent in reversed(mistake.path):
        if isinstance(parent, ast.Check | ast.MapError) and parent.value is node:
            return _origin(mistake, parent.value)
        if isinstance(parent, ast.FieldAccess) and parent.field is node:
            is_of_result = parent.field.text in ("value", "tag", "error_code", "value_or", "expect")
            return _origin(mistake, parent.value) if is_of_result else None
        if isinstance(parent, ast.Match | ast.MatchBranch | ast.Binding):
            inner = mistake.path[mistake.path.index(parent) :]
            pattern = next((each for each in inner if isinstance(each, ast.Pattern)), None)
            if isinstance(pattern, ast.ConstructorPattern) and [n.text for n in pattern.path] in (
                ["ok"],
                ["err"],
            ):
                return _origin(
                    mistake, parent.value if isinstance(parent, ast.Binding) else parent.subject
                )
            break
    is_wanted = result_parts(mistake.analysis.expected.get(node))
    return node if is_wanted and isinstance(node, ast.Call) else None


def _origin(mistake: Mistake, value: ast.Expression) -> ast.Expression:
    """The value itself, or the initialiser of the local that it names."""
    value = unparenthesized(value)
    local = mistake.analysis.definitions.get(value) if isinstance(value, ast.Name) else None
    for node in descendants(mistake.path[0]) if local else ():
        if isinstance(node, ast.Binding) and local and node.pattern.start == local.start:
            return unparenthesized(node.value)
    return value


def _callee(mistake: Mistake, call: ast.Node) -> FunctionSymbol | None:
    symbol = mistake.analysis.symbol_of(call.callee) if isinstance(call, ast.Call) else None
    is_own = isinstance(symbol, FunctionSymbol) and not symbol.item.module.standard_name
    return symbol if is_own and isinstance(symbol, FunctionSymbol) else None
