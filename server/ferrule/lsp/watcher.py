"""A thread that watches what the client doesn't.

Each folder is watched by itself, without those below it, so that a huge ignored folder costs
nothing. What can't be watched is polled: a path whose folder is missing, a link, whose target may
change anywhere along the way, and everything if the system refuses or there are too many folders.
"""

import os
import threading
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import watchfiles

from ferrule.lsp.connection import log
from ferrule.project.file_io import status_of

MOST_FOLDERS = 2000
"""Setting up a watch holds the interpreter's lock, and the system has only so many to give."""

_PROBE_SECONDS = 0.25
_POLL_SECONDS = 2.0
_REST_PER_WORK = 20
"""Polling rests this many times as long as it works."""


class Watched(NamedTuple):
    folders: frozenset[str] = frozenset()
    """Real paths of folders whose entries are watched."""
    probes: frozenset[str] = frozenset()
    """Paths whose status is polled."""


class Watcher:
    """`report` is called on the thread, with the changed paths, or with none if any may have."""

    def __init__(self, report: Callable[[list[str]], None]) -> None:
        self._report = report
        self._watched = Watched()
        self._is_outdated = threading.Event()
        self._is_stopped = False
        self._thread: threading.Thread | None = None
        self.scan_seconds = 0.0
        """What it costs to look at the whole disk again, which sets the pace of polling."""

    def watch(self, watched: Watched) -> None:
        if watched == self._watched:
            return
        self._watched = watched
        self._is_outdated.set()
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, name="watcher", daemon=True)
            self._thread.start()

    def stop(self) -> None:
        """Waits for the thread, as native code that outlives the interpreter aborts the process."""
        self._is_stopped = True
        self._is_outdated.set()
        if self._thread is not None:
            self._thread.join(5)

    def _run(self) -> None:
        while True:
            self._is_outdated.clear()
            if self._is_stopped:
                return
            folders, probes = self._watched
            statuses: list[object] | None = None
            probe_at = 0.0
            for paths in self._wakings(folders):
                if paths != []:
                    self._report(paths or [])
                if time.monotonic() >= probe_at:
                    started = time.thread_time()
                    before, statuses = statuses, [status_of(path) for path in probes]
                    probe_at = time.monotonic() + (time.thread_time() - started) * _REST_PER_WORK
                    # The first report covers what happened before the watch began.
                    if statuses != before:
                        self._report([])

    def _wakings(self, folders: frozenset[str]) -> Iterator[list[str] | None]:
        """Yields the changed paths, or None for "any", until the watch must be set up again."""
        if 0 < len(folders) <= MOST_FOLDERS:
            try:
                yield from self._events(folders)
                return
            except FileNotFoundError:
                # The folder went before its watch began, and may be back by the next try.
                self._is_outdated.wait(_PROBE_SECONDS)
                yield []
                return
            except Exception as error:
                log.info("polling, as files can't be watched: %r", error)
        polled_at = time.monotonic()
        while not self._is_outdated.wait(_PROBE_SECONDS):
            rest = max(_POLL_SECONDS, self.scan_seconds * _REST_PER_WORK)
            if folders and time.monotonic() - polled_at > rest:
                polled_at = time.monotonic()
                yield None
            else:
                yield []

    def _events(self, folders: frozenset[str]) -> Iterator[list[str]]:
        for events in watchfiles.watch(
            *folders,
            watch_filter=None,
            debounce=200,
            step=25,
            stop_event=self._is_outdated,
            rust_timeout=int(_PROBE_SECONDS * 1000),
            yield_on_timeout=True,
            recursive=False,
            ignore_permission_denied=True,
        ):
            yield [path for _, path in events]
            # A watch ends with its folder, even if another takes the name at once.
            if any(path in folders and kind != watchfiles.Change.modified for kind, path in events):
                return


def watched_for(folders: set[str], files: set[str], probes: set[str]) -> Watched:
    """Watches the folders, and each file through its folder if that exists."""
    parents = {parent for parent in set(map(os.path.dirname, files)) if os.path.isdir(parent)}
    orphans = {file for file in files if os.path.dirname(file) not in parents}
    # A folder's own watch doesn't tell of a move further up.
    every = folders | parents
    tops = {folder for folder in every if os.path.dirname(folder) not in every}
    return Watched(frozenset(every), frozenset(probes | orphans | tops))
