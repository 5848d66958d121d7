"""Fixes that cause errors in other items, which are then fixed in turn.

Declaring `io` on `greet` makes its caller `main` lack `io`. The first *step* edits `greet`. The
files are checked again, and the second step mends the new error in `main`. When a step leaves no
new error, all the edits are rolled back and returned as one action.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ferrule.diagnostics.catalogue import RULES
from ferrule.ide.actions.action import Action, Changes, Context, Problem
from ferrule.ide.actions.trial_edits import TrialEdits
from ferrule.project.document import Document, analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import Item
from ferrule.source.edits import Edit, apply_edits

Step = list[tuple[Document, Edit]]
"""Edits with their files' own offsets and line endings."""

_MOST_STEPS = 200
"""A step usually reaches one more level of callers."""


def cascading_fix(problem: Problem, title: str, mend: Callable[[Problem], Step]) -> Action:
    """`mend` is given the problem, and then each new one. It returns nothing if it can't help."""
    return Action(title, "quickfix", lambda: _cascade(problem, mend), "workspace", True)


def step_in(context: Context, edits: Iterable[Edit]) -> Step:
    return [(context.document, context.placed(edit)) for edit in edits]


def _cascade(problem: Problem, mend: Callable[[Problem], Step]) -> Changes | None:
    problem = replace(problem, analysis=analyse(problem.item))
    workspace, step = problem.workspace, mend(problem)
    documents = workspace.with_importers([problem.document])
    known = Counter(map(_identity, _problems(workspace, documents)))
    known -= Counter([_identity(problem)])
    with TrialEdits(workspace) as trial:
        for _ in range(_MOST_STEPS):
            if not step:
                break
            _apply(trial, step)
            workspace.refresh()
            problems = list(_problems(workspace, documents))
            present = Counter(map(_identity, problems))
            new = present - known
            step = _next_step([each for each in problems if _identity(each) in new], mend)
            if not step and not _by_code(present) - _by_code(known):
                return trial.changes()
    return None


def _apply(trial: TrialEdits, step: Step) -> None:
    edits: defaultdict[Document, list[Edit]] = defaultdict(list)
    for document, edit in dict.fromkeys(step):
        edits[document].append(edit)
    for document, each in edits.items():
        trial.include(document)
        document.set_text(apply_edits(document.text, each))


def _next_step(problems: list[Problem], mend: Callable[[Problem], Step]) -> Step:
    """Takes one fix for each item, as two might edit the same clause."""
    steps: dict[Item, Step] = {}
    for problem in problems:
        item = problem.analysis.item
        steps[item] = steps.get(item) or mend(problem)
    return [edit for step in steps.values() for edit in step]


def _problems(workspace: Workspace, documents: list[Document]) -> Iterator[Problem]:
    """The errors, and the dropped results: a call that can newly fail must not go unnoticed."""
    for document in documents:
        for analysis in map(analyse, document.module.items):
            for each in analysis.diagnostics:
                if RULES[each.code].severity == "error" or each.code == "unused-result":
                    yield Problem(workspace, document, analysis, each.start, each)


def _identity(problem: Problem) -> tuple[object, ...]:
    """Identifies a problem while edits move it, by the code it blames and what it asks for."""
    found, node = problem.diagnostic, problem.expression
    expected = problem.analysis.expected.get(node) if node else None
    remedy = [edit.text for fix in found.fixes for edit in fix.edits]
    blamed = problem.text[found.start : found.end]
    return problem.document, found.code, blamed, str(expected), found.missing, *remedy


def _by_code(identities: Counter[tuple[object, ...]]) -> Counter[tuple[object, ...]]:
    """Counts by file and code alone, as an edit may change the details of an old error."""
    return Counter([identity[:2] for identity in identities.elements()])
