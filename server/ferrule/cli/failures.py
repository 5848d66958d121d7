"""Why a program or a test did not run or finish, as data: errors, a trap, or a returned `err`."""

from typing import NamedTuple

from ferrule.cli.findings import Finding, Span, findings_of, span_of
from ferrule.cli.inputs import Inputs
from ferrule.project.document import Document
from ferrule.project.standard_library import standard_name_of
from ferrule.runtime.execution import Failed, Trapped
from ferrule.runtime.traps import Remark, Site, StackEntry, ValuesDiffer
from ferrule.semantic.model.mentions import modules_under

_MOST_FRAMES_AT_EACH_END = 12


class Frame(NamedTuple):
    """A call that a trap left, or a `check` that an error passed."""

    function: str
    span: Span
    times: int
    contexts: list[str]


class Failure(NamedTuple):
    trap: str | None
    """The trap's code, or None for a returned `err`."""
    message: str
    notes: tuple[str, ...]
    place: Span
    """The innermost frame in the user's own code, else the name of what ran."""
    inner_frames: list[Frame]
    omitted: int
    """How many frames were left out of the middle of a long stack."""
    outer_frames: list[Frame]
    expected: str | None = None
    actual: str | None = None


class TestResult(NamedTuple):
    name: str
    span: Span
    seconds: float
    output: str
    failure: Failure | None


def errors_under(documents: list[Document], inputs: Inputs) -> list[Finding]:
    """The errors of the documents and of all that they import."""
    workspace = inputs.workspace
    modules = dict.fromkeys(each for doc in documents for each in modules_under(doc.module))
    return [
        finding
        for module in modules
        if not module.standard_name
        for finding in findings_of(workspace, workspace.document_at(module.file), inputs.name_of)
        if finding.diagnostic.severity == "error"
    ]


def failure_of(outcome: Trapped | Failed, subject: str, origin: Span, inputs: Inputs) -> Failure:
    """`subject` names the code that ran, such as "the test", and `origin` is where it stands."""
    entries = outcome.remarks if isinstance(outcome, Failed) else outcome.stack
    own = (each.site for each in entries if not standard_name_of(each.site.item.file))
    site = next(own, None)
    place = _span(site, inputs) if site else origin

    most = _MOST_FRAMES_AT_EACH_END
    omitted = len(entries) - 2 * most if len(entries) > 2 * most + 1 else 0
    frames = [
        Frame(each.site.function, _span(each.site, inputs), each.times, each.contexts())
        if isinstance(each, StackEntry)
        else Frame(each.site.function, _span(each.site, inputs), 1, _contexts(each))
        for each in [*entries[:most], *entries[most + omitted :]]
    ]
    stack = frames[:most], omitted, frames[most:]

    if isinstance(outcome, Failed):
        return Failure(None, f"{subject} failed with {outcome.error}", (), place, *stack)
    trap = outcome.trap
    failure = Failure(trap.code, trap.message, trap.notes, place, *stack)
    if isinstance(trap, ValuesDiffer):
        return failure._replace(expected=trap.expected, actual=trap.actual)
    return failure


def _contexts(remark: Remark) -> list[str]:
    return [text] if (text := remark.text()) else []


def _span(site: Site, inputs: Inputs) -> Span:
    item = site.item
    source = inputs.workspace.document_at(item.file).source
    return span_of(
        inputs.name_of(item.file), source, item.start + site.start, item.start + site.end
    )
