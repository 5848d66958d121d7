"""`ferrule check --watch`. One workspace lives throughout, so only what changed is rechecked."""

import argparse
import os
import sys
import time
from collections.abc import Iterator

import watchfiles

from ferrule.cli.check_report import check_paths
from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import UsageError, is_terminal, print_error
from ferrule.project.discovery import Discovery
from ferrule.project.settings import SettingsFinder
from ferrule.project.workspace import Workspace

_CLEAR_SCREEN = "\x1b[H\x1b[2J\x1b[3J"
_POLL_MILLISECONDS = 1000
"""Imports and settings outside the watched folders send no events, so they are polled."""


def watch(workspace: Workspace, arguments: argparse.Namespace) -> int:
    """Ends only with Ctrl-C, unless a path is missing from the start."""
    paths = arguments.paths or ["."]
    for path in paths:
        os.stat(path)
    listing = _listing(workspace, paths)
    _check(workspace, arguments)
    for count, has_events in enumerate(_wakings(paths)):
        has_changed = bool(workspace.reload_changed_files())
        if workspace.settings.has_changed():
            workspace.settings, has_changed = SettingsFinder(), True
        # The first waking lists files too, as one may have appeared before the watch began.
        if has_events or has_changed or count == 0 or not listing:
            previous, listing = listing, _listing(workspace, paths)
            has_changed |= listing != previous
        if has_changed:
            _check(workspace, arguments)
    return 0


def _check(workspace: Workspace, arguments: argparse.Namespace) -> None:
    if is_terminal(sys.stdout):
        print(_CLEAR_SCREEN, end="", flush=True)
    inputs = Inputs(workspace)
    try:
        paths = inputs.find(arguments.paths, arguments.force_exclude)
        check_paths(inputs, paths, jobs=1).print(arguments.output_format, sys.stdout)
    except UsageError as error:
        print_error(str(error))
    print(f"[{time.strftime('%H:%M:%S')}] Watching for changes. Ctrl-C stops.", file=sys.stderr)


def _listing(workspace: Workspace, paths: list[str]) -> set[tuple[str, str]]:
    """The files that can be read now, and where their links lead."""
    discovery = Discovery(workspace.settings)
    return {
        (file, os.path.realpath(file))
        for path in paths
        for file in (discovery.source_files(path) if os.path.isdir(path) else [path])
        if os.access(file, os.R_OK)
    }


def _wakings(paths: list[str]) -> Iterator[bool]:
    """Yields whether something may have been made or deleted, at least once a second."""
    folders = [path for path in paths if os.path.isdir(path)]
    # An editor that saves by renaming would end a watch on the file itself.
    parents = {os.path.dirname(os.path.realpath(path)) for path in paths}
    try:
        for events in watchfiles.watch(
            *(folders or parents),
            recursive=bool(folders),
            rust_timeout=_POLL_MILLISECONDS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        ):
            yield bool(events) or len(folders) < len(paths)
    except (OSError, RuntimeError):
        # The system has run out of watches, or a folder can't be watched, so poll instead.
        while True:
            time.sleep(_POLL_MILLISECONDS / 1000)
            yield True
