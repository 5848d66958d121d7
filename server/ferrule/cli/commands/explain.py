"""`ferrule explain`."""

import argparse
import sys
import textwrap

from ferrule.cli.terminal import Painter, UsageError, text_width
from ferrule.diagnostics.catalogue import RULES, STRICT, STRICT_CODES, STRICT_EXPLANATION
from ferrule.diagnostics.catalogue.rule import Rule
from ferrule.project.settings import SettingsError, known_code

_TURNING_ON = (
    'Ask for it with `--warn {0}`, or with `{0} = "warn"` under `[lints]` in ferrule.toml.'
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="without one, list every code")


def main(arguments: argparse.Namespace) -> int:
    paint = Painter(sys.stdout)
    width = text_width()
    if arguments.code is None:
        print("\n".join(_entry(RULES[code], paint, width) for code in sorted(RULES)))
        return 0
    if arguments.code == STRICT:
        entries = "\n".join(_entry(RULES[code], paint, width) for code in STRICT_CODES)
        advice = f"{_TURNING_ON.format(STRICT)} `@allow({STRICT})` silences them in one place."
        print(_filled(STRICT_EXPLANATION, width), entries, _filled(advice, width), sep="\n\n")
        return 0
    try:
        rule = RULES[known_code(arguments.code)]
    except SettingsError as error:
        raise UsageError(f"{error} (`ferrule explain` lists the codes)") from None
    print("\n\n".join(_paragraphs(rule, paint, width)))
    return 0


def _entry(rule: Rule, paint: Painter, width: int) -> str:
    margin = max(map(len, RULES)) + len("  warning  ")
    summary = textwrap.indent(_filled(rule.summary, width - margin), " " * margin).lstrip()
    severity = paint(rule.severity, f"{rule.default_level:<7}")
    return f"{rule.code:<{max(map(len, RULES))}}  {severity}  {summary}"


def _paragraphs(rule: Rule, paint: Painter, width: int) -> list[str]:
    paragraphs = [paint(rule.severity, f"{rule.severity}[{rule.code}]")]
    paragraphs += [_filled(each, width) for each in rule.explanation.split("\n\n")]
    if rule.example:
        paragraphs += [paint("strong", "Example:"), textwrap.indent(rule.example, "    ")]
    if rule.is_strict:
        advice = f"It is off by default, as one of the `{STRICT}` lints. {_TURNING_ON}"
        paragraphs.append(_filled(advice.format(rule.code), width))
    if rule.severity != "error":
        advice = (
            f"`@allow({rule.code.replace('-', '_')})` silences it in one place. Its level is set "
            "under `[lints]` in ferrule.toml, or with --error, --warn or --ignore."
        )
        paragraphs.append(_filled(advice, width))
    return paragraphs


def _filled(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_on_hyphens=False, break_long_words=False)
