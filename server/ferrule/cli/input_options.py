"""The options that `check` and `fmt` share."""

import argparse

from ferrule.cli.terminal import UsageError


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("paths", nargs="*", metavar="PATH", help="files and folders (default: .), or - for stdin")
    add("--stdin-filename", metavar="PATH", help="read standard input as if it were this file")
    add("--force-exclude", action="store_true", help="skip named files that ferrule.toml excludes")
    add("--jobs", type=_count, metavar="N", help="use at most N processes (default: one a core)")


def reads_standard_input(arguments: argparse.Namespace) -> bool:
    is_asked = "-" in arguments.paths or arguments.stdin_filename is not None
    if is_asked and arguments.paths not in ([], ["-"]):
        raise UsageError("give either standard input or paths, not both")
    return is_asked


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a number from 1 up, found {text!r}")
    return int(text)
