"""Shares the items of one large file between forks, which inherit the file already parsed."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")


def in_forks(
    work: Callable[[list[_Part]], list[_Result]], parts: list[_Part], processes: int
) -> list[_Result]:
    """Gives `work(parts)`. If a fork can't start or is killed, this process does its share."""
    size = -(-len(parts) // processes)
    first, *others = [parts[start : start + size] for start in range(0, len(parts), size)]
    children = [_start(work, share) for share in others]
    results = work(first)
    for child, share in zip(children, others, strict=True):
        answer = _finish(*child) if child else None
        results += pickle.loads(answer) if answer else work(share)
    return results


def _start(
    work: Callable[[list[_Part]], list[_Result]], share: list[_Part]
) -> tuple[int, int] | None:
    """The child's process id, and the pipe on which it answers."""
    with suppress(OSError):
        reading, writing = os.pipe()
        try:
            if process := os.fork():
                return process, reading
            status = 1
            try:
                os.close(reading)
                with open(writing, "wb") as pipe:
                    pickle.dump(work(share), pipe)
                status = 0
            finally:
                os._exit(status)
        finally:
            os.close(writing)
    return None


def _finish(process: int, reading: int) -> bytes | None:
    with open(reading, "rb") as pipe:
        answer = pipe.read()
    return answer if os.waitpid(process, 0)[1] == 0 else None
