"""Add a capability

Gives the function the `cap` parameter that its effect needs, and passes it from each caller, in
every file. A caller that has none takes one too, as far up as `main`. It isn't offered where a test
calls the function, or where the function is used as a value. This mends a `strict` lint.

    function greet(name: String) effects [$0io] {
      println(name);
    }

    function main() effects [io] {
      greet("Ada");
    }

"Add the parameter `cap io: Io`" gives:

    function greet(name: String, cap io: Io) effects [io] {
      println(name);
    }

    function main() effects [io] with cap io: Io {
      greet("Ada", io);
    }
"""

from collections.abc import Iterator, Sequence

from ferrule.diagnostics.wording import listing
from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.cascading_fixes import Step, cascading_fix, step_in
from ferrule.ide.references import references
from ferrule.project.document import analyse
from ferrule.semantic.model.members import capability_effect
from ferrule.semantic.model.symbols import FunctionSymbol, Item
from ferrule.semantic.ownership.capabilities import (
    capability_for,
    is_main,
    lacking_in,
    parameter_for,
)
from ferrule.source.edits import Edit
from ferrule.source.text import indentation_at, line_end, line_start
from ferrule.syntax import ast

CODES = ("missing-capability",)


def offer(problem: Problem) -> Iterator[Action]:
    wanted = _lacking(problem) if problem.analysis.parsed.foreign is None else []
    if wanted and _can_be_passed(problem, wanted):
        noun = "parameter" if len(wanted) == 1 else "parameters"
        yield cascading_fix(problem, f"Add the {noun} {listing(map(parameter_for, wanted))}", _mend)


def _lacking(problem: Problem) -> list[str]:
    function = problem.innermost(ast.FunctionDeclaration)
    lacking = lacking_in(problem.analysis, function) if function else []
    return [capability_for(effect.text) for effect in lacking]


def _can_be_passed(problem: Problem, wanted: list[str]) -> bool:
    """Whether each function that would gain a parameter is only called, and by functions."""
    pending = [problem.analysis.item]
    for item in pending:
        analysis, function = analyse(item), _function_of(item)
        symbol = analysis.definitions.get(function.name) if function else None
        if function is None or not isinstance(symbol, FunctionSymbol):
            return False
        header = function.signature
        if is_main(function) or header.capabilities:
            continue
        held = [str(analysis.type_of(each.type)) for each in header.parameters]
        if set(wanted) <= set(held):
            continue
        for user, occurrence in references(problem.workspace, symbol):
            if occurrence.role == "use":
                return False
            if occurrence.role == "call" and user not in pending:
                pending.append(user)
    return True


def _function_of(item: Item) -> ast.FunctionDeclaration | None:
    found = [each for each in item.parsed.declarations if isinstance(each, ast.FunctionDeclaration)]
    return found[0] if found else None


def _mend(problem: Problem) -> Step:
    code, call = problem.diagnostic.code, problem.expression
    if code in CODES:
        return step_in(problem, _taking(problem, _lacking(problem)))
    if code != "wrong-argument-count" or not isinstance(call, ast.Call):
        return []
    callee = problem.analysis.symbol_of(call.callee)
    if not isinstance(callee, FunctionSymbol) or callee.signature is None:
        return []
    wanted = callee.signature.type.parameters[len(call.arguments) :]
    if not wanted or not all(map(capability_effect, wanted)):
        return []
    at_hand = {each.type: name for name, each in problem.analysis.locals_at(call.start).items()}
    if absent := [str(each) for each in wanted if each not in at_hand]:
        return step_in(problem, _taking(problem, absent))  # The next step passes them.
    names = [at_hand[each] for each in wanted]
    return step_in(
        problem, [_appended(problem.text, call.arguments, call.arguments_start + 1, names)]
    )


def _taking(problem: Problem, capabilities: list[str]) -> list[Edit]:
    """Gives the enclosing function these parameters, under names that hide nothing."""
    function = problem.innermost(ast.FunctionDeclaration)
    if function is None:
        return []
    header, parameters = function.signature, []
    taken = {name.text for name in problem.analysis.definitions}
    for capability in capabilities:
        name = capability.lower()
        while name in taken:
            name += "_cap"
        parameters.append(f"cap {name}: {capability}")
    if header.capabilities:
        return [_appended(problem.text, header.capabilities, header.end, parameters)]
    if is_main(function):
        return [Edit(header.end, header.end, f" with {', '.join(parameters)}")]
    return [_appended(problem.text, header.parameters, header.start + 1, parameters)]


def _appended(text: str, entries: Sequence[ast.Node], start: int, more: list[str]) -> Edit:
    """`start` is where the list's first entry would stand. A list of lines gets further lines."""
    if not entries:
        return Edit(start, start, ", ".join(more))
    last = entries[-1]
    margin, end = indentation_at(text, last.start), line_end(text, last.end)
    starts_line = line_start(text, last.start) + len(margin) == last.start
    if starts_line and text[last.end : end].partition("//")[0].strip() == ",":
        return Edit(end, end, "".join([f"\n{margin}{each}," for each in more]))
    return Edit(last.end, last.end, (f",\n{margin}" if starts_line else ", ").join(["", *more]))
