"""`ferrule run` and `ferrule test`, as processes."""

import signal
import subprocess
import sys
from textwrap import dedent

import pytest

from tests.support import run_ferrule


@pytest.fixture
def ferrule(tmp_path):
    """Writes the files, `main.fe` from the first argument, and runs the command there."""

    def run(main, command, others=None, stdin=b""):
        for name, text in {"main.fe": main, **(others or {})}.items():
            (tmp_path / name).write_text(dedent(text).lstrip("\n"), encoding="utf-8")
        return run_ferrule(*command.split(), cwd=tmp_path, stdin=stdin)

    return run


SHARING = """
    pub error Empty {}
    pub function share(total: i32, people: i32, turns: i32) -> i32 error Empty {
      if turns > 0 { return share(total, people, turns - 1); }
      ensure total > 0 else err Empty {};
      return total / people;
    }
"""


def test_a_trap_shows_its_line_its_stack_and_its_context(ferrule):
    main = """
        import sharing { share, Empty };
        function main() -> i32 error Empty effects [io] {
          const people = 0;
          print("before");
          return check share(12, people, 3) with { step: "share", people, next: people + 1 };
        }
    """
    done = ferrule(main, "run main.fe", {"sharing.fe": SHARING})
    assert (done.stdout, done.returncode) == ("before", 101)
    assert done.stderr == dedent("""\
        trap[division-by-zero]: the divisor is zero
          ┌─ sharing.fe:5:10
          │
        5 │   return total / people;
          │          ^^^^^^^^^^^^^^
          at share (sharing.fe:5:10)
          at share (sharing.fe:3:25), 3 times
          at main (main.fe:5:16)
              with step: "share", people: 0, next: people + 1
    """)


def test_an_error_from_main_shows_each_context(ferrule):
    main = """
        import sharing { share, Empty };
        error Failed {}
        function inner() -> i32 error Empty { return check share(0, 1, 0) with { n: 1 + 1 }; }
        function outer() -> i32 error Failed { return map_error inner() using (_ => Failed {}); }
        function main() error Failed { check outer() with { step: "outer" }; }
    """
    done = ferrule(main, "run main.fe", {"sharing.fe": SHARING})
    assert done.returncode == 1
    assert done.stderr == dedent("""\
        error: `main` failed with Failed
          at inner (main.fe:3:46)
              with n: 2
          at main (main.fe:5:32)
              with step: "outer"
    """)


def test_a_long_stack_is_cut_and_a_message_is_inert(ferrule):
    main = """
        function a(n: i32) { if n == 0 { panic("\\u{1b}[2J\\n::error::x"); } b(n - 1); }
        function b(n: i32) { a(n); }
        function main() { a(100); }
    """
    lines = ferrule(main, "run main.fe").stderr.splitlines()
    assert lines[:2] == ["trap[panic]: \\u{1b}[2J", "\\::error::x"]
    assert (lines[18], len(lines)) == ("  … 178 more", 31)


def test_warnings_are_left_out_and_arguments_are_the_programs(ferrule):
    main = """
        function main(args: Args, cap io: Io) -> u64 {
          const unused = 1;
          io.println(format("{} {}", args, io.read_line()));
          return 259;
        }
    """
    done = ferrule(main, "run main.fe --help --deny é", stdin="line\n")
    expected = '["--help", "--deny", "é"] Some { value: "line" }\n'
    assert (done.stdout, done.stderr, done.returncode) == (expected, "", 3)


@pytest.mark.parametrize("command", ["run main.fe", "test main.fe"])
def test_an_error_in_an_imported_file_stops_the_program(ferrule, command):
    main = 'import other; function main() effects [io] { print("ran"); } test "a" {}'
    done = ferrule(main, command, {"other.fe": 'const A: i32 = "";'})
    assert (done.stdout, done.returncode) == ("", 1)
    assert "error[type-mismatch]" in done.stderr


