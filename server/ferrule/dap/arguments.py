"""The arguments of the requests that are served. A field `log_message` is `logMessage` in JSON."""

import re
from types import UnionType
from typing import Any, Literal, TypeVar, get_args, get_origin

import cattrs
from attrs import Factory, frozen

from ferrule.dap.connection import RequestError

_Arguments = TypeVar("_Arguments")

_DESCRIPTIONS: dict[object, str] = {
    bool: "true or false",
    int: "a whole number that isn't negative",
    str: "a string",
    list[int]: "a list of whole numbers that aren't negative",
    list[str]: "a list of strings",
}


@frozen
class Nothing:
    pass


@frozen
class Initialize:
    lines_start_at1: bool = True
    columns_start_at1: bool = True
    path_format: Literal["path", "uri"] = "path"
    supports_run_in_terminal_request: bool = False


@frozen
class Launch:
    program: str
    args: list[str] = Factory(list)
    cwd: str = ""
    stop_on_entry: bool = False
    test: str | None = None
    no_debug: bool = False
    console: Literal["internalConsole", "integratedTerminal", "externalTerminal", ""] = ""


@frozen
class Source:
    path: str


@frozen
class SourceBreakpoint:
    line: int
    column: int | None = None
    condition: str = ""
    hit_condition: str = ""
    log_message: str = ""


@frozen
class SetBreakpoints:
    source: Source
    breakpoints: list[SourceBreakpoint] = Factory(list)
    lines: list[int] = Factory(list)


@frozen
class BreakpointLocations:
    source: Source
    line: int
    end_line: int | None = None


@frozen
class StackTrace:
    start_frame: int = 0
    levels: int = 0


@frozen
class Scopes:
    frame_id: int


@frozen
class Variables:
    variables_reference: int
    filter: Literal["indexed", "named", ""] = ""
    start: int = 0
    count: int = 0


@frozen
class Evaluate:
    expression: str
    frame_id: int | None = None
    context: str = ""


def read_arguments(given: object, kind: type[_Arguments]) -> _Arguments:
    if not isinstance(given, dict | None):
        raise RequestError("the arguments must be an object")
    try:
        return _CONVERTER.structure(_in_python_style(given or {}), kind)
    except cattrs.BaseValidationError as error:
        problem = cattrs.transform_error(error, "arguments", _problem)[0].replace(" @ ", " at ")
        problem = re.sub(r"_([a-z])", lambda found: found[1].upper(), problem)
        raise RequestError(problem) from None


def _problem(error: BaseException, kind: Any) -> str:
    if isinstance(error, KeyError):
        return "required field missing"
    if get_origin(kind) is Literal:
        return "expected one of " + ", ".join(f'"{each}"' for each in get_args(kind) if each)
    kind = get_args(kind)[0] if get_origin(kind) is UnionType else kind
    objects = "a list of objects" if get_origin(kind) is list else "an object"
    return f"expected {_DESCRIPTIONS.get(kind, objects)}"


def _in_python_style(value: Any) -> Any:
    """A key that is null counts as absent."""
    if isinstance(value, dict):
        return {
            re.sub(r"[A-Z]", r"_\g<0>", key).lower(): _in_python_style(each)
            for key, each in value.items()
            if each is not None
        }
    return [_in_python_style(each) for each in value] if isinstance(value, list) else value


def _exactly(value: Any, kind: type) -> Any:
    """Left alone, cattrs would take `"no"` for true. No number in a request is negative."""
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        raise ValueError
    return value


def _list(value: Any, kind: Any) -> list[Any]:
    return [_CONVERTER.structure(each, kind.__args__[0]) for each in _exactly(value, list)]


_CONVERTER = cattrs.Converter()
for _kind in int, str, bool:
    _CONVERTER.register_structure_hook(_kind, _exactly)
_CONVERTER.register_structure_hook_func(lambda kind: getattr(kind, "__origin__", 0) is list, _list)
