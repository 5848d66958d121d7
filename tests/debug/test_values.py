from tests.debug.client import values

VALUES = """
import std.collections { Vec, HashMap };
type Point = { y: i32, x: i32 };
type Shape = | Circle { centre: Point } | Dot;
const ORIGIN = Point { y: 0, x: 0 };
const BROKEN = share(1, 0);
function share(total: i32, people: i32) -> i32 { return total / people; }
function forever() -> i32 { while true {} }
function endless(n: i32) -> i32 { return endless(n) + 1; }
function main() effects [io, alloc] {
  const shape = Circle { centre: Point { y: 1, x: 2 } };
  const text = "é\\n";
  var numbers = Vec.new<i32>();
  for n in 0..5000 { numbers.push(n); }
  var ages = HashMap.new<String, u8>();
  ages.insert("Ada", 36);
  const maybe: Point? = Some { value: ORIGIN };
  const none: i32? = None;
  var count = 1;
  const bump = function() -> i32 { count = count + 1; return count; };
  { const text = 0; }
  println(format("{} {}", count, numbers.len)); // @here
  const later = 1;
}
"""


def test_values_are_written_as_source_and_expand(client):
    client.start(VALUES, "here")
    client.stopped()
    found = client.variables()
    assert list(found) == ["shape", "text", "numbers", "ages", "maybe", "none", "count", "bump"]
    assert found["shape"]["value"] == "Circle { centre: Point { y: 1, x: 2 } }"
    assert (found["text"]["value"], found["count"]["value"]) == ('"é\\n"', "1")
    assert (found["ages"]["type"], found["none"]["variablesReference"]) == (
        "HashMap<String, u8>",
        0,
    )
    assert values(client.children(client.children(found["shape"])["centre"])) == {
        "y": "1",
        "x": "2",
    }
    assert values(client.children(found["ages"])) == {'"Ada"': "36"}

    numbers = found["numbers"]
    assert numbers["indexedVariables"] == 5000
    assert numbers["value"].startswith("[0, 1, 2") and numbers["value"].endswith("…")
    page = client.children(numbers, filter="indexed", start=4998, count=100)
    assert values(page) == {"[4998]": "4998", "[4999]": "4999"}
    assert client.watch(page["[4999]"]["evaluateName"]) == "4999"
    assert client.children(numbers, filter="named") == {}
    assert client.children(client.children(numbers)["[1000..2000]"])["[1500]"]["value"] == "1500"

    client.go().exited()
    stale = client.request("variables", variablesReference=numbers["variablesReference"])
    assert not stale["success"]


def test_watches_are_checked_and_change_nothing(client):
    client.start(VALUES, "here")
    client.stopped()
    answers = {
        "share(numbers.at(10), count + 1)": "5",
        "match shape { Circle { centre } -> centre.x; Dot -> 0; }": "2",
        "fold([1, 2], 0, function(a: i32, b: i32) -> i32 { return a + b + count; })": "5",
        "maybe.x + ORIGIN.y": "0",
        "maybe == null": "false",
        "bump() + bump()": "5",
        "{ var mine = numbers; mine.push(1); mine.len }": "5001",
        "none + 1": "! error[",
        "later": "! error[unknown-name]",
        "count + text": "! error[",
        "match shape { Dot -> 0; }": "! error[non-exhaustive-match]",
        "count +": "! error[syntax-error]",
        "1); const other = (2": "! error[syntax-error]",
        "1) + (2": "! error[syntax-error]",
        "": "! error[syntax-error]",
        "return 1": "! error[",
        "count = 5": "! a watch can't change `count`",
        "numbers.push(1)": "! a watch can't change `numbers`",
        'println("x")': "! error[undeclared-effect]",
        "share(1, count - 1)": "! trap[division-by-zero]",
        "BROKEN": "! trap[division-by-zero]",
        "numbers.view()[numbers.len]": "! trap[out-of-bounds]: the index is 5000",
        "endless(0)": "! ",
        "forever()": "! this was given up after 3 seconds",
        "count": "1",
    }
    found = {text: client.watch(text) for text in answers}
    cut = {
        text: found[text][: len(at)] if at[0] == "!" else found[text]
        for text, at in answers.items()
    }
    assert cut == answers
    assert client.go().exited() == 0
    assert client.output() == "1 5000\n"


