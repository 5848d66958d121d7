"""`ferrule check`."""

import argparse
import gc
import importlib
import sys

from ferrule.cli.findings import Finding, findings_of
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, UsageError
from ferrule.diagnostics.wording import counted
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace

FORMATS = ("full", "concise", "json")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files and folders (default: .)")
    add("--output-format", choices=FORMATS, default="full", help="default: full")
    add("--fix", action="store_true", help="apply the fixes that keep the meaning")
    add("--unsafe-fixes", action="store_true", help="also fix gaps, with placeholder arms")
    add("--diff", action="store_true", help="show what --fix would change, and write nothing")


def main(arguments: argparse.Namespace) -> int:
    if arguments.diff and arguments.output_format not in ("full", "concise"):
        raise UsageError(f"--diff prints a diff, not {arguments.output_format}")
    gc.disable()  # Nearly all that a check allocates lives until it ends.
    workspace = Workspace()
    inputs = Inputs(workspace)
    documents = list(filter(None, map(inputs.load, inputs.find(arguments.paths))))
    workspace.refresh()
    fixed = 0
    if arguments.fix or arguments.diff:
        from ferrule.cli.rewriting import fix_documents

        fixed = fix_documents(inputs, documents, arguments.unsafe_fixes, arguments.diff)
    findings = [each for doc in documents for each in findings_of(workspace, doc, inputs.name_of)]
    has_errors = any(finding.diagnostic.severity == "error" for finding in findings)
    if arguments.diff:
        print(f"Would apply {_fixes(fixed)}.", file=sys.stderr)
        return 2 if inputs.has_failed else int(has_errors or fixed > 0)
    output = importlib.import_module(f"ferrule.cli.formats.{arguments.output_format}")
    sys.stdout.write(output.render(findings, Painter(sys.stdout)))
    if arguments.output_format in ("full", "concise") and (documents or not inputs.has_failed):
        sys.stdout.flush()
        print(_summary(findings, documents, fixed), file=sys.stderr)
    return 2 if inputs.has_failed else int(has_errors)


def _summary(findings: list[Finding], documents: list[Document], fixed: int) -> str:
    if not documents:
        return "There are no .fe files to check."
    severities = [finding.diagnostic.severity for finding in findings]
    counts = [
        counted(n, kind) for kind in ("error", "warning", "hint") if (n := severities.count(kind))
    ]
    sentences = [
        f"Checked {counted(len(documents), 'file')}: {', '.join(counts) or 'no problems'}."
    ]
    sentences += [f"Applied {_fixes(fixed)}."] if fixed else []
    for applicability, flags in (("safe", "--fix"), ("unsafe", "--fix --unsafe-fixes")):
        fixable = sum(
            any(fix.applicability == applicability for fix in finding.diagnostic.fixes)
            for finding in findings
        )
        sentences += [f"{fixable} can be fixed with `{flags}`."] if fixable else []
    return " ".join(sentences)


def _fixes(count: int) -> str:
    return "1 fix" if count == 1 else f"{count} fixes"
