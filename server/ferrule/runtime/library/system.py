"""Files, the clock and random numbers."""

import os
import time
from random import SystemRandom

from ferrule.runtime.library.builtin import Function, Instance, Table, fixed
from ferrule.runtime.numbers import fitted
from ferrule.runtime.strings import decoded, encoded, encoded_name
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import ABSENT, PRESENT, Value
from ferrule.semantic.model.types import I64

_RANDOM = SystemRandom()
_LONGEST_SLEEP = 10**12


def _fallible(operation: Function) -> Function:
    """Turns what goes wrong with a path, the first argument, into an `IoError`."""

    def attempt(_: Value, target: Value, *rest: Value) -> Value:
        path = target if isinstance(target, str) else target[0]  # A `File` holds its path.
        try:
            return PRESENT, operation(decoded(path), *rest)
        except FileNotFoundError:
            return ABSENT, ("NotFound", path)
        except PermissionError:
            return ABSENT, ("Denied", path)
        except OSError as error:
            return ABSENT, ("IoFailure", path, encoded(error.strerror or str(error)))
        except UnicodeDecodeError as error:
            return ABSENT, ("IoFailure", path, f"the byte at offset {error.start} isn't UTF-8")
        except ValueError as error:
            return ABSENT, ("IoFailure", path, encoded(str(error)))

    return attempt


def _open(path: str) -> Value:
    open(path, "rb").close()
    return [encoded(path)]


def _create(path: str) -> Value:
    _write(path, b"")
    return [encoded(path)]


def _read(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def _write(path: str, data: Value) -> None:
    with open(path, "wb") as file:
        file.write(bytes(data))


def _remove(path: str) -> None:
    if os.path.isdir(path) and not os.path.islink(path):
        os.rmdir(path)
    else:
        os.remove(path)


def _sleep(instance: Instance) -> Function:
    def sleep(_: Value, duration: Value) -> None:
        instance.host.stdout.flush()
        time.sleep(min(max(duration[0], 0), _LONGEST_SLEEP) / 1000)

    return sleep


def _random_in(_: Value, low: int, high: int) -> int:
    if low >= high:
        raise Trap("panic", f"the range {low}..{high} holds no number")
    return _RANDOM.randrange(low, high)


def _fill_randomly(_: Value, view: Value) -> None:
    view.overwrite(list(os.urandom(len(view))))


TABLE: Table = {
    "Clock.sleep": _sleep,
    **fixed(
        {
            "Fs.open": _fallible(_open),
            "Fs.create": _fallible(_create),
            "Fs.read_all": _fallible(_read),
            "Fs.read_all_text": _fallible(lambda path: encoded(_read(path).decode())),
            "Fs.write_all": _fallible(_write),
            "Fs.write_all_text": _fallible(lambda path, text: _write(path, text.encode("latin-1"))),
            "Fs.exists": lambda _, path: os.path.exists(decoded(path)),
            "Fs.remove": _fallible(_remove),
            "Fs.mkdir": _fallible(os.mkdir),
            "Fs.read_dir": _fallible(lambda path: sorted(map(encoded_name, os.listdir(path)))),
            "Duration.ms": lambda count: [count],
            "Duration.seconds": lambda count: [fitted(count * 1000, I64)],
            "Clock.now": lambda _: time.time_ns() // 1_000_000,
            "Rng.u32": lambda _: _RANDOM.getrandbits(32),
            "Rng.range": _random_in,
            "Rng.bytes": _fill_randomly,
        }
    ),
}
