"""What `ferrule run` and `ferrule test` share: budgets, the check, and reports of failures."""

import argparse
import gc
import math
import sys
from collections.abc import Callable
from typing import TypeVar

from ferrule.cli.findings import Span, findings_of, span_of
from ferrule.cli.formats.full import excerpt, render
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, inert
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.runtime.execution import Failed, Trapped
from ferrule.runtime.host import Budgets
from ferrule.runtime.program import modules_under
from ferrule.runtime.traps import Site, StackEntry
from ferrule.semantic.model.members import CAPABILITY_EFFECTS

_MOST_LINES_AT_EACH_END = 12
_LONGEST_TIME = 1e9

_Entry = TypeVar("_Entry")


def add_budget_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("budgets").add_argument
    add("--max-iterations", type=_count, metavar="N", help="turns of all loops together")
    add("--max-time", type=_seconds, metavar="SECONDS", help="time, by the wall clock")
    add("--max-calls", type=_count, metavar="N", help="calls of built-ins that have an effect")
    names = [name.lower() for name in CAPABILITY_EFFECTS]
    add(
        "--deny",
        type=_effects,
        action="extend",
        default=[],
        metavar="CAP",
        help=f"trap on any use of this capability: {', '.join(names)}",
    )


def budgets_of(arguments: argparse.Namespace) -> Budgets:
    return Budgets(
        arguments.max_iterations, arguments.max_time, arguments.max_calls, frozenset(arguments.deny)
    )


def new_inputs() -> Inputs:
    gc.disable()  # Nearly all that a check allocates lives until the process ends.
    return Inputs(Workspace())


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


def start_collecting_garbage() -> None:
    gc.freeze()  # The syntax trees are no garbage.
    gc.enable()


def failure_report(failure: Trapped | Failed, subject: str, inputs: Inputs, paint: Painter) -> str:
    """`subject` is what returned an `err`."""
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
    """Only both ends of a long list."""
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


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError(f"expected a whole number from 0 up, found {text!r}")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, found {text!r}")
    return min(seconds, _LONGEST_TIME)


def _effects(text: str) -> list[str]:
    """Takes a capability by its own name or by its effect's, or several with commas between."""
    effects = {name.lower(): effect for name, effect in CAPABILITY_EFFECTS.items()}
    known = effects | {effect: effect for effect in effects.values()}
    if unknown := [name for name in text.split(",") if name.lower() not in known]:
        message = f"{unknown[0]!r} is no capability: choose from {', '.join(effects)}"
        raise argparse.ArgumentTypeError(message)
    return [known[name] for name in text.lower().split(",")]
