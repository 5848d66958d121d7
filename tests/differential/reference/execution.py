"""Runs a checked module's `main`."""

from ferrule.semantic.passes import analysis_of
from tests.differential.reference import access, calls, control, functions, operators
from tests.differential.reference.frame import Frame, Run
from tests.differential.reference.values import Data, Trap, written

RULES = access.RULES | calls.RULES | control.RULES | functions.RULES | operators.RULES


def run_reference(module):
    """Returns the run, and the words for how it ended. Raises `Unsound` or `TooLong`."""
    run, main = Run(RULES), module.scope.values.entries["main"]
    frame = Frame(run, analysis_of(main.item), {}, {})
    try:
        result = functions.declared_function(frame, main, None)()
    except Trap as trap:
        return run, ["trap", trap.code]
    if isinstance(result, Data) and result.tag == "err":
        return run, ["err", written(result.fields["error"]), *result.contexts]
    status = result.fields["value"] if isinstance(result, Data) else result
    return run, ["exit", str((status or 0) % 256)]
