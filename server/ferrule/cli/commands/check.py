"""`ferrule check`."""

import argparse
import gc
import sys

from ferrule.cli.check_report import Report, check_paths
from ferrule.cli.findings import findings_of
from ferrule.cli.input_options import add_input_arguments, reads_standard_input
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import UsageError
from ferrule.project.document import Document
from ferrule.project.settings import Level, SettingsError, levels_named

FORMATS = ("full", "concise", "json", "github", "sarif")

_LEVEL_FLAGS: dict[str, tuple[Level, str]] = {
    "--error": ("error", "report CODE as an error"),
    "--warn": ("warning", "report CODE as a warning; `strict` names those that are off"),
    "--ignore": ("ignore", "don't report CODE"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output-format", choices=FORMATS, default="full", help="default: full")
    add("--watch", action="store_true", help="check again whenever a file changes")
    add_input_arguments(parser)
    add = parser.add_argument_group("fixes").add_argument
    add("--fix", action="store_true", help="apply the fixes that keep the meaning")
    add("--unsafe-fixes", action="store_true", help="also fix gaps, with placeholder arms")
    add("--diff", action="store_true", help="show what --fix would change, and write nothing")
    add = parser.add_argument_group("levels").add_argument
    for flag, (level, help) in _LEVEL_FLAGS.items():
        add(flag, action=_SetLevel, const=level, dest="levels", metavar="CODE", help=help)
    add("--deny-warnings", action="store_true", help="exit with 1 if there is a warning")


def main(arguments: argparse.Namespace) -> int:
    is_piped = reads_standard_input(arguments)
    if arguments.diff and arguments.output_format not in ("full", "concise"):
        raise UsageError(f"--diff prints a diff, not {arguments.output_format}")
    if arguments.watch and (arguments.fix or arguments.diff or is_piped):
        raise UsageError("--watch can't go with --fix, --diff or standard input")
    inputs = Inputs()
    inputs.workspace.levels = arguments.levels or {}
    if arguments.watch:
        from ferrule.cli.watch_mode import watch

        return watch(inputs.workspace, arguments)
    gc.disable()  # Nearly all that a check allocates lives until it ends.
    if is_piped:
        return _check_standard_input(inputs, arguments)
    paths = inputs.find(arguments.paths, arguments.force_exclude)
    if arguments.fix or arguments.diff:
        check_paths(inputs, paths, jobs=1)  # This loads the files here, with a progress bar.
        documents = filter(None, map(inputs.workspace.documents.get, paths))
        return _check_documents(inputs, list(documents), arguments)
    report = check_paths(inputs, paths, arguments.jobs)
    report.print(arguments.output_format, sys.stdout)
    return report.exit_status(arguments.deny_warnings)


def _check_standard_input(inputs: Inputs, arguments: argparse.Namespace) -> int:
    document = inputs.read_standard_input(arguments.stdin_filename)
    if not (arguments.force_exclude and inputs.is_excluded(document)):
        return _check_documents(inputs, [document], arguments)
    if arguments.fix and not arguments.diff:
        inputs.echo_standard_input()
    return _check_documents(inputs, [], arguments)


def _check_documents(
    inputs: Inputs, documents: list[Document], arguments: argparse.Namespace
) -> int:
    """Reports on the documents, after fixing them if `--fix` or `--diff` asks for that."""
    workspace = inputs.workspace
    workspace.refresh()
    fixed, stream = 0, sys.stdout
    if arguments.fix or arguments.diff:
        from ferrule.cli.save_or_diff import fix_documents

        fixed = fix_documents(inputs, documents, arguments.unsafe_fixes, arguments.diff)
        # The fixed text of standard input goes to standard output, so the report can't.
        stream = sys.stderr if inputs.piped_bytes is not None else stream
    findings = [each for doc in documents for each in findings_of(workspace, doc, inputs.name_of)]
    report = Report(findings, len(documents), inputs.has_failed, fixed)
    status = report.exit_status(arguments.deny_warnings)
    if arguments.diff:
        print(report.summary_of_diff(), file=sys.stderr)
        return status or int(fixed > 0)
    report.print(arguments.output_format, stream)
    return status


class _SetLevel(argparse.Action):
    """Takes one code or several with commas between. The last flag for a code wins."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        levels = namespace.levels = namespace.levels or {}
        try:
            for name in str(values).split(","):
                levels |= levels_named(name.strip(), self.const)
        except SettingsError as error:
            raise UsageError(f"{option_string}: {error}") from None
