"""`ferrule fmt`."""

import argparse
import sys
from typing import NamedTuple

from ferrule.cli.findings import Finding, span_of
from ferrule.cli.formats import full
from ferrule.cli.input_options import add_input_arguments, reads_standard_input
from ferrule.cli.inputs import Inputs
from ferrule.cli.parallel.by_file import in_batches
from ferrule.cli.save_or_diff import diff_of, save
from ferrule.cli.terminal import Painter, inert
from ferrule.diagnostics.wording import counted
from ferrule.formatter.formatting import NotFormatted, formatting_edits
from ferrule.project.document import Document
from ferrule.project.file_io import Rewrite, rewrite_of
from ferrule.project.workspace import Workspace
from ferrule.source.edits import apply_edits


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--check", action="store_true", help="write nothing; exit with 1 if a file would change")
    add("--diff", action="store_true", help="like --check, and show the changes")
    add_input_arguments(parser)


def main(arguments: argparse.Namespace) -> int:
    inputs = Inputs()
    writes = not (arguments.check or arguments.diff)
    format_files = _FormatBatch(inputs, arguments.diff)
    if reads_standard_input(arguments):
        document = inputs.read_standard_input(arguments.stdin_filename)
        is_skipped = arguments.force_exclude and inputs.is_excluded(document)
        paths = [document.path]
        outcomes = [None if is_skipped else format_files.outcome_of(document)]
        if writes and not isinstance(outcomes[0], _Change):
            inputs.echo_standard_input()
    else:
        paths = inputs.find(arguments.paths, arguments.force_exclude)
        outcomes = in_batches(format_files, paths, arguments.jobs, "Formatting")
    changed = 0
    for path, outcome in zip(paths, outcomes, strict=True):
        name = inputs.name_of(path)
        if isinstance(outcome, OSError):
            inputs.fail(name, outcome)
        elif isinstance(outcome, Finding):
            sys.stderr.write(full.render([outcome], Painter(sys.stderr)))
        elif outcome is not None and writes:
            changed += save(inputs, outcome.rewrite)
        elif outcome is not None:
            print(outcome.diff or inert(f"Would format {name}") + "\n", end="", flush=True)
            changed += 1
    refused = sum(isinstance(outcome, Finding) for outcome in outcomes)
    if inputs.piped_bytes is None and (changed or not inputs.has_failed):
        print(_summary(changed, outcomes.count(None), refused, writes), file=sys.stderr)
    return 2 if inputs.has_failed else int(refused > 0 or (changed > 0 and not writes))


class _Change(NamedTuple):
    rewrite: Rewrite
    diff: str


_Outcome = _Change | Finding | OSError | None
"""A `Finding` is why the file is left alone, and None means that it is formatted already."""


class _FormatBatch:
    """Formats a batch. It neither prints nor writes, so it may run in any process."""

    def __init__(self, inputs: Inputs, shows_diff: bool) -> None:
        self._inputs = inputs
        self._shows_diff = shows_diff

    def __call__(self, paths: list[str]) -> list[_Outcome]:
        outcomes: list[_Outcome] = []
        for path in paths:
            try:
                outcomes.append(self.outcome_of(Workspace().load(path)))
            except OSError as error:
                outcomes.append(error)
        return outcomes

    def outcome_of(self, document: Document) -> _Outcome:
        name = self._inputs.name_of(document.path)
        try:
            edits = formatting_edits(document)
        except NotFormatted as refusal:
            reason = refusal.reason
            span = span_of(name, document.source, reason.start, reason.end, reason.label)
            return Finding(reason, span, [], [])
        if not edits:
            return None
        text = apply_edits(document.text, edits)
        diff = diff_of(name, document.text, text, document.encoding) if self._shows_diff else ""
        return _Change(rewrite_of(document, text), diff)


def _summary(changed: int, unchanged: int, refused: int, writes: bool) -> str:
    verb = "Formatted" if writes else "Would format"
    sentences = [f"{verb} {counted(changed, 'file')}."] if changed else []
    if unchanged:
        sentences += [
            f"{counted(unchanged, 'file')} {'is' if unchanged == 1 else 'are'} formatted already."
        ]
    if refused:
        sentences += [f"Left {counted(refused, 'file')} with errors alone."]
    return " ".join(sentences) or "There are no .fe files to format."
