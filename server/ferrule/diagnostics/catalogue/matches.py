"""Codes for coverage and guards."""

from ferrule.diagnostics.catalogue.rule import Rule


def _match_on_byte(*arms: str) -> str:
    lines = "".join(f"    {arm};\n" for arm in arms)
    return f"function grade(n: u8) -> i32 {{\n  return match n {{\n{lines}  }};\n}}"


RULES: tuple[Rule, ...] = (
    Rule(
        "non-exhaustive-match",
        "error",
        "Some value may get past every arm of a `match`. The error lists the missing patterns, and "
        "where guards leave the gap, one value that gets through. Add those arms, or a `_`.",
        _match_on_byte("a where a < 18 -> 0", "a where a > 18 -> 1"),
    ),
    Rule(
        "refutable-pattern",
        "error",
        "The pattern of a `const` doesn't match every value. Say what happens to the others with "
        "`const … else { … };`, or use `if match`.",
        "function get(m: i32?) -> i32 {\n  const Some { value } = m;\n  return value;\n}",
    ),
    Rule(
        "irrefutable-pattern",
        "warning",
        "The pattern of an `if match`, a `while match` or a `const … else` matches every value. "
        "The test can never fail, so a plain `const` says the same.",
        "function get(n: i32) -> i32 {\n  if match n { x -> { return x; } }\n  return 0;\n}",
    ),
    Rule(
        "unreachable-arm",
        "warning",
        "No value enters an arm. Either the arms above take all that it would, and the warning "
        "points at the smallest set of them that does, or no value fits its pattern.",
        _match_on_byte("a where a >= 10 -> 1", "a where a >= 100 -> 2", "_ -> 0"),
        is_unnecessary=True,
    ),
    Rule(
        "unreachable-pattern",
        "warning",
        "One alternative of `|` adds nothing to an arm that is otherwise live.",
        _match_on_byte("1..=9 -> 1", "20 | 5 -> 2", "_ -> 0"),
        is_unnecessary=True,
    ),
    Rule(
        "unsatisfiable-guard",
        "warning",
        "A guard is true for no value of its arm's pattern, so the arm never runs.",
        _match_on_byte("a as 0..10 where a > 50 -> 1", "_ -> 0"),
    ),
    Rule(
        "redundant-guard",
        "warning",
        "A guard is true for every value that reaches it. The last arm of a `match` is exempt, as "
        "spelling its condition out is good style.",
        _match_on_byte("a as 20..30 where a >= 20 -> 1", "_ -> 0"),
        is_unnecessary=True,
    ),
    Rule(
        "unreachable-branch",
        "warning",
        "An `else if` or an `else` never runs. The conditions before it rule it out, or its own is "
        "never true.",
        "function fizz(n: i32) -> i32 {\n  if n % 3 == 0 {\n    return 3;\n"
        "  } else if n % 15 == 0 {\n    return 15;\n  }\n  return 0;\n}",
        is_unnecessary=True,
    ),
    Rule(
        "ruled-out",
        "warning",
        "What the code before it has established leaves no way into an `if`, an `else`, a `while` "
        "or an arm. The warning points at the facts to blame. A body that only panics is exempt, "
        "and so is an arm that its match would need without those facts.",
        "function fare(age: u8) -> i32 {\n  if age > 100 {\n    return 0;\n  }\n"
        "  if age == 120 {\n    return 1;\n  }\n  return 2;\n}",
        is_unnecessary=True,
    ),
    Rule(
        "certain-trap",
        "warning",
        "An index, a slice, a division, a shift, a cast or other arithmetic traps every time that "
        "it is reached. The warning points at the facts that make it so.",
        "function share(total: i32, people: i32) -> i32 {\n  if people == 0 {\n"
        "    return total / people;\n  }\n  return 0;\n}",
    ),
    Rule(
        "unchecked-value",
        "warning",
        "`.value` is read from a `T?` that isn't known to hold one, or from a `Result` whose "
        "`.tag` the function never reads. Where there is no value, it gives a scalar's zero, and "
        "traps for other types. `match` on it, or test it first.",
        "function get(m: i32?) -> i32 {\n  return m.value;\n}",
    ),
    Rule(
        "overlapping-range-ends",
        "hint",
        "One range starts on the very value that another ends on. The earlier pattern takes that "
        "value, which is often a slip for `..`.",
        _match_on_byte("0..=10 -> 1", "10..=20 -> 2", "_ -> 0"),
    ),
    Rule(
        "skipped-range-end",
        "hint",
        "An exclusive range stops one value short of the next range. No range holds that value, "
        "which is often a slip for `..=`.",
        _match_on_byte("0..10 -> 1", "11..20 -> 2", "_ -> 0"),
    ),
)
