"""Prints each speed target beside what this machine measures, in one run.

    python -m benchmarks --peer PATH [SUITE…]

The peer is Ferrule's reference server, `ferrule-lsp`. It can't check guards, so it always gets the
program without them. Without a peer, the rows that compare with it show only our own time.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from benchmarks.editing import Buffer, opened
from benchmarks.programs import (
    NONLINEAR_GUARDS,
    STYLES,
    early_returns,
    program,
    small_program,
    union_with_users,
)

BIN = Path(sys.executable).parent
SERVER = [str(BIN / "ferrule-ls"), "--stdio"]
CHECK = [str(BIN / "ferrule"), "check"]
KINDS = {style and f", {style}": style for style in STYLES}

_TYPED_LINE = "  const next = tier1(total + bonus, match points { 0 -> 1; _ -> 2; });"
_BROKEN_LINES = (
    "",
    "  if total > {\n",
    "  const half = (total /\n  total = total bonus\n",
    "  while (points {\n  var = [1, 2;\n  match total { 0 -> \n",
)


class Table:
    def __init__(self, peer: list[str] | None) -> None:
        self.peer = peer
        self.misses = 0

    def row(
        self, work: str, ours: float, base: float | None, limit: float | None, unit: str = "ms"
    ) -> None:
        scale = 1000 if unit == "ms" else 1
        line = f"{work:<58} {ours * scale:>8.1f} {unit}"
        if base is not None:
            line += f" / {base * scale:>7.1f} {unit} = {ours / base:>6.3f}"
        if base is not None and limit is not None:
            self.misses += ours / base > limit
            line += f"  {'within' if ours / base <= limit else 'MISSES'} {limit:.3g}"
        print(line, flush=True)

    def on_peer(self, lines: int, measure: Callable[[Buffer], float]) -> float | None:
        if self.peer is None:
            return None
        with opened(self.peer, program(lines)) as buffer:
            return measure(buffer)


def keystroke(buffer: Buffer, count: int = 200) -> float:
    """In the function that has the first kind of match."""
    return median(buffer.type_digits(buffer.middle("return base + "), count))


def keystrokes(table: Table) -> None:
    peer = table.on_peer(10_000, lambda buffer: keystroke(buffer, 40))
    for kind, style in KINDS.items():
        with opened(SERVER, program(1_000, style)) as buffer:
            small = keystroke(buffer)
        with opened(SERVER, program(10_000, style)) as buffer:
            large = keystroke(buffer)
            table.row(f"keystroke, 10,000 lines{kind} / peer", large, peer, 0.1)
            table.row(f"keystroke, 10,000 lines{kind} / 1,000 lines", large, small, 3)
            table.row(f"keystroke, unclosed brace{kind} / peer", _unclosed(buffer), peer, 1)
            table.row(f"keystroke, signature{kind} / peer", _signature(buffer), peer, 1)
            for method in ("hover", "completion"):
                table.row(f"{method}, 95th percentile{kind} / peer", _ask(buffer, method), peer, 1)
            actions = _ask(buffer, "codeAction")
            table.row(f"code actions, 95th percentile{kind} / peer", actions, peer, None)
    with opened(SERVER, program(1_000)) as buffer:
        peer = table.on_peer(1_000, keystroke)
        table.row("keystroke, 1,000 lines / peer", keystroke(buffer), peer, None)


def _unclosed(buffer: Buffer) -> float:
    at = buffer.middle("  return base + ") - len("  return base + ")
    opener = "  if rate > 0 {\n"
    buffer.edit(at, at, opener)
    assert [each["code"] for each in buffer.diagnostics] == ["syntax-error"]
    seconds = keystroke(buffer, 60)
    buffer.edit(at, at + len(opener), "")
    return seconds


def _signature(buffer: Buffer) -> float:
    """The parameter's type changes, so the function and its caller are both rechecked."""
    at = buffer.middle(", rate: i")
    return median([buffer.edit(at, at + 2, ("32", "64")[n % 2]) for n in range(1, 61)])


def _ask(buffer: Buffer, method: str) -> float:
    """Each request follows a keystroke, so that no answer is left over from the last."""
    edited = buffer.middle("return base + ")
    marks = ["return ba", "= refun", "match or", "total = to", "print_", "    Lo"]
    times = []
    for n in range(200):
        buffer.edit(edited, edited + 1, str(1 + n % 9))
        times.append(buffer.ask(method, buffer.middle(marks[n % len(marks)])))
    return quantiles(times, n=20)[-1]


def waiting(table: Table) -> None:
    peer = table.on_peer(10_000, lambda buffer: keystroke(buffer, 40))
    table.row("longest hover, beside nonlinear guards / peer", _beside_a_proof(), peer, 1)
    table.row("longest hover, new variant with 1,000 users / peer", _beside_users(), peer, 1)
    with opened(SERVER, program(10_000)) as buffer:
        for name, method in (("symbols", "documentSymbol"), ("completion", "completion")):
            seconds = _ask_in_broken_code(buffer, method)
            table.row(f"{name}, broken function, 95th percentile / peer", seconds, peer, 0.5)


