"""Holds the declarations in std/, their implementations and their page together."""

import gc
import inspect
import io
from contextlib import suppress

import pytest

from ferrule.project.standard_library import standard_document, standard_names
from ferrule.runtime.host import Budgets, Host
from ferrule.runtime.library.registry import TABLES, implementation_of
from ferrule.semantic.model.symbols import FunctionSymbol
from ferrule.semantic.model.types import F64
from scripts.write_standard_library_page import PAGE, entries_of, page
from tests.runtime.support import output_of


@pytest.mark.parametrize("name", standard_names())
def test_each_declared_function_is_implemented(name):
    items = standard_document(name).module.items
    declared = {
        key: symbol
        for item in items
        for key, symbol, _ in item.declared
        if isinstance(symbol, FunctionSymbol) and key != "format"  # Which is lowered in place.
    }
    assert declared.keys() == TABLES.get(name, {}).keys()
    host = Host(io.BytesIO(), io.StringIO(), io.StringIO(), Budgets())
    for symbol in declared.values():
        function = implementation_of(symbol, [F64], host)
        with suppress(ValueError):  # Some of Python's own functions have no signature.
            inspect.signature(function).bind(*symbol.signature.type.parameters)


@pytest.mark.parametrize("name", standard_names())
def test_each_declaration_is_documented(name):
    assert [code for code, meaning in entries_of(name) if not meaning] == []


def test_the_page_is_current():
    assert PAGE.read_text("utf-8") == page(), "run `make docs`"


def test_standard_input_is_read_by_line_and_by_byte():
    source = """function main(cap io: Io) {
      print_i32(read_char());
      while match io.read_line() { Some { line } -> { print(format("{}", [line])); } }
      print_i32(read_char());
    }"""
    assert output_of(source, stdin=b"Ab\r\n\n\xff\r") == '65["b"][""]["\ufffd\\r"]-1'


LOOPS = """function main() effects [io] {
  const same = function(n: i32) -> i32 { n };
  for i in 0..2 { if i == 0 { continue; } }
  var n = 0;
  while n < 2 { n = n + 1; }
  while match n { 1 | 2 -> { n = n - 1; } }
  map([1, 2], same);
  filter([1, 2], function(n: i32) -> Bool { true });
  fold([1, 2], 0, function(a: i32, b: i32) -> i32 { a + b });
  defer print("deferred");
  print_i32(attempt(function() -> i32 { repeat(7, 2, same) }).value);
}"""


def test_all_loops_share_one_count():
    assert output_of(LOOPS, max_iterations=14) == "7deferred"
    assert output_of(LOOPS, max_iterations=13) == (
        "trap[budget-exceeded]: the program needs more than 13 iterations (`--max-iterations`)\n"
    )


CALLS = """function main(cap io: Io, cap fs: Fs) {
  io.print(format("{} ", attempt(function() -> Bool { fs.exists(".") }).tag));
  print("done");
}"""


def test_calls_with_effects_are_counted():
    assert output_of(CALLS, max_calls=3) == "0 done"
    assert output_of(CALLS, max_calls=2).startswith("0 trap[budget-exceeded]")


def test_a_denied_capability_traps_where_it_is_used():
    assert output_of(CALLS, denied={"fs", "rng"}) == "1 done"
    assert output_of('function main() effects [io] { print(""); }', denied={"io"}) == (
        "trap[capability-denied]: `print` needs `io`, which this run is denied (`--deny`)\n"
    )


@pytest.mark.parametrize(
    "body",
    [
        "defer while true {} ; while true { const _ = attempt(function() { while true {} }); }",
        "clock.sleep(Duration.seconds(60));",
        "while true { const _ = attempt(down); }",
    ],
)
def test_nothing_outlasts_the_time_budget(body):
    source = f"function down() {{ down(); }} function main(cap clock: Clock) {{ {body} }}"
    assert output_of(source, max_time=0.05).startswith("trap[budget-exceeded]")


def test_the_time_budget_needs_no_alarm(monkeypatch):
    monkeypatch.delattr("signal.setitimer")
    ending = output_of("function main() { while true {} }", max_time=0.05)
    assert ending.startswith("trap[budget-exceeded]")
    assert output_of("function main() {}", max_time=60) == ""


@pytest.mark.parametrize(
    "turn, is_collected",
    [
        ("kept.push([i]);", False),
        ("var again = function() {}; again = function() { again(); };", True),
    ],
)
def test_the_collector_runs_only_where_there_may_be_cycles(turn, is_collected):
    source = f"""import std.collections {{ Vec }};
    function main() effects [io] {{
      var kept = Vec.new<Array<i32, 1>>();
      for i in 0..250_000 {{ {turn} }}
      print(format("{{}}", kept.len > 1));
    }}"""
    thresholds = []

    def note(phase, info):
        thresholds.append(gc.get_threshold()[0])

    gc.enable()
    gc.callbacks.append(note)
    try:
        output_of(source)
    finally:
        gc.callbacks.remove(note)
    # Checking and compiling collect too, but at Python's own low threshold.
    assert any(each >= 100_000 for each in thresholds) == is_collected
