"""Runs a program in this process."""

import io

from ferrule.runtime.execution import Failed, Finished, run_main
from ferrule.runtime.host import Budgets, Host
from tests.support import fixture


def output_of(source, others=None, stdin=b"", arguments=(), **budgets):
    """What the program prints, and then a line for how it ended, unless that was with 0."""
    program = fixture(source, others)
    workspace = program.workspace
    errors = [
        (document.source.position(each.start)[0] + 1, each.code, each.message)
        for document in workspace.documents.values()
        for each in workspace.diagnostics(document)
        if each.severity == "error"
    ]
    assert not errors, errors
    return run_module(program.document.module, stdin, arguments, **budgets)


def run_module(module, stdin=b"", arguments=(), **budgets):
    """As `output_of`, whatever the checker said."""
    output = io.StringIO()
    host = Host(io.BytesIO(stdin), output, output, Budgets(**budgets))
    outcome = run_main(module, list(arguments), host)
    if isinstance(outcome, Finished):
        ending = f"exit {outcome.status}\n" if outcome.status else ""
    elif isinstance(outcome, Failed):
        ending = f"failed with {outcome.error}\n"
    else:
        ending = f"trap[{outcome.trap.code}]: {outcome.trap.message}\n"
    return output.getvalue() + ending
