from ferrule.project.document import analyse
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.syntax import ast
from ferrule.syntax.walk import path_to
from tests.support import fixture

TYPES = "type Light = | Red | Amber { since: u8 } | Green; type Percent = u8 where self <= 100;\n"


def summary_and_pattern(parameters, match):
    """The match's summary, and the innermost pattern at `$0`."""
    checked = fixture(f"{TYPES}function f({parameters}) {{ {match} }}")
    item = checked.document.module.items[-1]
    analysis = analyse(item)
    path = path_to(item.parsed.declarations[0], checked.offset - item.start)
    patterns = [node for node in path if isinstance(node, ast.Pattern)]
    return MatchSummary(analysis, analysis.match_sites[0].node), patterns and patterns[-1]


def test_describe():
    summary, _ = summary_and_pattern("l: Light", "match l { Red -> 0; Red -> 1; _ -> 2; }")
    assert summary.describe() == ["Exhaustive: 3 arms cover every `Light`.", "Arm 2 never runs."]
    summary, _ = summary_and_pattern("n: u8", "match n { x where x > 4 -> 0; }")
    assert summary.describe() == [
        "Not exhaustive: misses `0..=4`.",
        "For example, `0` gets through.",
    ]
    assert not summary.is_exhaustive()


def test_what_reaches_a_nested_wildcard():
    match = "match m { Some { value: Red } -> 0; Some { value: $0_ } -> 1; None -> 2; }"
    summary, pattern = summary_and_pattern("m: Light?, since: u8", match)
    assert summary.reaching(pattern) == ["Amber { .. }", "Green"]
    assert summary.reaching(pattern, names_fields=True) == ["Amber { since: since2 }", "Green"]


def test_only_a_refinements_values_reach_a_wildcard():
    match = "match m { Some { value: 0..50 } -> 0; Some { value: $0_ } -> 1; None -> 2; }"
    summary, pattern = summary_and_pattern("m: Percent?", match)
    assert summary.reaching(pattern) == ["50..=100"]


def test_the_ranges_that_reach_a_binding_mind_guards():
    match = "match n { 0 -> 0; x where x >= 10 && x != 50 -> 1; $0rest -> 2; }"
    summary, pattern = summary_and_pattern("n: u8", match)
    assert summary.reaching(pattern) == ["1..=9", "50"]


def test_a_string_has_no_classes():
    summary, pattern = summary_and_pattern("s: String", 'match s { "a" -> 0; $0_ -> 1; }')
    assert summary.reaching(pattern) is None


def test_missing_ignores_a_half_typed_arm():
    summary, _ = summary_and_pattern("l: Light", "match l { Red -> 0; Gre -> 1; am -> 2; }")
    assert summary.missing(ignoring=2) == ["Amber { .. }", "Green"]
    assert summary.describe() == []


def test_overlap():
    summary, _ = summary_and_pattern("n: u8", "match n { 0..5 -> 0; 5..9 -> 1; _ -> 2; }")
    assert (summary.may_overlap(0, 1), summary.may_overlap(1, 2)) == (False, True)