def _beside_a_proof() -> float:
    """Each keystroke changes a guard, so that it needs a new proof. The hover is on the `match`."""
    with opened(SERVER, program(10_000) + NONLINEAR_GUARDS) as buffer:
        buffer.client.settle()
        digit, keyword = buffer.middle("c * c * c + 3"), buffer.middle("i32 {\n  return mat")
        times = [t for n in "456" for t in buffer.hovers_after_edit(digit, digit + 1, n, keyword)]
        assert not buffer.diagnostics
    return max(times)


def _beside_users() -> float:
    with opened(SERVER, union_with_users(1_000)) as buffer:
        at, times = buffer.source.text.index("  | Line"), []
        for typed in ("  | C\n", *"ircle"):
            name = buffer.source.text.index("Shape")
            times += buffer.hovers_after_edit(at, at, typed, name)
            at += len(typed.rstrip())
            assert len(buffer.diagnostics) == 1_000
    return max(times)


def _ask_in_broken_code(buffer: Buffer, method: str) -> float:
    """Types lines letter by letter, below others that are left unfinished, and asks after each."""
    start, times = buffer.middle("  var total: i32 = 0;\n"), []
    for above in _BROKEN_LINES:
        buffer.edit(start, start, above + "\n")
        at = start + len(above)
        for letter in _TYPED_LINE:
            buffer.edit(at, at, letter)
            at += 1
            times.append(buffer.ask(method, at))
        buffer.edit(start, at + 1, "")
    return quantiles(times, n=20)[-1]


def memory(table: Table) -> None:
    for kind, style in KINDS.items():
        with opened(SERVER, program(10_000, style)) as buffer:
            sizes = []
            for edits in (100, 9_900):
                keystroke(buffer, edits * 9 // 10)
                at = buffer.middle(", rate: i")
                for n in range(1, edits // 10 + 1):
                    buffer.edit(at, at + 2, ("32", "64")[n % 2])
                sizes.append(buffer.resident_megabytes())
        table.row(f"memory after 10,000 edits{kind} / after 100", sizes[1], sizes[0], 1.1, "MB")


def _run(command: list[str], runs: int) -> tuple[float, float]:
    """The median seconds of a command that must succeed, and its peak megabytes."""
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - started)
        assert status == 0, command
    return median(times), usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def _beside_peer_opening(
    table: Table, check: Callable[[], tuple[float, float]]
) -> tuple[float, float | None]:
    """The medians of our time and the peer's. They take turns, as the machine's speed drifts."""
    ours, opens = [], []
    for _ in range(9):
        ours.append(check()[0])
        opens.append(table.on_peer(10_000, lambda buffer: buffer.seconds_to_open))
    return median(ours), median(opens) if table.peer else None


def checking(table: Table) -> None:
    with tempfile.TemporaryDirectory() as folder:

        def check(text: str, runs: int) -> tuple[float, float]:
            Path(folder, "main.fe").write_text(text)
            return _run([*CHECK, str(Path(folder, "main.fe"))], runs)

        python = _run([sys.executable, "-c", "pass"], 31)[0]
        table.row("check, 30 lines / python -c pass", check(small_program(), 31)[0], python, 8)
        for kind, style in KINDS.items():
            seconds, peer = _beside_peer_opening(table, partial(check, program(10_000, style), 1))
            table.row(f"check, 10,000 lines{kind} / peer opening them", seconds, peer, 15)
            large, megabytes = check(program(100_000, style), 3)
            table.row(f"check, 100,000 lines{kind} / 10,000 lines", large, seconds, 12)
            table.row(f"check, 100,000 lines{kind}, peak memory / 400 MB", megabytes, 400, 1, "MB")
        short, long = [check(early_returns(lines), 5)[0] for lines in (300, 3_000)]
        table.row("check, 3,000 early returns / 300", long, short, 10)
        serial = check(program(100_000), 3)[0]
        for n in range(100):
            Path(folder, "main.fe" if n == 0 else f"part{n}.fe").write_text(program(1_000))
        spread = _run([*CHECK, folder], 3)[0]
        table.row(f"check, 100 files on {os.cpu_count()} cores / as one file", spread, serial, None)
    with opened(SERVER, program(10_000)) as buffer:
        table.row("server opening 10,000 lines / peer", buffer.seconds_to_open, peer, None)


def _script(name: str) -> Callable[[Table], None]:
    def run(table: Table) -> None:
        table.misses += subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]) != 0

    return run


SUITES = {
    "keystrokes": keystrokes,
    "waiting": waiting,
    "checking": checking,
    "memory": memory,
    "matches": _script("hard_matches"),
    "interpreter": _script("interpreter"),
    "growth": _script("growth"),
    "debugging": _script("debugging"),
}


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--peer", metavar="PATH", help="the server to compare with")
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - SUITES.keys():
        parser.error(f"there is no suite {min(unknown)}")
    table = Table([arguments.peer] if arguments.peer else None)
    for name in arguments.suites or SUITES:
        print(f"\n{name}", flush=True)
        SUITES[name](table)
    return 1 if table.misses else 0


if __name__ == "__main__":
    sys.exit(main())
