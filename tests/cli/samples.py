CLEAN = "function one() -> i32 {\n  return 1;\n}\n"
UNFORMATTED = "function one()->i32{return 1;}"
WARNING = "function idle() {\n  const spare = 1;\n}\n"
ERROR = 'const LIMIT: i32 = "ten";\n'
BROKEN = "function one( -> i32 {\n      return 1;\n}\n"

GAP = """\
// Größe
type Shape = | Circle { radius: f64 } | Point;

function area(shape: Shape) -> f64 {
  return match shape {
    Circle { radius } -> radius;
  };
}
"""
GAP_FILLED = GAP.replace("-> radius;\n", '-> radius;\n    Point -> panic("todo");\n')

DEAD_ARM = """\
function sign(n: u8) -> i32 {
  return match n {
    0..10 -> 1;
    10..=255 -> 2;
    7 -> 3;
  };
}
"""
DEAD_ARM_REMOVED = DEAD_ARM.replace("    7 -> 3;\n", "")
