"""Declare an error

Adds the error to the function's clause, and imports it if need be. The callers follow, in every
file: a call that could not fail before gets `check`, a caller that passes errors on declares the
new one too, and a `match` that names each error gets an arm for it.

    error Empty {}
    error TooLong {}

    function size(text: String) -> i64 error Empty {
      ensure text != "" else err Empty {};
      ensure text.len < 80 else $0err TooLong {};
      return text.len;
    }

    function total(first: String, second: String) -> i64 error Empty {
      return check size(first) + check size(second);
    }

"Declare the error `TooLong`" gives:

    error Empty {}
    error TooLong {}

    function size(text: String) -> i64 error (Empty | TooLong) {
      ensure text != "" else err Empty {};
      ensure text.len < 80 else err TooLong {};
      return text.len;
    }

    function total(first: String, second: String) -> i64 error (Empty | TooLong) {
      return check size(first) + check size(second);
    }
"""

from collections.abc import Iterator

from ferrule.diagnostics.wording import listing
from ferrule.ide.actions.action import Action, Context, Problem
from ferrule.ide.actions.cascading_fixes import Step, cascading_fix, step_in
from ferrule.ide.actions.quick_fixes import add_check
from ferrule.ide.import_edits import ImportingSpeller
from ferrule.project.document import analyse
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.symbols import Symbol
from ferrule.semantic.model.types import HOLDS_UNKNOWN, Type
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.walk import path_to

CODES = ("undeclared-error",)

_Function = ast.FunctionDeclaration | ast.Closure


def offer(problem: Problem) -> Iterator[Action]:
    function = _function_at(problem)
    if function and (names := _undeclared(problem, function, _speller(problem))):
        title = f"Declare the error{'s' * (len(names) > 1)} {listing(names)}"
        yield cascading_fix(problem, title, mend)


def mend(problem: Problem) -> Step:
    """Declares an error, or deals with what follows from that in a caller."""
    code = problem.diagnostic.code
    if code in CODES:
        return _declaration(problem)
    if code == "non-exhaustive-match":
        return [e for fix in problem.diagnostic.fixes[:1] for e in step_in(problem, fix.edits)]
    return step_in(problem, add_check.edits_for(problem))


def _speller(problem: Problem) -> ImportingSpeller:
    return ImportingSpeller(problem.document, problem.analysis, problem.offset)


def _function_at(problem: Problem) -> _Function | None:
    return next((node for node in reversed(problem.path) if isinstance(node, _Function)), None)


def _declared(problem: Problem, function: _Function) -> Type | None:
    parts = result_parts(problem.analysis.signatures[function].type.result)
    return parts[1] if parts else None


def _undeclared(problem: Problem, function: _Function, speller: ImportingSpeller) -> list[str]:
    """The errors to add. A domain stands for its errors if all are new, or one can't be named."""
    node, declared = problem.expression, _declared(problem, function)
    error = problem.analysis.expected.get(node) if node else None
    if error is None or error.contents & HOLDS_UNKNOWN:
        return []
    if not isinstance(error, ErrorSet):
        return [text] if declared is None and (text := speller.type(error)) else []
    known = declared.variants if isinstance(declared, ErrorSet) else ()
    missing = [variant for variant in error.variants if variant not in known]
    whole = speller.type_name(error.symbol) if error.symbol else ""
    if whole and len(missing) == len(error.variants):
        return [whole]
    names = [speller.error(variant) for variant in missing]
    return names if all(names) else [whole] * bool(whole)


def _declaration(problem: Problem) -> Step:
    function, speller = _function_at(problem), _speller(problem)
    if function is None or not (names := _undeclared(problem, function, speller)):
        return []
    signature, declared = function.signature, _declared(problem, function)
    clause, result = signature.error, signature.result
    if clause is None and isinstance(result, ast.NamedType) and declared and result.arguments[1:]:
        clause = result.arguments[1]
    step = [(problem.document, edit) for edit in speller.imports(names)]
    if clause is not None:
        return step + step_in(problem, _widened(clause, names))
    names = [_default_error(problem), *names] if declared else names
    at = result.end if result else signature.parameters_end
    written = names[0] if len(names) == 1 else f"({' | '.join(names)})"
    step += step_in(problem, [Edit(at, at, f" error {written}")])
    if declared is None and isinstance(function, ast.FunctionDeclaration):
        step += _checks_of_calls(problem, problem.analysis.definitions.get(function.name))
    return step


def _widened(clause: ast.TypeExpression, names: list[str]) -> list[Edit]:
    added = "".join(f" | {name}" for name in names)
    if isinstance(clause, ast.ErrorUnion):
        return [Edit(clause.members[-1].end, clause.members[-1].end, added)]
    return [Edit(clause.start, clause.start, "("), Edit(clause.end, clause.end, f"{added})")]


def _default_error(problem: Problem) -> str:
    """The file's `use error` type. A function that gains its own clause must repeat it."""
    for item in problem.document.module.items:
        for declaration in item.parsed.declarations:
            if isinstance(declaration, ast.UseErrorDeclaration):
                return item.parsed.source_of(declaration.type).strip("()")
    return ""


def _checks_of_calls(problem: Problem, function: Symbol | None) -> Step:
    """Adds `check` to each call. Errors would not reveal them all: `format` takes a `Result`."""
    step: Step = []
    for document in problem.workspace.with_importers([problem.document]) if function else ():
        for analysis in map(analyse, document.module.items):
            for name in [n for n, symbol in analysis.definitions.items() if symbol is function]:
                context = Context(problem.workspace, document, analysis, name.start)
                call = context.innermost(ast.Call)
                if call and call.callee.end == name.end and not _expects_result(context, call):
                    step += step_in(context, add_check.insert_check(context, call))
    return step


def _expects_result(context: Context, call: ast.Call) -> bool:
    """Whether the code around the call already treats its value as a `Result`."""
    sites = [site for site in context.analysis.match_sites if site.subject is call]
    heads = [path_to(pattern, pattern.start)[-1] for site in sites for pattern in site.patterns]
    return (
        isinstance(context.parent_of(call), ast.Check | ast.MapError)
        or result_parts(context.analysis.expected.get(call)) is not None
        or any(isinstance(head, ast.Name) and head.text in ("ok", "err") for head in heads)
    )
