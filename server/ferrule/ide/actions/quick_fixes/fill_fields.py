"""Fill in missing fields

In a literal, a field takes the variable of its name if there is one that fits. Otherwise it gets a
tab stop: its type's empty value, or `panic("todo")` where there is none.

    type Job = { name: String, retries: u8, owner: String? };

    function job(name: String) -> Job {
      return $0Job { retries: 3 };
    }

"Fill in the missing fields" gives:

    type Job = { name: String, retries: u8, owner: String? };

    function job(name: String) -> Job {
      return Job { retries: 3, name, owner: None };
    }

In a pattern, a field binds its name, unless that would hide another.

    type Cell = { row: i32, column: i32, sheet: i32 };

    function is_in(cell: Cell, sheet: i32) -> Bool {
      const $0{ row } = cell;
      return row > sheet;
    }

"Fill in the missing fields" gives:

    type Cell = { row: i32, column: i32, sheet: i32 };

    function is_in(cell: Cell, sheet: i32) -> Bool {
      const { row, column, sheet: _ } = cell;
      return row > sheet;
    }
"""

from collections.abc import Iterator, Sequence

from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.rewriting.arms import binders
from ferrule.ide.actions.rewriting.code_builder import comments_in, starts_line
from ferrule.ide.actions.validation import quick_fix
from ferrule.semantic.model.members import fields_of, maybe_payload, variants_called
from ferrule.semantic.model.subtyping import fits
from ferrule.semantic.model.types import BOOL, UNIT, Type, ViewType
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.reachability.arm_edits import PLACEHOLDER
from ferrule.semantic.typecheck.operators import empty_value
from ferrule.source.edits import Edit
from ferrule.source.indentation import indentation_step
from ferrule.source.text import indentation_at, line_start
from ferrule.syntax import ast

CODES = ("missing-field",)


def offer(problem: Problem) -> Iterator[Action]:
    analysis = problem.analysis
    node = next((n for n in problem.nodes if isinstance(n, ast.Expression | ast.Pattern)), None)
    if node is None or not problem.is_intact(node.start, node.end):
        return
    written = node.fields if isinstance(node, ast.RecordLiteral | ast.ConstructorPattern) else []
    names = {field.name.text for field in written}
    declared = fields_of(analysis.type_of(node), analysis.variants.get(node))
    absent = {name: type for name, type in declared.items() if name not in names}
    is_pattern = isinstance(node, ast.Pattern)
    entries = _patterns(problem, absent) if is_pattern else _initializers(problem, absent)
    if not entries:
        return
    if isinstance(node, ast.Block) and len(entries) == 1:
        entries = {name: value or name for name, value in entries.items()}  # `{ x }` is a block.
    texts = [f"{name}: {value}" if value else name for name, value in entries.items()]
    edits = _insertions(problem, node, written, texts)
    stops, end = [], 0
    for text, value in zip(texts, entries.values(), strict=True):
        end = edits[-1].text.index(text, end) + len(text)
        stops += [(end - len(value), end)] if value and not is_pattern else []
    title = f"Fill in the missing field{'s' * (len(entries) > 1)}"
    yield quick_fix(problem, title, edits, not is_pattern, {edits[-1]: stops})


def _initializers(problem: Problem, absent: dict[str, Type]) -> dict[str, str]:
    """The value for each field, which is empty where the shorthand `{ x }` will do."""
    locals = problem.analysis.locals_at(problem.offset)
    speller = Speller(problem.analysis, problem.offset)
    values = {}
    for name, type in absent.items():
        is_shorthand = name in locals and fits(locals[name].type, type)
        values[name] = "" if is_shorthand else _empty(speller, type)
        if not is_shorthand and not values[name]:
            return {}
    return values


def _empty(speller: Speller, type: Type) -> str:
    if maybe_payload(type):
        return speller.variant(variants_called(type, "None")[0], type, in_expression=True) or "null"
    if isinstance(type, ViewType):
        return "[]"
    if type is UNIT and speller.builtin("Unit"):
        return "Unit"
    if type is BOOL:
        return "false"
    return empty_value(type) or (speller.builtin("panic") and PLACEHOLDER)


def _patterns(problem: Problem, absent: dict[str, Type]) -> dict[str, str]:
    """Every alternative would have to bind a new name, so inside `|` none is bound."""
    analysis, module = problem.analysis, problem.document.module
    patterns = [node for node in problem.path if isinstance(node, ast.Pattern)]
    may_bind = not any(isinstance(node, ast.OrPattern) for node in patterns)
    taken = {*analysis.locals_at(problem.offset), *(n.text for n in binders(analysis, patterns[0]))}

    def is_free(name: str) -> bool:
        tables = (taken, module.scope.values.entries, module.prelude.exports.values.entries)
        return may_bind and not any(name in table for table in tables)

    return {name: "" if is_free(name) else "_" for name in absent}


def _insertions(
    problem: Problem, node: ast.Node, written: Sequence[ast.Node], entries: list[str]
) -> list[Edit]:
    """The last edit holds the entries. Each gets a line if the `}` has a line of its own."""
    text, brace, listed = problem.text, node.end - 1, ", ".join(entries)
    if text[brace] != "}":
        return [Edit(node.end, node.end, f" {{ {listed} }}")]
    if starts_line(text, brace):
        indentation = indentation_at(text, brace) + indentation_step(text)
        if written and starts_line(text, written[-1].start):
            indentation = indentation_at(text, written[-1].start)
        lines = "".join(f"{indentation}{entry},\n" for entry in entries)
        at = line_start(text, brace)
        if not written or _has_comma(problem, written[-1].end, brace):
            return [Edit(at, at, lines)]
        return [Edit(written[-1].end, written[-1].end, ","), Edit(at, at, lines[:-2] + "\n")]
    if written:
        return [Edit(written[-1].end, written[-1].end, f", {listed}")]
    return [Edit(brace, brace, f"{listed} " if text[brace - 1] == " " else f" {listed} ")]


def _has_comma(problem: Problem, start: int, end: int) -> bool:
    in_comments = sum(problem.text.count(",", *span) for span in comments_in(problem, start, end))
    return problem.text.count(",", start, end) > in_comments
