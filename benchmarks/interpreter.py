"""Times programs in the interpreter beside the same programs written in plain Python.

    python benchmarks/interpreter.py [--rounds N] [NAME ...]

The two take turns in one process. Each figure is the median, over the rounds, of their CPU times.
The Ferrule program checks for overflow, and the Python one doesn't. Checking and compiling are not
timed. The exit status is 1 if a result differs, or a ratio is above the target.
"""

import argparse
import io
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

from ferrule.project.workspace import Workspace
from ferrule.runtime.host import Budgets, Host
from ferrule.runtime.program import Program

TARGET = 1.5


class Case(NamedTuple):
    python: Callable[[], int]
    ferrule: str


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(CASES)}")
    parser.add_argument("--rounds", type=int, default=21)
    options = parser.parse_args()
    if unknown := set(options.names) - set(CASES):
        parser.error(f"there is no case {min(unknown)}")
    print(f"{'program':<16}{'ferrule':>10}{'python':>10}{'ratio':>8}")
    passed = [compare(name, max(options.rounds, 1)) for name in options.names or CASES]
    return 0 if all(passed) else 1


def compare(name: str, rounds: int) -> bool:
    python, source = CASES[name]
    workspace = Workspace()
    document = workspace.open("untitled:benchmark", source)
    workspace.refresh()
    assert not workspace.diagnostics(document), workspace.diagnostics(document)
    host = Host(io.BytesIO(), sys.stdout, sys.stderr, Budgets())
    program = Program(document.module, host)
    compiled = program.compile_function(document.module.scope.values.entries["main"])
    with host.running():
        our_result, their_result = compiled(), python()
        runs = [(timed(compiled), timed(python)) for _ in range(rounds)]
    ours, theirs = map(median, zip(*runs, strict=True))
    ratio = median(first / second for first, second in runs)
    remark = "" if our_result == their_result else f"  {our_result} is not {their_result}"
    print(f"{name:<16}{ours * 1000:>7.0f} ms{theirs * 1000:>7.0f} ms{ratio:>8.2f}{remark}")
    return not remark and ratio <= TARGET


def timed(function: Callable[[], int]) -> float:
    start = time.process_time()
    function()
    return time.process_time() - start


def fibonacci(n):
    if n < 2:
        return n
    return fibonacci(n - 1) + fibonacci(n - 2)


CALLS = """
function fibonacci(n: i32) -> i32 {
  if n < 2 { return n; }
  return fibonacci(n - 1) + fibonacci(n - 2);
}
function main() -> i32 { return fibonacci(27); }
"""


def collatz():
    total = 0
    for start in range(1, 6000):
        n = start
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            total += 1
    return total


COLLATZ = """
function main() -> i64 {
  var total: i64 = 0;
  for start in 1..6000 {
    var n = i64(start);
    while n != 1 {
      n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
      total = total + 1;
    }
  }
  return total;
}
"""


def squares(limit=500_000):
    total = i = 0
    while i < limit:
        total += i * i - i
        i += 1
    return total


SQUARES = """
function squares(limit: i64) -> i64 {
  var total: i64 = 0;
  var i: i64 = 0;
  while i < limit {
    total = total + (i * i - i);
    i = i + 1;
  }
  return total;
}
function main() -> i64 { return squares(500000); }
"""


def sieve():
    composite = [False] * 300_000
    count = 0
    for n in range(2, 300_000):
        if not composite[n]:
            count += 1
            multiple = n + n
            while multiple < 300_000:
                composite[multiple] = True
                multiple += n
    return count


SIEVE = """
function main() -> i32 {
  var composite = [false; 300000];
  var count = 0;
  for n in 2..300000 {
    if !composite[n] {
      count = count + 1;
      var multiple = n + n;
      while multiple < 300000 {
        composite[multiple] = true;
        multiple = multiple + n;
      }
    }
  }
  return count;
}
"""

ADD, SUBTRACT, SCALE, LIMIT, SKIP = range(5)


