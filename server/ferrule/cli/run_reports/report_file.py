"""A copy of the JSON report, for an editor that runs the command in a terminal.

The terminal's text would not do, as the program itself may print anything there. A variable names
the file, not an option, since an editor may be using an older `ferrule` that refuses new options.
"""

import os

from ferrule.cli.inputs import Inputs

VARIABLE = "FERRULE_REPORT_FILE"


def is_wanted() -> bool:
    return bool(os.environ.get(VARIABLE))


def write(report: str, inputs: Inputs) -> None:
    path = os.environ[VARIABLE]
    try:
        with open(path, "w", encoding="utf-8") as file:
            file.write(report)
    except OSError as error:
        inputs.fail(path, error, "write")