def test_a_variable_keeps_its_value_after_its_last_use(client):
    source = """
    import std.collections { Vec };
    type Log = { lines: Vec<i32>, text: String };
    type Ball = { x: i32, y: i32 };
    function extended(log: Log) -> Log effects [alloc] {
      var next = log;
      next.lines.push(2);
      next.text = next.text ++ "b";
      return next; // @inside
    }
    function main() effects [alloc] {
      var ball = Ball { x: 0, y: 1 };
      for i in 0..3 { ball.x = ball.x + ball.y; }
      var log = Log { lines: Vec.from([1]), text: "a" };
      log = extended(log);
    }
    """
    client.start(source, "inside")
    client.stopped()
    old = 'Log { lines: [1], text: "a" }'
    assert client.locals() == {"log": old, "next": 'Log { lines: [1, 2], text: "ab" }'}
    assert client.locals(1) == {"ball": "Ball { x: 3, y: 1 }", "log": old}


def test_only_a_value_that_is_copied_over_and_over_goes_out_of_sight(client):
    source = """
    import std.collections { Vec };
    function grown(items: Vec<i32>, n: i32) -> Vec<i32> effects [alloc] {
      var next = items;
      next.push(n);
      return next; // @inside
    }
    function main() effects [alloc] {
      const table = [7; 100];
      var items = Vec.new<i32>();
      for n in 0..20000 { items = grown(items, n); }
      const copy = grown(items, 0);
      grown(copy, 0); // @after
    }
    """
    client.start(source, "after", rules={"inside": {"hitCondition": "10000"}})
    client.stopped()
    assert (client.locals()["items"], client.watch("next.len")) == ("<moved>", "10000")
    assert "moved" in client.watch("items.len")
    assert client.watch("table[99]", depth=1) == "7"
    client.go().stopped()
    assert client.watch("items.len") == "20000"
    assert [client.step(each) for each in ("stepIn", "next", "next")][-1] == "inside"
    assert (client.watch("items.len"), client.watch("next.len")) == ("20001", "20002")


def test_a_deep_stack_is_paged(client):
    source = """
    function down(n: i32) -> i32 {
      if n == 0 {
        return 0; // @bottom
      }
      return down(n - 1) + 1;
    }
    function main() -> i32 { return down(100000) - 100000; }
    """
    client.start(source, "bottom")
    client.stopped()
    page = client.ask("stackTrace", threadId=1, startFrame=100000, levels=20)
    assert page["totalFrames"] == 100002
    assert [each["name"] for each in page["stackFrames"]] == ["down", "main"]
    assert client.locals(70000) == {"n": "70000"}
    client.step("stepOut")
    assert client.locals() == {"n": "1"}
    assert client.go().exited() == 0


def test_a_closure_shows_the_collections_of_the_call_that_made_it(client):
    source = """
    function relay(depth: i32, earlier: () -> i32) -> i32 {
      const path = [depth];
      defer assert(depth < 9); // @deferred
      if depth == 2 { return earlier(); }
      const own = function() -> i32 {
        depth // @inner
      };
      relay(depth + 1, if depth == 0 { own } else { earlier })
    }
    function main() {
      const names = ["a"];
      var kept = function() -> i32 { 0 };
      for i in 0..2 {
        const row = [i];
        kept();
        kept = function() -> i32 {
          i // @kept
        };
        const _ = map(row, function(n: i32) -> i32 {
          n // @mapped
        });
      }
      relay(0, kept);
    }
    """
    client.start(source, "inner", "deferred", "kept", "mapped")
    seen = []
    for name in "row", "row", "row", "path", "path":
        client.stopped()
        seen.append((client.where(), client.locals().get(name), client.locals().get("names")))
        client.go()
    assert seen == [
        ("mapped", "[0]", '["a"]'),
        ("kept", None, '["a"]'),  # Its `row` was that of the turn before.
        ("mapped", "[1]", '["a"]'),
        ("inner", "[0]", None),
        ("deferred", "[2]", None),
    ]


def test_a_watch_sees_a_view_in_a_loop_and_cannot_assign_through_it(client):
    source = """
    function double(view: View<mut i32>) {
      for i in 0..view.len {
        view[i] = view[i] * 2; // @turn
      }
    }
    function main() effects [io] { var all = [1, 2]; double(all); print(format("{}", all)); }
    """
    client.start(source, rules={"turn": {"hitCondition": "2"}})
    client.stopped()
    assert client.watch("view[0] = 7") == "! a watch can't change `view`"
    assert (client.watch("double(view)"), client.watch("view")) == ("Unit", "[2, 2]")
    assert client.go().exited() == 0
    assert client.output() == "[2, 4]"
