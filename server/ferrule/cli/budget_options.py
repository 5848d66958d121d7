"""The options with which `run` and `test` limit a program."""

import argparse
import math

from ferrule.runtime.host import Budgets
from ferrule.semantic.model.members import CAPABILITY_EFFECTS

_LONGEST_TIME = 1e9


def add_budget_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("budgets").add_argument
    add("--max-iterations", type=_count, metavar="N", help="turns of all loops together")
    add("--max-time", type=_seconds, metavar="SECONDS", help="time, by the wall clock")
    add("--max-calls", type=_count, metavar="N", help="calls of built-ins that have an effect")
    names = [name.lower() for name in CAPABILITY_EFFECTS]
    help = f"trap on any use of this capability: {', '.join(names)}"
    add("--deny", type=_effects, action="extend", default=[], metavar="CAP", help=help)


def budgets_of(arguments: argparse.Namespace) -> Budgets:
    return Budgets(
        arguments.max_iterations, arguments.max_time, arguments.max_calls, frozenset(arguments.deny)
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
