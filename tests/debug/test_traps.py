def test_a_trap_stops_before_deferred_code_changes_anything(client):
    source = """
    function add(step: u8) effects [io] {
      var total: u8 = 200;
      defer { total = 0; println("deferred"); };
      total = total + step; // @trap
    }
    function main() effects [io] {
      const names = ["a"];
      add(100); // @call
    }
    """
    client.start(source)
    assert "u8" in client.stopped("exception")["text"]
    assert (client.where(), client.locals()) == ("trap", {"step": "100", "total": "200"})
    assert (client.where(1), client.locals(1)) == ("call", {"names": '["a"]'})
    assert client.ask("exceptionInfo", threadId=1)["exceptionId"] == "overflow"
    assert client.output() == ""
    assert client.go().exited() == 101
    assert client.output("stdout") == "deferred\n"
    assert client.output("stderr").startswith("trap[overflow]")


def test_an_overflow_leaves_its_variable_as_it_was(client):
    client.start("function main() { var n: u8 = 1; while true { n = n * 3; } }")
    client.stopped("exception")
    assert client.locals() == {"n": "243"}


def test_one_that_attempt_catches_does_not_stop(client):
    source = """
    function main() -> i32 {
      const items = [1, 2];
      const caught = attempt(function() -> i32 { defer {}; return panic("no"); });
      var at: usize = 0;
      while true { at = at + usize(items[at]); } // @trap
    }
    """
    client.start(source)
    assert client.stopped("exception")["text"] == "the index is 3, but the length is 2"
    assert client.where() == "trap"


def test_a_trap_in_deferred_code_stops_before_the_next_defer(client):
    source = """
    function main() {
      var n = 1;
      defer { n = 2; };
      defer { assert(n == 0); }; // @trap
    }
    """
    client.start(source)
    client.stopped("exception")
    assert (client.where(), client.locals()) == ("trap", {"n": "1"})
    assert client.go().exited() == 101


def test_a_failed_assertion_in_a_test(client):
    source = """
    test "other" { panic("not this one"); }
    test "sums" {
      const sum = 1 + 1;
      assert_eq(sum, 3); // @assert
    }
    """
    client.start(source, test="sums")
    client.stopped("exception")
    assert (client.stack()[0]["name"], client.where()) == ('test "sums"', "assert")
    assert client.locals() == {"sum": "2"}
    assert "right: 3" in client.ask("exceptionInfo", threadId=1)["description"]
    assert client.go().exited() == 1


def test_a_test_that_passes_is_no_error(client):
    client.start('test "sums" { assert_eq(1 + 1, 2); }\n', test="sums")
    assert client.exited() == 0
    assert (client.output("stderr"), "sums" in client.output("console")) == ("", True)


def test_a_stack_overflow(client):
    source = """
    function down(n: i32) -> i32 { defer {}; return down(n + 1) + 1; }
    function main() -> i32 { return down(0); }
    """
    client.start(source)
    client.stopped("exception")
    assert client.ask("stackTrace", threadId=1, levels=1)["totalFrames"] > 500_000
    assert int(client.watch("n", depth=2)) > 500_000
    assert client.go().exited() == 101


def test_without_debugging_nothing_stops(client):
    client.start('function main() {\n panic("x"); // @here\n}', "here", noDebug=True)
    assert client.exited() == 101
