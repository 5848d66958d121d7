"""Tells why a program or a test did not run or finish: errors, a trap, or a returned `err`."""

import sys
from collections.abc import Callable
from typing import TypeVar

from ferrule.cli.findings import Span, findings_of, span_of
from ferrule.cli.formats.full import excerpt, render
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, inert
from ferrule.project.document import Document
from ferrule.runtime.execution import Failed, Trapped
from ferrule.runtime.program import modules_under
from ferrule.runtime.traps import Site, StackEntry

_MOST_LINES_AT_EACH_END = 12

_Entry = TypeVar("_Entry")


def report_errors(inputs: Inputs, documents: list[Document]) -> int:
    """Prints the errors of the documents and of all that they import, and returns how many."""
    workspace = inputs.workspace
    modules = dict.fromkeys(each for doc in documents for each in modules_under(doc.module))
    errors = [
        finding
        for module in modules
        if not module.standard_name
        for finding in findings_of(workspace, workspace.document_at(module.file), inputs.name_of)
        if finding.diagnostic.severity == "error"
    ]
    sys.stderr.write(render(errors, Painter(sys.stderr)))
    return len(errors)


def failure_report(failure: Trapped | Failed, subject: str, inputs: Inputs, paint: Painter) -> str:
    """`subject` names the code that ran, such as "the test"."""
    if isinstance(failure, Failed):
        title, message = "error", f"{subject} failed with {failure.error}"
        details = _listed(
            failure.remarks, lambda remark: _place(remark.site, "", [remark.text()], inputs)
        )
    else:
        title, message = f"trap[{failure.trap.code}]", failure.trap.message
        details = _trap_details(failure, inputs, paint)
    text = "\n".join([inert(line) for line in message.split("\n")])
    return "\n".join([paint("error", title) + paint("strong", f": {text}"), *details, ""])


def _trap_details(failure: Trapped, inputs: Inputs, paint: Painter) -> list[str]:
    lines, stack = [], failure.stack
    if stack:
        lines += excerpt(_span(stack[0].site, inputs), [], "error", paint)
    lines += [f"  {inert(note)}" for note in failure.trap.notes]
    return lines + _listed(stack, lambda entry: _call(entry, inputs))


def _listed(entries: list[_Entry], describe: Callable[[_Entry], str]) -> list[str]:
    """Describes each entry, but leaves out the middle of a long list."""
    most = _MOST_LINES_AT_EACH_END
    if len(entries) <= 2 * most + 1:
        return [describe(entry) for entry in entries]
    gap = f"  … {len(entries) - 2 * most} more"
    return [*map(describe, entries[:most]), gap, *map(describe, entries[-most:])]


def _call(entry: StackEntry, inputs: Inputs) -> str:
    times = f", {entry.times} times" if entry.times > 1 else ""
    return _place(entry.site, times, entry.contexts(), inputs)


def _place(site: Site, suffix: str, contexts: list[str], inputs: Inputs) -> str:
    span = _span(site, inputs)
    lines = [f"  at {site.function} ({span.file}:{span.start.line}:{span.start.column}){suffix}"]
    return "\n".join(map(inert, lines + [f"      with {context}" for context in contexts]))


def _span(site: Site, inputs: Inputs) -> Span:
    item = site.item
    source = inputs.workspace.document_at(item.file).source
    return span_of(
        inputs.name_of(item.file), source, item.start + site.start, item.start + site.end
    )
