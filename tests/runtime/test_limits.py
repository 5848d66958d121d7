"""Programs that are larger or deeper than CPython's own compiler allows."""

import pytest

from tests.runtime.support import output_of


def main(body, items=""):
    return f"{items}\nfunction main() effects [io] {{\n{body}\n}}"


def nested(openings, core, closing="}"):
    return "".join(openings) + core + closing * len(openings)


@pytest.mark.parametrize(
    ("term", "operator", "expected"),
    [
        ("n", "+", "2000"),
        ("x", "+", "1000"),
        ("n > 0", "&&", "true"),
        ("n + n < 0", "||", "false"),
        ('"a"', "++", "a" * 2000),
    ],
    ids=["integers", "floats", "and", "or", "strings"],
)
def test_a_chain_of_2000_terms(term, operator, expected):
    chain = f" {operator} ".join([term] * 2000)
    items = f'function f(n: i32, x: f64) -> String {{ return format("{{}}", {chain}); }}'
    assert output_of(main("print(f(1, 0.5));", items)) == expected


def test_a_chain_of_1000_else_if():
    chain = " else ".join([f"if n == {n} {{ {n * 2} }}" for n in range(1000)])
    body = f'for n in [0, 517, 999, 1000] {{ print_i32({chain} else {{ -1 }}); print(" "); }}'
    assert output_of(main(body)) == "0 1034 1998 -1 "


def test_a_match_of_16384_arms():
    arms = "".join([f"{n} -> {n + 1};\n" for n in range(16384)])
    body = (
        f'for n in [0, 9000, 16383, -1] {{ print_i32(match n {{ {arms} _ -> 0; }}); print(" "); }}'
    )
    assert output_of(main(body)) == "1 9001 16384 0 "


def test_a_match_of_many_variants_and_alternatives():
    items = "type Big = " + "".join([f"| V{n} {{ x{n}: i32 }}" for n in range(300)]) + ";"
    arms = "".join([f"V{n} {{ x{n} }} -> x{n} + {n};" for n in range(40)])
    rest = " | ".join([f"V{n} {{ x{n}: x }}" for n in range(40, 300)])
    body = f"""for big in [V17 {{ x17: 100 }}, V299 {{ x299: 5 }}] {{
      print_i32(match big {{ {arms} {rest} -> x; }});
    }}"""
    assert output_of(main(body, items)) == "1175"


@pytest.mark.parametrize(
    "opening",
    [
        "{ defer total = total + 0; ",
        "for i in 0..1 { ",
        "while total == 0 { ",
        "if total > 0 {} else if total < 0 {} else { ",
        "if match total { 0 where total + total == 0 -> { ",
        "match total { " + "".join(f"{n} -> {{}} " for n in range(1, 20)) + "0 | _ -> { ",
    ],
)
def test_nesting_to_the_limit(opening):
    levels = 195 // (opening.count("{") - opening.count("}"))
    closing = "}" * (opening.count("{") - opening.count("}"))
    body = nested([opening] * levels, "total = total + 1;", closing)
    assert output_of(main(f"var total = 0; {body} print_i32(total);")) == "1"


def test_jumps_out_of_deeply_nested_blocks():
    jumps = "if i == 1 { continue; } if i == 2 { break; } if i == 7 { return sum; } sum = sum + 1;"
    body = nested(['{ defer print(""); '] * 60, jumps)
    items = f"""function f(from: i32) -> i32 effects [io] {{
      var sum = 10;
      for i in from..9 {{ {body} sum = sum + 100; }}
      return -sum;
    }}"""
    assert output_of(main('print(format("{} {}", f(0), f(5)));', items)) == "-111 212"


def test_a_trap_inside_deeply_nested_loops():
    body = nested([f"for i{n} in 2..3 {{" for n in range(50)], "print_i32(xs[i0]);")
    expected = "trap[out-of-bounds]: the index is 2, but the length is 1\n"
    assert output_of(main(f"const xs: View<i32> = [1]; {body}")) == expected


def test_deeply_nested_closures_values_and_patterns():
    closures = nested(["(function() -> i32 { return "] * 45, "n", "; })()")
    value = nested(["Some { value: "] * 95, "n", " }")
    pattern = nested(["Some { value: "] * 95, "m", " }")
    body = f"const n = 3; print_i32({closures} + match ({value}) {{ {pattern} -> m; _ -> 0; }});"
    assert output_of(main(body)) == "6"


def test_recursion_goes_deep_through_built_ins():
    items = """function depth(n: i32) -> i32 {
      if n == 0 { return 0; }
      return map([n - 1], function(m: i32) -> i32 { return depth(m); })[0] + 1;
    }"""
    assert output_of(main("print_i32(depth(100000));", items), max_iterations=10**6) == "100000"


def test_a_stack_overflow_can_be_caught():
    items = "function down() -> i32 { return down() + 1; }"
    body = "if match attempt(down) { err { error } -> { print(error.code); } }"
    assert output_of(main(body, items)) == "stack-overflow"


def test_deep_values_are_printed_compared_hashed_and_freed():
    items = """import std.collections { HashMap };
    type List = | Link { next: List } | End;
    function link(next: List) -> List { Link { next } }
    function build() -> List { repeat(End, 20000, link) }"""
    body = """var seen: HashMap<List, i32> = HashMap.new();
    seen.insert(build(), 1);
    var f = function() {};
    for _ in 0..200000 { const inner = f; f = function() { inner(); }; }
    print(format("{} {} {}", build() == build(), seen.get(build()), format("{}", build()).len));"""
    assert output_of(main(body, items)) == f"true Some {{ value: 1 }} {20000 * 15 + 3}"


@pytest.mark.parametrize(
    "body", ["const xs = [0; 1000000000000];", "var xs = [[0; 100000]; 100000]; xs[0][0] = 1;"]
)
def test_an_array_too_large_for_memory_traps(body):
    assert output_of(main(body)).startswith("trap[out-of-memory]: this needs room for 1")