def step(value, operation):
    kind = operation[0]
    if kind == ADD:
        return value + operation[1]
    if kind == SUBTRACT:
        return value - operation[1]
    if kind == SCALE:
        return value * operation[1] % operation[2]
    if kind == LIMIT and value > operation[1]:
        return operation[1]
    return value


def dispatch():
    operations = [(ADD, 17), (SCALE, 3, 1009), (SKIP,), (LIMIT, 900), (ADD, 9), (SUBTRACT, 4)]
    value = 1
    for _ in range(60_000):
        for operation in operations:
            value = step(value, operation)
    return value


DISPATCH = """
type Operation =
  | Add { n: i32 } | Subtract { n: i32 } | Scale { by: i32, modulus: i32 }
  | Limit { n: i32 } | Skip;
function step(value: i32, operation: Operation) -> i32 {
  return match operation {
    Add { n } -> value + n;
    Subtract { n } -> value - n;
    Scale { by, modulus } -> value * by % modulus;
    Limit { n } where value > n -> n;
    _ -> value;
  };
}
function main() -> i32 {
  const operations = [
    Add { n: 17 }, Scale { by: 3, modulus: 1009 }, Skip, Limit { n: 900 }, Add { n: 9 },
    Subtract { n: 4 },
  ];
  var value = 1;
  for _ in 0..60000 {
    for operation in operations { value = step(value, operation); }
  }
  return value;
}
"""


class Ball:
    __slots__ = ("x", "dx", "bounces")

    def __init__(self, x, dx, bounces):
        self.x = x
        self.dx = dx
        self.bounces = bounces


def move(ball):
    ball.x += ball.dx
    if ball.x < 0 or ball.x > 100:
        ball.dx = -ball.dx
        ball.bounces += 1


def records():
    ball = Ball(0, 7, 0)
    for _ in range(400_000):
        move(ball)
    return ball.bounces


RECORDS = """
type Ball = { x: i32, dx: i32, bounces: i32 };
function advance(inout ball: Ball) {
  ball.x = ball.x + ball.dx;
  if ball.x < 0 || ball.x > 100 {
    ball.dx = -ball.dx;
    ball.bounces = ball.bounces + 1;
  }
}
function main() -> i32 {
  var ball: Ball = { x: 0, dx: 7, bounces: 0 };
  for _ in 0..400000 { advance(inout ball); }
  return ball.bounces;
}
"""


def fields():
    ball = Ball(0, 1, 0)
    for i in range(500_000):
        ball.x += ball.dx
        ball.bounces += i % 3
    return ball.x + ball.bounces


FIELDS = """
type Ball = { x: i64, dx: i64, bounces: i64 };
function main() -> i64 {
  var ball: Ball = { x: 0, dx: 1, bounces: 0 };
  for i in 0..500000 {
    ball.x = ball.x + ball.dx;
    ball.bounces = ball.bounces + i64(i % 3);
  }
  return ball.x + ball.bounces;
}
"""


def moved(ball):
    return Ball(ball.x + ball.dx, ball.dx, ball.bounces + 1)


def new_records():
    ball = Ball(0, 7, 0)
    for _ in range(200_000):
        ball = moved(ball)
    return ball.x


NEW_RECORDS = """
type Ball = { x: i32, dx: i32, bounces: i32 };
function moved(ball: Ball) -> Ball {
  return { x: ball.x + ball.dx, dx: ball.dx, bounces: ball.bounces + 1 };
}
function main() -> i32 {
  var ball: Ball = { x: 0, dx: 7, bounces: 0 };
  for _ in 0..200000 { ball = moved(ball); }
  return ball.x;
}
"""

CASES = {
    "calls": Case(lambda: fibonacci(27), CALLS),
    "collatz": Case(collatz, COLLATZ),
    "squares": Case(squares, SQUARES),
    "sieve": Case(sieve, SIEVE),
    "dispatch": Case(dispatch, DISPATCH),
    "inout-record": Case(records, RECORDS),
    "record-fields": Case(fields, FIELDS),
    "new-records": Case(new_records, NEW_RECORDS),
}

if __name__ == "__main__":
    sys.exit(main())
