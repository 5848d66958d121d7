"""`ferrule completions`. The scripts are made from the commands' own arguments."""

import argparse

import shtab

from ferrule.diagnostics.catalogue import RULES, STRICT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "fish"), help="the shell to complete in")


def main(arguments: argparse.Namespace) -> int:
    parser = arguments.build_whole_parser()
    _add_hints(parser)
    # As shtab spells a list of paths for zsh, only the first would be completed.
    print(shtab.complete(parser, arguments.shell).replace('"(*)::', '"*:'))
    return 0


def _add_hints(parser: argparse.ArgumentParser) -> None:
    """Tells shtab what the values are. argparse has no public list of a parser's arguments."""
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for command in action.choices.values():
                _add_hints(command)
        elif action.metavar in ("PATH", "FILE"):
            action.complete = shtab.FILE  # type: ignore[attr-defined]
        elif action.metavar == "CODE":
            only_lints = action.const in ("warning", "ignore")
            codes = [code for code in RULES if not only_lints or RULES[code].severity != "error"]
            action.choices = sorted([*codes, STRICT])
