"""Generated programs. Without guards they keep to what Ferrule's own server can check."""

_UNIT = """\
type Order{n} =
  | Placed{n} {{ items: i32 }}
  | Shipped{n} {{ items: i32, days: i32 }}
  | Lost{n};

// The refund that an order is due.
function refund{n}(order: Order{n}, rate: i32) -> i32 {{
  const base = match order {{
{arms}
  }};
  return base + {n};
}}

function tier{n}(points: i32, bonus: i32) -> i32 {{
  var total: i32 = 0;
  for step in 0..points {{
    if step % 3 == 0 && bonus > 0 {{
      total = total + step * bonus;
    }} else {{
      total = total - 1;
    }}
  }}
  return match total {{
{tiers}
  }};
}}

function report{n}(count: i32, cap io: Io) -> i32 effects [io] {{
  const order = Shipped{n} {{ items: count, days: 4 }};
  const due: i32 = refund{n}(order, 7);
  var left: i32 = tier{n}(due, count);
  while left > 100 {{
    left = left - 25;
  }}
  if left == 0 {{
    println("nothing is due");
    return 0;
  }}
  print("due: ");
  print_i32(left);
  print_newline();
  return left;
}}

"""
_ARMS = """\
    Placed{n} {{ items }} -> items * rate;
    Shipped{n} {{ items, days }} -> items * rate - days;
    Lost{n} -> 100;"""
_GUARDED_ARMS = """\
    Shipped{n} {{ items, days }} where days > items + {n} -> items * rate - days;
    Placed{n} {{ items }} | Shipped{n} {{ items, .. }} -> items * rate;
    Lost{n} -> 100;"""
_TIERS = "    0 -> 0;\n    1 -> 10;\n    _ -> total / 2;"
_RANGE_TIERS = "    low where low < {n} -> 0;\n    high where high > 1{n}00 -> 10;\n    _ -> 5;"
_PROVED_TIERS = """\
    low where low < bonus + {n} -> 0;
    high where high > bonus + {n} -> 10;
    same where same == bonus + {n} -> 5;"""

STYLES = {
    "": (_ARMS, _TIERS),
    "guards": (_GUARDED_ARMS, _RANGE_TIERS),
    "Z3 guards": (_GUARDED_ARMS, _PROVED_TIERS),
}
"""With guards, every match has some. With Z3 guards, every other match takes a proof."""

UNIT_LINES = 48


def program(lines: int, style: str = "") -> str:
    arms, tiers = STYLES[style]
    return "".join(
        _UNIT.format(n=n, arms=arms.format(n=n), tiers=tiers.format(n=n))
        for n in range(1, max(round(lines / UNIT_LINES), 1) + 1)
    )


NONLINEAR_GUARDS = """\
function nonlinear(a: i64, b: i64, c: i64) -> i32 {
  return match a {
    _ where a * a * a + b * b * b == c * c * c + 33 -> 1;
    _ where a * b * c > a * a + b * b + 7 -> 2;
    _ where a * a * b - c * c * b != 1234567 -> 3;
    _ -> 0;
  };
}
"""
"""Z3 takes seconds to find that nothing is wrong with these."""

_USER = """\
// The number of corners.
function corners{n}(shape: Shape, extra: i32) -> i32 {{
  const count = match shape {{
    Dot -> 0;
    Line -> 2;
    Polygon {{ sides }} -> sides;
  }};
  return count + extra;
}}

"""


def union_with_users(count: int) -> str:
    """Each user has ten lines, and misses any new variant."""
    union = "type Shape =\n  | Dot\n  | Line\n  | Polygon { sides: i32 };\n\n"
    return union + "".join(_USER.format(n=n) for n in range(count))


def early_returns(lines: int) -> str:
    """One function, in which each line adds a fact. Only all of them make its match complete."""
    tests = "".join(f"  if n == {n} {{ return {n % 7}; }}\n" for n in range(lines))
    ending = f"  return match n {{ {lines}..=65535 -> 0; }};\n"
    return f"function classify(n: u16) -> i32 {{\n{tests}{ending}}}\n"


def small_program() -> str:
    """Thirty lines."""
    return "\n".join(program(1).split("\n")[:30]) + "\n"
