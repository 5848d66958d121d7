"""The `ferrule` command. A subcommand's module is imported only when it runs."""

import argparse
import importlib
import os
import sys
from contextlib import suppress
from typing import NoReturn

from ferrule import __version__
from ferrule.cli.terminal import UsageError, print_error, use_utf8_output

COMMANDS = {
    "check": "report errors, and gaps in matches",
    "run": "check a program, then run it",
    "test": "run the `test` blocks",
    "fmt": "format files",
    "explain": "explain a diagnostic code",
    "completions": "print a script that completes commands in a shell",
}
"""Each is a module here, with `add_arguments(parser)` and `main(arguments) -> int`."""


def main() -> NoReturn:
    if sys.getfilesystemencoding() == "ascii" and not sys.flags.utf8_mode:
        # Python couldn't spell a file or a module with an accent in its name.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    use_utf8_output()
    try:
        status = run_command(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except BrokenPipeError:
        status = 141
    except OSError as error:
        print_error(f"{error.filename or 'output'}: {error.strerror}")
        status = 2
    except Exception as error:
        print_error(f"ferrule-ls failed, through a fault of its own: {error!r}")
        status = 2
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    # Freeing every tree, one object at a time, would take longer than many a check.
    os._exit(status)


def run_command(argv: list[str]) -> int:
    parser = build_parser(argv[:1])
    try:
        arguments = parser.parse_args(argv)
        if arguments.command is None:
            parser.print_help(sys.stderr)
            return 2
        status: int = arguments.main(arguments)
    except UsageError as error:
        print_error(str(error))
        return 2
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    return status


def build_parser(detailed: list[str]) -> argparse.ArgumentParser:
    """Only the `detailed` commands get their arguments."""
    parser = argparse.ArgumentParser(
        prog="ferrule", description="Check, run and format Ferrule programs.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"ferrule {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="ferrule")
    is_known = len(detailed) == 1 and detailed[0] in COMMANDS
    for name in detailed if is_known else COMMANDS:
        summary = COMMANDS[name]
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if name in detailed:
            module = importlib.import_module(f"ferrule.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(main=module.main)
    return parser
