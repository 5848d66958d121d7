"""Searches for a broken promise: `python -m tests.differential --minutes 30 --seed 1000`."""

import argparse
import sys
import time
from collections import Counter
from itertools import count

from tests.differential.generator.programs import generate
from tests.differential.properties import try_program
from tests.differential.shrinking import shrink


def report(seed, source, trial, should_shrink=True):
    if should_shrink:
        # Most failures show without `--fix` and `fmt`, and shrink much faster so.
        promise = trial.promise
        with_rewrites = try_program(source, with_rewrites=False).promise != promise
        source = shrink(source, lambda text: try_program(text, with_rewrites).promise == promise)
        trial = try_program(source)
    return f"Seed {seed} breaks the promise that {trial.promise}:\n{trial.detail}\n\n{source}"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.differential")
    parser.add_argument("--minutes", type=float, default=1, help="how long to search")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first program")
    parser.add_argument("--programs", type=int, help="stop after this many programs")
    parser.add_argument("--failures", type=int, default=5, help="stop after this many failures")
    parser.add_argument("--no-shrink", action="store_true", help="show failing programs whole")
    options = parser.parse_args()
    deadline = time.monotonic() + 60 * options.minutes
    outcomes = Counter()
    for seed in count(options.seed):
        source = generate(seed).source
        trial = try_program(source)
        outcomes[trial.outcome] += 1
        if trial.outcome == "failed":
            print(report(seed, source, trial, not options.no_shrink), flush=True)
        is_enough = outcomes.total() == options.programs or outcomes["failed"] == options.failures
        if is_enough or time.monotonic() > deadline:
            break
    counts = ", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common())
    print(f"Seeds {options.seed} to {seed}: {counts}")
    return 1 if outcomes["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
