"""The `ferrule` command. A subcommand's module is imported only when it runs."""

import argparse
import errno
import gc
import importlib
import os
import re
import sys
from contextlib import suppress
from functools import partial
from typing import Any, NoReturn

from ferrule import __version__
from ferrule.cli.terminal import UsageError, print_error, text_width, use_utf8_output
from ferrule.diagnostics.wording import closest

COMMANDS = {
    "check": "report errors, and gaps in matches",
    "run": "check a program, then run it",
    "test": "run the `test` blocks",
    "debug": "serve an editor as its debug adapter",
    "fmt": "format files",
    "explain": "explain a diagnostic code",
    "completions": "print a script that completes commands in a shell",
}


def main() -> NoReturn:
    if sys.getfilesystemencoding() == "ascii" and not sys.flags.utf8_mode:
        # Python couldn't spell a file or a module with an accent in its name.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    gc.set_threshold(100_000)  # Imports make many objects, and nearly all of them stay.
    try:
        status = run_command(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except BrokenPipeError:
        status = 141
    except MemoryError:
        print_error("out of memory")
        status = 2
    except OSError as error:
        # This is how Windows reports a pipe that its reader has closed.
        if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
            status = 141
        else:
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
    use_utf8_output()
    parser = build_parser(argv[:1])
    try:
        arguments = _parsed(parser, argv)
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
    parser = _Parser("ferrule", "Check, run and format Ferrule programs.")
    parser.add_argument("--version", action="version", version=f"ferrule {__version__}")
    parser.set_defaults(build_whole_parser=partial(build_parser, list(COMMANDS)))
    commands = parser.add_subparsers(
        title="commands", dest="command", metavar="COMMAND", prog="ferrule"
    )
    is_known = len(detailed) == 1 and detailed[0] in COMMANDS
    for name in detailed if is_known else COMMANDS:
        summary = COMMANDS[name]
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description)
        if name in detailed:
            module = importlib.import_module(f"ferrule.cli.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(main=module.main, parser=command)
    return parser


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, **options: Any) -> None:
        # Left to find the width, argparse imports `shutil`, and with it every compression library.
        formatter = partial(argparse.HelpFormatter, width=text_width(), max_help_position=28)
        options.update(formatter_class=formatter, allow_abbrev=False)
        super().__init__(prog, description=description, **options)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see `{self.prog} --help`)")


def _parsed(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    """Unlike argparse alone, takes paths on both sides of an option, and corrects spelling."""
    if argv and argv[0] not in COMMANDS and not argv[0].startswith("-"):
        meant = f"check {argv[0]}" if argv[0].endswith(".fe") else closest(argv[0], COMMANDS)
        parser.error(f"there is no command `{argv[0]}`{_suggestion(meant)}")
    arguments, extras = parser.parse_known_args(argv)
    command: argparse.ArgumentParser = getattr(arguments, "parser", parser)
    for extra in extras:
        if extra.startswith("-"):
            name = extra.partition("=")[0]
            options = re.findall(r"--[\w-]+", command.format_help())
            command.error(f"there is no option `{name}`{_suggestion(closest(name, options))}")
        if "paths" not in arguments:
            command.error(f"`{extra}` is one argument too many")
        arguments.paths = [*arguments.paths, extra]
    return arguments


def _suggestion(meant: str | None) -> str:
    return f": did you mean `{meant}`?" if meant else ""
