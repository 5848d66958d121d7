"""A pool of processes that never outlives the command."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import Any, TypeVar

_Result = TypeVar("_Result")

_MOST_PROCESSES_ON_WINDOWS = 61
"""A larger pool is refused there."""

_work: Callable[[list[str]], list[Any]]
"""Each worker has its own copy, which keeps its parsed imports from one batch to the next."""


def in_processes(
    work: Callable[[list[str]], list[_Result]], batches: list[list[str]], processes: int
) -> Iterator[list[_Result]]:
    """Yields an empty list once the processes run, then the batches' results in order.

    Where processes can't start or are killed, this process does the rest.
    """
    done = 0
    # A fork starts with everything imported, but is unsafe on macOS and missing on Windows.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    if sys.platform == "win32":
        processes = min(processes, _MOST_PROCESSES_ON_WINDOWS)
    try:
        with suppress(OSError, NotImplementedError, BrokenProcessPool):
            pool = ProcessPoolExecutor(processes, context, _start_worker, (work,))
            finished = pool.map(_run, batches)
            yield []
            for results in finished:
                done += 1
                yield results
            pool.shutdown()
    finally:
        for child in multiprocessing.active_children():
            child.kill()
    for batch in batches[done:]:
        yield work(batch)


def _start_worker(work: Callable[[list[str]], list[Any]]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _run(batch: list[str]) -> list[Any]:
    return _work(batch)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
