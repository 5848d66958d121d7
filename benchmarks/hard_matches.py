"""Times `ferrule check` beside rustc on matches that are hard for an exhaustiveness checker.

    python benchmarks/hard_matches.py [--ferrule COMMAND] [--rustc COMMAND] [--timeout SECONDS]

Each figure is the CPU time of the whole process. A case passes if the verdicts are right and the
time is within twice rustc's, or within a second. The exit status is 1 if any case fails.
"""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

GAP, DEAD = "non-exhaustive-match", "unreachable-arm"


@dataclass
class Case:
    name: str
    ferrule: str
    rust: str
    expected: dict[str, int]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--ferrule", default=str(Path(sys.executable).with_name("ferrule")))
    parser.add_argument("--rustc", default="rustc")
    parser.add_argument("--timeout", type=float, default=20, help="for each run, in seconds")
    options = parser.parse_args()
    ferrule, rustc = shlex.split(options.ferrule), shlex.split(options.rustc)
    if not shutil.which(ferrule[0]):
        parser.error(f"can't find {ferrule[0]}: name the command with --ferrule")

    print(f"{'match':<36}{'ferrule':>9}{'rustc':>10}{'ratio':>8}  result")
    with tempfile.TemporaryDirectory() as folder:
        passed = [compare(case, ferrule, rustc, options.timeout, Path(folder)) for case in cases()]
    return 0 if all(passed) else 1


def cases() -> Iterator[Case]:
    yield flags_case("60 Bools, an arm for each", 60, [{i: True} for i in range(60)], {GAP: 1})
    both = [{i: on} for on in (True, False) for i in range(20)]
    yield flags_case("20 Bools, both arms for each", 20, both, {DEAD: 19})
    literals = [*map(str, range(16_384)), "_"]
    yield match_case("16,384 integer literals", ("", "i32", literals), ("", "i32", literals), {})

    names = [f"V{index}" for index in range(250)]
    ferrule_types = f"type E = | {' | '.join(names)};\ntype S = {{ a: E, b: E }};"
    rust_types = f"pub enum E {{ {', '.join(names)} }}\nuse E::*;\npub struct S {{ a: E, b: E }}"
    diagonal = [*(f"S {{ a: {name}, b: {name} }}" for name in names), "_"]
    yield match_case(
        "diagonal of two 250-variant unions",
        (ferrule_types, "S", diagonal),
        (rust_types, "S", diagonal),
        {},
    )

    random = Random(1)
    clauses = [{i: random.random() < 0.5 for i in random.sample(range(30), 3)} for _ in range(160)]
    yield flags_case("random 3-SAT over 30 Bools", 30, clauses, verdicts_by_search(clauses))


def flags_case(
    name: str, count: int, arms: list[dict[int, bool]], expected: dict[str, int]
) -> Case:
    fields = ", ".join(f"b{index}: Bool" for index in range(count))
    patterns = [
        "S { " + "".join(f"b{i}: {str(on).lower()}, " for i, on in sorted(arm.items())) + ".. }"
        for arm in arms
    ]
    ferrule_types = f"type S = {{ {fields} }};"
    rust_types = f"pub struct S {{ {fields.replace('Bool', 'bool')} }}"
    return match_case(name, (ferrule_types, "S", patterns), (rust_types, "S", patterns), expected)


def match_case(
    name: str,
    ferrule: tuple[str, str, list[str]],
    rust: tuple[str, str, list[str]],
    expected: dict[str, int],
) -> Case:
    """Each language's match is given as its declarations, the subject's type and the patterns."""

    def source(keyword: str, arm: str, types: str, subject: str, patterns: list[str]) -> str:
        arms = "".join(arm.format(pattern, number) for number, pattern in enumerate(patterns))
        return f"{types}\npub {keyword} f(s: {subject}) -> i32 {{\n  match s {{\n{arms}  }}\n}}\n"

    ferrule_source = source("function", "    {} -> {};\n", *ferrule)
    return Case(name, ferrule_source, source("fn", "    {} => {},\n", *rust), expected)


def verdicts_by_search(arms: list[dict[int, bool]]) -> dict[str, int]:
    """The right answer, from a backtracking search that shares nothing with the checker."""

    def can_avoid(avoided: list[dict[int, bool]], chosen: dict[int, bool]) -> bool:
        left = [
            {i: on for i, on in arm.items() if i not in chosen}
            for arm in avoided
            if all(chosen.get(i, on) == on for i, on in arm.items())
        ]
        if not left or not all(left):
            return not left
        field = next(iter(min(left, key=len)))
        return any(can_avoid(left, {field: on}) for on in (False, True))

    dead = sum(not can_avoid(arms[:index], arm) for index, arm in enumerate(arms))
    return dict(+Counter({GAP: int(can_avoid(arms, {})), DEAD: dead}))


def compare(case: Case, ferrule: list[str], rustc: list[str], timeout: float, folder: Path) -> bool:
    (folder / "case.fe").write_text(case.ferrule)
    (folder / "case.rs").write_text(case.rust)
    ours, output = run([*ferrule, "check", "--output-format", "json", "case.fe"], timeout, folder)
    theirs, rustc_text, ratio_text = None, "absent", ""
    if shutil.which(rustc[0]):
        command = [*rustc, "--crate-type=lib", "--emit=metadata", "case.rs"]
        theirs, rustc_output = run(command, timeout, folder)
        is_cut = rustc_output is None
        rustc_text = f"{'>' * is_cut}{theirs:.2f} s"
        ratio_text = f"{'<' * is_cut}{ours / theirs:.2f}"

    found = None if output is None else dict(Counter(d["code"] for d in json.loads(output)))
    if found != case.expected:
        result = "timed out" if found is None else f"wrong: {found}, not {case.expected}"
    else:
        result = "too slow" if theirs is not None and ours > max(1, 2 * theirs) else "ok"
    print(f"{case.name:<36}{ours:>7.2f} s{rustc_text:>10}{ratio_text:>8}  {result}", flush=True)
    return result == "ok"


def run(command: list[str], timeout: float, folder: Path) -> tuple[float, str | None]:
    """The CPU time that the command took, and its output unless it had to be stopped."""
    before = os.times()
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=timeout)
        output = done.stdout
    except subprocess.TimeoutExpired:
        output = None
    after = os.times()
    user = after.children_user - before.children_user
    return max(0.01, user + after.children_system - before.children_system), output


if __name__ == "__main__":
    sys.exit(main())
