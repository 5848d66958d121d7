LOOP = """
function main() effects [io] {
  var total = 0;
  for i in 0..10 { // @loop
    // @blank
    total = total + i; // @add
  }
  println(format("{}", total)); // @print
}
// @end
"""

SHAPES = """
type Shape = | Circle { radius: i32 } | Square { side: i32 } | Dot;
function size(shape: Shape) -> i32 {
  return match shape {
    Circle { radius } where radius > 10 -> 100; // @large
    Circle { radius } -> radius; // @small
    Square { side }
      where side > 0 // @guard
      -> side;
    _ -> 0;
  };
}
function main() -> i32 {
  return size(Circle { radius: 3 }) + size(Circle { radius: 20 }) + size(Square { side: -1 });
}
"""


def values_at_each_stop(client, name):
    found = []
    while client.event("stopped", "exited")["event"] == "stopped":
        found.append(client.locals()[name])
        client.go()
    return found


def test_an_arm_stops_only_when_it_is_taken(client):
    client.start(SHAPES, "large", "small", "guard")
    for mark, name, value in (
        ("small", "radius", "3"),
        ("large", "radius", "20"),
        ("guard", "side", "-1"),
    ):
        client.stopped("breakpoint")
        assert (client.where(), client.locals()[name]) == (mark, value)
        client.go()
    assert client.exited() == 103


def test_a_column_chooses_the_guard(client):
    client.start(SHAPES, rules={"large": {"column": 29}})
    path, line = client.marks["large"]
    found = client.ask("breakpointLocations", source={"path": path}, line=line)["breakpoints"]
    assert [each["column"] for each in found] == [29, 44]
    assert values_at_each_stop(client, "radius") == ["3", "20"]


def test_one_on_a_blank_line_moves_down_or_is_refused(client):
    moved, refused = client.start(LOOP, "blank", "end")
    assert (moved["verified"], moved["line"]) == (True, client.marks["add"][1])
    assert not refused["verified"]
    assert client.stopped("breakpoint")["hitBreakpointIds"] == [moved["id"]]


def test_a_hit_count_counts_the_passes_at_which_the_condition_holds(client):
    client.start(LOOP, rules={"add": {"condition": "i % 2 == 1", "hitCondition": ">= 3"}})
    assert values_at_each_stop(client, "i") == ["5", "7", "9"]


def test_a_bare_hit_count_stops_once(client):
    placed = client.start(
        LOOP, rules={"add": {"hitCondition": "3"}, "print": {"hitCondition": "x"}}
    )
    assert [each["verified"] for each in placed] == [True, False]
    assert values_at_each_stop(client, "i") == ["2"]


def test_a_log_message_does_not_stop(client):
    message = 'i={i} {if i > 8 { "}" } else { "é" }} {1 / (i - 8)} {'
    client.start(LOOP, rules={"add": {"condition": "i > 7", "logMessage": message}})
    assert client.exited() == 0
    assert (
        client.output() == "i=8 é <trap[division-by-zero]: the divisor is zero> {\ni=9 } 1 {\n45\n"
    )


def test_a_wrong_or_trapping_condition_says_so_once(client):
    rules = {"add": {"condition": "1 / (i / 5) == 7"}, "print": {"condition": "total"}}
    _, wrong = client.start(LOOP, rules=rules)
    assert not wrong["verified"] and "type-mismatch" in wrong["message"]
    assert client.exited() == 0
    assert client.output("console").count("division-by-zero") == 1
    assert client.output("console").count("type-mismatch") == 1
    assert client.output("stdout") == "45\n"


def test_those_set_before_the_launch_are_checked_at_it(client):
    program = client.write(LOOP)
    client.write('function f() { println(""); } // @other', "other.fe")
    client.ask("initialize")
    client.event("initialized")
    placed = client.break_at("other", "print", add={"condition": "j > 1"})
    assert all(each["verified"] for each in placed)
    client.ask("configurationDone")
    client.ask("launch", program=program)
    changed = [client.event("breakpoint")["body"]["breakpoint"]["message"] for _ in range(2)]
    assert "no part of the program" in changed[0] and "unknown-name" in changed[1]
    client.stopped("breakpoint")
    assert client.where() == "print"


def test_in_a_module_a_generic_function_and_a_closure(client):
    library = """
    pub function apply<T>(value: T, f: (T) -> T) -> T {
      return f(value); // @generic
    }
    """
    client.write(library, "tools.fe")
    main = """
    import tools { apply };
    function main() {
      const step = 2;
      var unused = 7;
      apply("a", function(s: String) -> String { return s; });
      apply(1, function(n: i32) -> i32 {
        const sum = n + step;
        return sum; // @closure
      });
    }
    """
    client.start(main, "generic", "closure")
    for value, type in ('"a"', "String"), ("1", "i32"):
        client.stopped("breakpoint")
        found = client.variables()["value"]
        assert (client.where(), found["value"], found["type"]) == ("generic", value, type)
        client.go()
    client.stopped("breakpoint")
    assert [each["name"] for each in client.stack()] == ["closure in main", "apply", "main"]
    assert client.locals() == {"step": "2", "unused": "7", "n": "1", "sum": "3"}
    assert client.watch("value * 5", depth=1) == "5"


def test_set_and_cleared_while_it_runs(client):
    source = """
    function main() effects [io] {
      println("started");
      var n: i64 = 0;
      while true {
        n = n + 1; // @turn
      }
    }
    """
    client.start(source)
    client.event("output")
    client.break_at("turn")
    client.stopped("breakpoint")
    client.ask("setBreakpoints", source={"path": client.marks["turn"][0]}, breakpoints=[])
    client.go().go("pause").stopped("pause")


def test_lines_and_columns_may_start_at_zero(client):
    program = client.write('function main() {\n  const a = "😀"; const b = a;\n}')
    client.ask("initialize", linesStartAt1=False, columnsStartAt1=False)
    client.ask("launch", program=program)
    client.ask("setBreakpoints", source={"path": program}, breakpoints=[{"line": 1, "column": 5}])
    client.go("configurationDone").stopped()
    assert [(each["line"], each["column"]) for each in client.stack()] == [(1, 18)]