@pytest.mark.parametrize(
    ("main", "command", "status", "message"),
    [
        ('test "a" {}', "run main.fe", 1, "no function `main`: run its tests with `ferrule test`"),
        ("function main(n: i32) {}", "run main.fe", 1, "`Args` and capabilities, not `i32`"),
        ("function main() {}", "run main.fe --deny io", 2, "write --deny before main.fe"),
        ("", "run absent.fe", 2, "can't read absent.fe"),
        ("", "run .", 2, "is a folder"),
        ("", "run --max-time nan main.fe", 2, "expected a number of seconds above 0"),
        ("", "run --max-calls=-1 main.fe", 2, "expected a whole number"),
        ("", "run --deny disk main.fe", 2, "'disk' is no capability"),
        ("function main(cap c: Clock) { c.now(); }", "run --deny=fs,Clock main.fe", 101, "`time`"),
        ('test "adds" {}', "test --filter=ads", 1, 'no test matches "ads": did you mean "adds"?'),
    ],
)
def test_refusals(ferrule, main, command, status, message):
    done = ferrule(main, command)
    assert done.returncode == status
    assert message in done.stderr


@pytest.mark.parametrize(("ending", "status"), [("interrupt", 130), ("close", 141)])
def test_an_interrupt_or_a_closed_pipe_ends_it_quietly(tmp_path, ending, status):
    path = tmp_path / "main.fe"
    path.write_text(
        'function main() effects [io] { defer while true {}; while true { print("y"); } }'
    )
    with subprocess.Popen(
        [sys.executable, "-m", "ferrule", "run", path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.read(1)
        if ending == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert (process.stderr.read(), process.wait()) == (b"", status)


TESTS = """
    error Late {}
    const BROKEN = [1][1 + 0];
    test "sum" { println("quiet"); for _ in 0..3 {} }
    test "sums differ" { println("loud"); assert_eq(["a"], ["b"]); }
    test "error" { return if false { ok Unit } else { err Late {} }; }
    test "constant" { assert(BROKEN == 1); }
    test "last" { for _ in 0..3 {} }
"""


def test_each_test_is_reported_and_has_its_own_budget(ferrule):
    done = ferrule(TESTS, "test --max-iterations 3")
    assert done.returncode == 1
    assert done.stdout == dedent("""\
        main.fe
          ok   sum
          FAIL sums differ
               │ loud

        trap[panic]: assertion failed: the values differ
          ┌─ main.fe:4:39
          │
        4 │ test "sums differ" { println("loud"); assert_eq(["a"], ["b"]); }
          │                                       ^^^^^^^^^^^^^^^^^^^^^^^
           left: ["a"]
          right: ["b"]
          at test "sums differ" (main.fe:4:39)

          FAIL error

        error: the test failed with Late

          FAIL constant

        trap[out-of-bounds]: the index is 1, but the length is 1
          ┌─ main.fe:2:16
          │
        2 │ const BROKEN = [1][1 + 0];
          │                ^^^^^^^^^^
          at const BROKEN (main.fe:2:16)

          ok   last

        2 passed, 3 failed.
    """)


def test_the_filter_chooses_tests(ferrule):
    assert ferrule(TESTS, "test --filter sum").stdout.endswith("1 failed, 3 filtered out.\n")
    done = ferrule(TESTS, "test main.fe --exact --filter=sum --show-output")
    expected = "main.fe\n  ok   sum\n       │ quiet\n\n1 passed, 0 failed, 4 filtered out.\n"
    assert (done.stdout, done.returncode) == (expected, 0)


def test_a_trap_whose_context_holds_a_dangling_view_is_reported(tmp_path):
    (tmp_path / "main.fe").write_text("""import std.collections { Vec };
    error Bad {}
    function fail() -> i32 error Bad { panic("no") }
    function main() error Bad {
      var items = Vec.from([1]);
      const view: View<mut i32> = items;
      items.clear();
      const _ = check fail() with { view };
    }""")
    done = run_ferrule("run", "main.fe", cwd=tmp_path)
    assert done.returncode == 101
    assert "with view: <dangling view>" in done.stderr
