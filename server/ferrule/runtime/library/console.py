"""Standard input and output."""

from collections.abc import Callable

from ferrule.runtime.library.builtin import Factory, Function, Instance, Table
from ferrule.runtime.printing import to_source
from ferrule.runtime.strings import decoded, encoded
from ferrule.runtime.values import Value, maybe
from ferrule.semantic.model.types import BOOL, F64, I64, Type


def _printing(text_of: Callable[..., str]) -> Factory:
    def make(instance: Instance) -> Function:
        write = instance.host.stdout.write

        def print_text(*arguments: Value) -> None:
            write(decoded(text_of(*arguments)))

        return print_text

    return make


def _print_value(type: Type) -> Factory:
    return _printing(lambda value: to_source(value, type))


def _debug_value(type: Type) -> Factory:
    return _printing(lambda label, value: f"{label} = {to_source(value, type)}\n")


def _print_result(type: Type) -> Factory:
    return _printing(lambda tag, value, code: _result_text(tag, to_source(value, type), code))


def _result_text(tag: int, value: object, error_code: int) -> str:
    return f"ok: {value}" if tag == 0 else f"err: {error_code % 2**64:#x}"


def _eprintln(instance: Instance) -> Function:
    def eprintln(_: Value, text: str) -> None:
        instance.host.stdout.flush()
        print(decoded(text), file=instance.host.stderr, flush=True)

    return eprintln


def _read_char(instance: Instance) -> Function:
    def read_char() -> int:
        data = instance.host.stdin.read(1)
        return data[0] if data else -1

    return read_char


def _read_line(instance: Instance) -> Function:
    def read_line(_: Value) -> Value:
        data = instance.host.stdin.readline()
        line = data[:-1].removesuffix(b"\r") if data.endswith(b"\n") else data
        return maybe(encoded(line.decode(errors="replace")) if data else None)

    return read_line


TABLE: Table = {
    "print": _printing(lambda text: text),
    "println": _printing(lambda text: text + "\n"),
    "print_newline": _printing(lambda: "\n"),
    "print_bool": _print_value(BOOL),
    "print_f64": _print_value(F64),
    **{f"print_{name}": _printing(str) for name in ("i8", "i32", "i64", "u32", "u64")},
    "dbg_i32": _debug_value(I64),
    "dbg_i64": _debug_value(I64),
    "dbg_f64": _debug_value(F64),
    "dbg_bool": _debug_value(BOOL),
    "dbg_str": _printing(lambda label, text: f'{label} = "{text}"\n'),
    "print_result_i32": _print_result(I64),
    "print_result_i64": _print_result(I64),
    "print_result_f64": _print_result(F64),
    "print_result_bool": _print_result(BOOL),
    "dbg_result_i32": _printing(
        lambda label, tag, value, code: f"{label} = {_result_text(tag, value, code)}\n"
    ),
    "read_char": _read_char,
    "Io.print": _printing(lambda _, text: text),
    "Io.println": _printing(lambda _, text: text + "\n"),
    "Io.eprintln": _eprintln,
    "Io.read_line": _read_line,
    "Io.flush": lambda instance: lambda _: instance.host.stdout.flush(),
}
