"""Checks a list of files, and makes the report that `ferrule check` prints."""

import importlib
import sys
from functools import partial
from typing import NamedTuple, TextIO

from ferrule.cli.findings import Finding, findings_of
from ferrule.cli.inputs import Inputs
from ferrule.cli.parallel.by_file import core_count, in_batches
from ferrule.cli.terminal import Painter
from ferrule.diagnostics.wording import counted
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace

ITEMS_PER_FORK = 150
"""A fork with fewer items than this to check costs more than it saves."""


class Report(NamedTuple):
    findings: list[Finding]
    files: int
    has_failed: bool
    """Whether a file couldn't be read or written."""
    fixed: int = 0

    def print(self, output_format: str, stream: TextIO) -> None:
        output = importlib.import_module(f"ferrule.cli.formats.{output_format}")
        stream.write(output.render(self.findings, Painter(stream)))
        stream.flush()
        if output_format not in ("json", "sarif") and (self.files or not self.has_failed):
            print(self._summary(Painter(sys.stderr)), file=sys.stderr)

    def exit_status(self, denies_warnings: bool) -> int:
        if self.has_failed:
            return 2
        return int(bool(self._count("error") or (denies_warnings and self._count("warning"))))

    def summary_of_diff(self) -> str:
        errors = self._count("error")
        left = f" That leaves {counted(errors, 'error')}." if errors else ""
        return f"Would apply {_fixes(self.fixed)}.{left}"

    def _summary(self, paint: Painter) -> str:
        if not self.files:
            return "There are no .fe files to check."
        counts = [
            paint(severity, counted(count, severity))
            for severity in ("error", "warning", "hint")
            if (count := self._count(severity))
        ]
        outcome = ", ".join(counts) or paint("success", "no problems")
        sentences = [f"Checked {counted(self.files, 'file')}: {outcome}."]
        sentences += [f"Applied {_fixes(self.fixed)}."] if self.fixed else []
        offers = [{fix.applicability for fix in each.diagnostic.fixes} for each in self.findings]
        safe = sum("safe" in offer for offer in offers)
        unsafe = sum("unsafe" in offer and "safe" not in offer for offer in offers)
        sentences += [f"{safe} can be fixed with `--fix`."] if safe else []
        sentences += [f"{unsafe} can be fixed with `--fix --unsafe-fixes`."] if unsafe else []
        return " ".join(sentences)

    def _count(self, severity: str) -> int:
        return sum(finding.diagnostic.severity == severity for finding in self.findings)


def check_paths(inputs: Inputs, paths: list[str], jobs: int | None) -> Report:
    findings: list[Finding] = []
    files = 0
    # Only a lone file is split by item. A fork is unsafe on macOS and missing on Windows.
    forks = (jobs or core_count()) if len(paths) == 1 and sys.platform == "linux" else 1
    outcomes = in_batches(_CheckBatch(inputs, forks), paths, jobs, "Checking")
    for path, outcome in zip(paths, outcomes, strict=True):
        if isinstance(outcome, OSError):
            inputs.fail(inputs.name_of(path), outcome)
        else:
            findings += outcome
            files += 1
    return Report(findings, files, inputs.has_failed)


class _CheckBatch:
    """Checks a batch. It prints nothing, so that the output is the same in any process."""

    def __init__(self, inputs: Inputs, forks: int) -> None:
        self._inputs = inputs
        self._forks = forks

    def __call__(self, paths: list[str]) -> list[list[Finding] | OSError]:
        workspace = self._inputs.workspace
        loaded = [_loaded(workspace, path) for path in paths]
        workspace.refresh()
        return [each if isinstance(each, OSError) else self._findings(each) for each in loaded]

    def _findings(self, document: Document) -> list[Finding]:
        check = partial(findings_of, self._inputs.workspace, document, self._inputs.name_of)
        items = document.module.items
        if (processes := min(self._forks, len(items) // ITEMS_PER_FORK)) < 2:
            return check(items)
        from ferrule.cli.parallel.by_item import in_forks

        return in_forks(check, items, processes)


def _loaded(workspace: Workspace, path: str) -> Document | OSError:
    try:
        return workspace.load(path)
    except OSError as error:
        return error


def _fixes(count: int) -> str:
    return "1 fix" if count == 1 else f"{count} fixes"
