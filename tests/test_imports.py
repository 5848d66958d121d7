"""The rules for imports, beyond the layers that `lint-imports` holds."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import grimp

from tests.support import ROOT

# What may be imported inside a function, and why it is too slow to load on every start.
SLOW = {
    "decimal": "a large C extension",
    "dulwich": "is needed only where there are ignore patterns",
    "rapidfuzz": "a large C extension",
    "rich": "dozens of modules",
    "tempfile": "loads `random` and `shutil`",
    "tomllib": "compiles many regular expressions",
    "z3": "a large library, with thousands of bindings",
    "ferrule.cli.parallel.by_item": "loads `pickle`",
    "ferrule.cli.save_or_diff": "loads `difflib`",
    "ferrule.cli.watch_mode": "loads `watchfiles`",
    "ferrule.cli.parallel.process_pool": "loads `multiprocessing`",
    "ferrule.coverage.if_chains": "loads the matrix",
    "ferrule.coverage.possible_values": "loads the matrix",
    "ferrule.coverage.ranges": "two modules that code with a witness doesn't need",
    "ferrule.coverage.solver": "a package that only hard questions need",
    "ferrule.ide.actions.arm_imports": "loads `dataclasses`, and only `--unsafe-fixes` needs it",
    "ferrule.lsp.server": "loads pygls",
    "ferrule.project.safe_fixes": "two modules that only a file with findings needs",
    "ferrule.semantic.lints.advice": "a package that only items with errors need",
    "ferrule.semantic.lints.typed_fixes": "loads `syntax.foreign`",
    "ferrule.semantic.ownership.capabilities": "only code with capabilities needs it",
    "ferrule.semantic.ownership.constraints": "only a call with `T is Copy` needs it",
    "ferrule.semantic.ownership.copying": "only the strict lints and findings need it",
    "ferrule.semantic.ownership.move_reports": "loads `semantic.usage`",
    "ferrule.semantic.ownership.moves": "loads `semantic.usage`",
    "ferrule.semantic.ownership.overlaps": "loads `semantic.usage`",
    "ferrule.semantic.ownership.summaries": "loads `semantic.usage`",
    "ferrule.semantic.reachability.arm_diagnostics": "four modules that only a faulty match needs",
    "ferrule.semantic.reachability.facts.excuses": "loads the facts' terms and witnesses",
    "ferrule.semantic.reachability.facts.findings": "loads the coverage analysis",
    "ferrule.semantic.reachability.facts.screening": "loads the facts' terms and witnesses",
    "ferrule.semantic.reachability.facts.obligations": "only refinements need proofs",
    "ferrule.semantic.reachability.if_chains": "loads the coverage analysis",
    "ferrule.semantic.reachability.matches": "loads the coverage analysis",
    "ferrule.semantic.reachability.terms": "loads `semantic.usage`",
    "ferrule.semantic.typecheck.foreign": "loads `syntax.foreign`",
    "ferrule.semantic.typecheck.planned_methods": "only a call of an unknown method needs it",
    "ferrule.semantic.typecheck.retries": "only an item with errors and stored effects needs it",
    "ferrule.semantic.usage": "a package that most small files don't need",
    "ferrule.syntax.foreign": "a package that only foreign forms need",
    "ferrule.syntax.recovery.planned_forms": "only an item that does not parse needs it",
    "ferrule.syntax.recovery.repair": "loads the rest of `syntax.recovery`",
}


def slow_entries(module):
    return [name for name in SLOW if f"{module}.".startswith(f"{name}.")]


def imports_inside_functions():
    """Each as its file and line, and the full name of what it imports."""
    for path in sorted((ROOT / "server/ferrule").rglob("*.py")):
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef):
                for node in ast.walk(function):
                    if isinstance(node, ast.Import | ast.ImportFrom):
                        prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                        yield from ((f"{path}:{node.lineno}", prefix + n.name) for n in node.names)


def test_no_file_reaches_itself():
    """Imports inside functions and under `TYPE_CHECKING` count. A failure names the cycle."""
    graph = grimp.build_graph("ferrule", exclude_type_checking_imports=False, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "ferrule.semantic.passes" in TopologicalSorter(imports).static_order()


def test_only_what_is_slow_to_load_is_imported_inside_a_function():
    late = list(imports_inside_functions())
    assert [(place, name) for place, name in late if not slow_entries(name)] == []
    assert SLOW.keys() == {entry for _, name in late for entry in slow_entries(name)}


def test_checking_a_small_file_loads_nothing_slow(tmp_path):
    (tmp_path / "main.fe").write_text(
        "function f(n: u8?) -> u8 { return match n { Some { value } -> value; None -> 0; }; }\n"
    )
    command = [sys.executable, "-X", "importtime", "-m", "ferrule", "check", "main.fe"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    loaded = [line.rpartition("|")[2].strip() for line in done.stderr.splitlines()]
    assert "ferrule.semantic.passes" in loaded
    assert [module for module in loaded if slow_entries(module)] == []
