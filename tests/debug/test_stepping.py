CALLS = """
function double(n: i32) -> i32 {
  const twice = n * 2; // @twice
  return twice; // @leave
}
function main() -> i32 {
  const a = double(1); // @first
  const b = double(a); // @second
  return double(b); // @last
}
"""


def trail(client, command):
    marks = []
    while client.event("stopped", "exited")["event"] == "stopped":
        marks.append(client.where())
        client.go(command)
    return marks


def test_over_in_and_out(client):
    client.start(CALLS, stopOnEntry=True)
    client.stopped("entry")
    assert client.where() == "first"
    assert [client.step(each) for each in ("next", "stepIn", "stepOut")] == [
        "second",
        "twice",
        "second",
    ]
    assert client.variables(scope=1)["result"]["value"] == "4"
    assert [client.step(each) for each in ("next", "stepIn", "next", "next")] == [
        "last",
        "twice",
        "leave",
        "last",
    ]
    assert client.go("next").exited() == 8


def test_a_breakpoint_ends_a_step_over(client):
    client.start(CALLS, "leave", stopOnEntry=True)
    client.stopped("entry")
    client.go("next").stopped("breakpoint")
    assert client.where() == "leave"


def test_a_match_visits_each_guard_that_is_tried_and_then_the_arm(client):
    source = """
    function main() -> i32 {
      const n: i32? = Some { value: 5 }; // @bind
      return match n { // @match
        Some { value } where value > 100 -> 1; // @first
        None where true -> 2;
        Some { value } where value < 0 -> 3; // @second
        Some { value } where value == 5 -> // @third
          4; // @arm
        _ -> 5;
      };
    }
    """
    client.start(source, stopOnEntry=True)
    assert trail(client, "next") == ["bind", "match", "first", "second", "third", "arm"]


def test_loops_conditions_and_deferred_code(client):
    source = """
    function main() {
      var n = 0; // @var
      defer {
        n = 9; // @deferred
      };
      for i in 0..2 { // @for
        if i == 7 { // @if
          break;
        } else if i == 0 { // @elif
          continue; // @continue
        }
      }
      while n < 1 { // @while
        n = n + 1; // @turn
      }
    }
    """
    client.start(source, stopOnEntry=True)
    expected = "var for if elif continue for if elif for while turn while deferred"
    assert trail(client, "next") == expected.split()


def test_a_step_over_stays_in_its_call_of_a_recursive_function(client):
    source = """
    function sum(n: i32) -> i32 {
      if n == 0 { return 0; }
      const rest = sum(n - 1); // @call
      return rest + n; // @after
    }
    function main() -> i32 { return sum(5); }
    """
    client.start(source, rules={"call": {"condition": "n == 3"}})
    client.stopped()
    assert client.step("next") == "after"
    assert client.locals() == {"n": "3", "rest": "3"}


def test_a_step_goes_into_a_closure_that_a_built_in_calls(client):
    source = """
    function main() {
      const doubled = map([1], function(n: i32) -> i32 { // @map
        return n * 2; // @inside
      });
    }
    """
    client.start(source, stopOnEntry=True)
    assert trail(client, "stepIn") == ["map", "inside", "map"]


def test_pause_in_an_empty_loop(client):
    client.start('function main() effects [io] { println("go"); while true {} }')
    client.event("output")
    assert not client.request("stackTrace", threadId=1)["success"]
    client.go("pause").stopped("pause")
    assert [each["name"] for each in client.stack()] == ["main"]


def test_pause_in_a_sleep(client):
    source = """
    function main() with cap clock: Clock, cap io: Io {
      const n = 4;
      io.println("go");
      clock.sleep(Duration.seconds(500)); // @sleep
    }
    """
    client.start(source)
    client.event("output")
    client.go("pause").stopped("pause")
    assert (client.where(), client.watch("n + 1")) == ("sleep", "5")


def test_code_nested_too_deeply_for_one_python_function(client):
    loops = "".join(f"for i{n} in 0..1 {{\n" for n in range(20))
    client.start(
        f"function main() {{\n{loops}const a = 1; // @a\nconst b = a; // @b\n{'}' * 21}", "a"
    )
    client.stopped()
    assert client.step("next") == "b"
    assert len(client.stack()) == 1
    assert client.watch("a + i0 + i19") == "1"
