"""From a `launch` request to a program that is ready to run."""

import os
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ferrule.dap.arguments import Launch
from ferrule.dap.connection import RequestError
from ferrule.diagnostics.wording import closest
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.runtime.execution import Outcome, compile_main, compile_test, tests_of
from ferrule.runtime.program import Program


class Refusal(RequestError):
    """The program can't be launched. `report` has its errors, as `ferrule run` prints them."""

    def __init__(self, message: str, report: str = "") -> None:
        super().__init__(message)
        self.report = report


class Loaded(NamedTuple):
    """A program without errors."""

    workspace: Workspace
    document: Document
    conclude: Callable[[Outcome], tuple[str, int]]
    """Gives the words for how it ended, and its exit status."""


Load = Callable[[str, str | None], Loaded]
"""Takes a path and perhaps a test's name. The command provides it, as it words errors and traps."""


def enter_folder(launch: Launch) -> None:
    try:
        os.chdir(launch.cwd or os.curdir)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise Refusal(f"can't use the folder {launch.cwd}: {reason}") from None


def builder(launch: Launch, document: Document) -> Callable[[Program], Callable[[], Outcome]]:
    if launch.test is None:
        return partial(compile_main, document.module, launch.args)
    tests = tests_of(document.module)
    for item, node in tests:
        if node.name.value == launch.test:
            return partial(compile_test, item, node)
    likely = closest(launch.test, [node.name.value for _, node in tests])
    advice = f': did you mean "{likely}"?' if likely else ""
    raise Refusal(f'{launch.program} has no test "{launch.test}"{advice}')
