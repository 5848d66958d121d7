import json

from ferrule.coverage.solver import cache, queries
from ferrule.coverage.solver.tiers import with_prover
from tests.support import fixture, run_ferrule


def test_a_verdict_follows_a_constant_and_a_nested_type():
    source = """
        const BASE: u8 = 18;
        const ADULT: u8 = BASE;
        type Role = | Guest;
        type User = { role: Role, age: u8 };
        function f(user: User) -> i32 {
          match user { { role: Guest, age } where age < ADULT -> 0; { age: 18..=255, .. } -> 1; }
        }
    """
    checked = fixture(source)
    original = checked.document.text
    assert checked.codes() == []
    for old, new, missing in [
        ("= 18;", "= 17;", "{ age: 17, .. }"),
        ("| Guest;", "| Guest | Admin;", "{ role: Admin, age: 0..=17 }"),
    ]:
        checked.document.set_text(original.replace(old, new))
        assert [found.missing for found in checked.diagnostics()] == [(missing,)]
    checked.document.set_text(original)
    assert checked.codes() == []


def test_a_keystroke_beside_a_match_does_not_solve_it_again(monkeypatch):
    solved = []
    monkeypatch.setattr(cache, "_remembered", {})
    monkeypatch.setattr(queries, "with_prover", lambda *a: solved.append(a) or with_prover(*a))
    checked = fixture("""
        function f(n: u8, limit: u8) -> i32 {
          if n < limit {} else if n * 2 < limit {}
          match n { x where x / 2 < 5 -> 0; 20 | 5 -> 1; _ -> 2; }
        }
    """)
    original = checked.document.text
    for old, new, dead, count in [
        ("", "", ["5"], 2),
        ("if n < limit {}", "if n < limit { 1; }", ["5"], 2),
        ("x / 2", "x % 9", ["20"], 3),
    ]:
        checked.document.set_text(original.replace(old, new))
        found = [checked.document.text[d.start : d.end] for d in checked.diagnostics()]
        assert found == ["if n * 2 < limit", *dead]
        assert len(solved) == count


def test_z3_loads_only_for_a_guard_that_needs_it(tmp_path):
    def loads_z3(body):
        (tmp_path / "a.fe").write_text(f"function f(n: u8, limit: u8, m: u8?) {{ {body} }}")
        environment = {"PYTHONPROFILEIMPORTTIME": "1"}
        done = run_ferrule("check", "a.fe", cwd=tmp_path, environment=environment)
        assert done.returncode == 0
        return "z3" in done.stderr

    assert not loads_z3("""
        match n { x where x < 18 || x == 65 -> 0; _ -> 1; }
        if n < limit || n > 9 {} else {}
        if n == 1 {} else if limit > 2 {} else if match m { Some { value } where value > 1 -> {} }
    """)
    assert not loads_z3("match n { x where x < limit + 3 -> 0; _ -> 1; }")
    assert not loads_z3("match n { x where x < limit -> 0; x where x >= limit -> 1; }")
    assert loads_z3("match n { x where x <= limit -> 0; x where x - limit > 0 -> 1; }")


def test_deep_guards_and_long_chains(tmp_path):
    total = " + ".join(["x"] * 2_000)
    choices = " || ".join(f"x == {n}" for n in range(1_000))
    chain = " else ".join(f"if n == {n % 999} {{}}" for n in range(1_000))
    (tmp_path / "a.fe").write_text(
        f"function f(n: i32) {{ match n {{ x where {total} == 1 -> 0; _ -> 1; }} }}\n"
        f"function g(n: i32) {{ match n {{ x where {choices} -> 0; 7 -> 1; _ -> 2; }} }}\n"
        f"function h(n: i32) {{ {chain} }}\n"
    )
    done = run_ferrule("check", "--output-format", "json", "a.fe", cwd=tmp_path)
    codes = [found["code"] for found in json.loads(done.stdout)]
    assert codes == ["unsatisfiable-guard", "unreachable-arm", "unreachable-branch"]


def test_a_verdict_follows_the_bodies_that_lead_to_a_constant_with_state():
    library = """
        const SEEN: View<mut i32> = [0];
        function inner(n: i32) -> Bool { return n == 7; }
        pub function lucky(n: i32) -> Bool { return inner(n); }
    """
    main = """
        import luck { lucky };
        function f(n: i32) -> i32 { match n { _ where lucky(n) -> 0; _ where !lucky(n) -> 1; } }
    """
    checked = fixture(main, {"luck.fe": library})
    [luck] = [each for each in checked.workspace.documents.values() if each is not checked.document]
    plain = luck.text
    stateful = plain.replace("n == 7", "n == SEEN[0]")
    harmless = stateful.replace("View<mut i32>", "View<i32>")
    gap = ["non-exhaustive-match"]
    for text, codes in [(plain, []), (stateful, gap), (harmless, []), (stateful, gap), (plain, [])]:
        luck.set_text(text)
        assert checked.codes() == codes
