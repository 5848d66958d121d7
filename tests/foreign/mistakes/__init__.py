"""Reads the tables of newcomers' mistakes in this folder.

A blank line ends a case. Its code comes first: if that is indented, it is put in a function that
has some variables at hand. Then come the one error that it gets, after `!`, and its help, after
`?`. A last line `= fixed` says that `--fix` leaves no error.
"""

from pathlib import Path
from typing import NamedTuple

_AROUND = """\
import std.collections {{ Vec, HashMap }};
type Point = {{ x: i32, y: i32 }};
type Shape = | Circle {{ r: f64 }} | Dot;
error Bad {{}}
function risky() -> i32 error Bad {{ return ok 1; }}
function bump(inout n: i32) {{ n = n + 1; }}
function body(s: String, xs: View<i32>, o: i32?, p: Point, q: Point?, shape: Shape, b: Bool)
  error Bad effects [io] {{
  var n = 1;
  var v = Vec.new<i32>();
  var m = HashMap.new<String, i32>();
{}
  println("end");
}}
"""


class Mistake(NamedTuple):
    code: str
    expected: list[str]

    @property
    def program(self):
        return _AROUND.format(self.code) if self.code.startswith(" ") else self.code + "\n"


def read(path):
    for case in Path(path).read_text("utf-8").strip("\n").split("\n\n"):
        lines = case.split("\n")
        expected = [line for line in lines if line.startswith(("! ", "? ", "= "))]
        yield Mistake("\n".join(lines[: len(lines) - len(expected)]), expected)


def tables():
    return sorted(Path(__file__).parent.glob("*.txt"))
