"""What the checker says of a random match must be what happens when it runs on every value."""

import io
import warnings
from itertools import count

from ferrule.coverage.shapes import BOOL, STRING, ArrayShape, ChoiceShape
from ferrule.diagnostics.catalogue import RULES
from ferrule.project.document import analyse
from ferrule.runtime.host import Budgets, Host
from ferrule.runtime.lowering.declarations import Runnable, lower_declaration
from ferrule.runtime.lowering.python_ast import module_of
from ferrule.runtime.program import Program
from ferrule.semantic.model.types import HOLDS_UNKNOWN
from ferrule.semantic.model.types import STRING as TEXT
from ferrule.syntax import ast
from tests.checker.matches.test_random_matches import Guards, declare, written
from tests.checker.test_markdown import cases as checker_cases
from tests.coverage.build import I8, U8
from tests.coverage.generate import random_pattern, random_shape, seeded
from tests.coverage.oracle import values_of
from tests.runtime.support import run_module
from tests.support import fixture

FALLS_THROUGH = "panic"
DEAD = ("unreachable-arm", "unsatisfiable-guard")
TAKE = """
function take(s: T) effects [io] {
  println(match attempt(function() -> i32 { f(s) }) {
    ok { arm } -> format("{}", arm);
    err { trap } -> trap.code;
  });
}
"""


def test_patterns():
    seen = set()
    for random in seeded(40):
        shape = random_shape(random, [BOOL, BOOL, U8, I8, STRING, ArrayShape(BOOL, None)], 600)
        arms = [written(random_pattern(random, shape), shape) for _ in range(random.randint(1, 6))]
        declarations = []
        declarations.append(f"type T = {declare(shape, declarations, count())};")
        if values := [source_of(value, shape) for value in values_of(shape)]:
            calls = f"const all: View<T> = [{', '.join(values)}]; for s in all {{ take(s); }}"
            seen |= compare(" ".join(declarations), arms, calls)
    assert seen >= {"accepted", "non-exhaustive-match", "unreachable-arm"}


def test_guards():
    seen = set()
    for random in seeded(25):
        type = random.choice(["u8", "i8"])
        guards = [Guards(random, type, "a").condition(2)[0] for _ in range(random.randint(1, 3))]
        guards += [f"!{random.choice(guards)}"] * random.randint(0, 2)
        patterns = ["a", "a", "a", "a as 0..100", "a as (1 | 7 | 127)"]
        arms = [f"{random.choice(patterns)} where {guard}" for guard in guards]
        seen |= compare(f"type T = {type};", arms, f"for a in 0..256 {{ take({type}(a)); }}")
    assert seen >= {"accepted", "example", "unreachable-arm"}


def source_of(value, shape):
    if isinstance(shape, ArrayShape):
        return f"[{', '.join(source_of(each, shape.element) for each in value)}]"
    if not isinstance(shape, ChoiceShape):
        return f'"{value}"' if shape is STRING else str(value)
    variant = shape.constructors[value[0]]
    fields = zip(variant.field_names, value[1], variant.fields(), strict=True)
    parts = ", ".join(f"{name}: {source_of(part, inner)}" for name, part, inner in fields)
    return variant.name if shape is BOOL else f"{variant.name} {{ {parts} }}"


def compare(declarations, arms, calls):
    """Returns which verdicts the checker gave."""
    lines = "".join(f"{arm} -> {number};\n" for number, arm in enumerate(arms))
    source = f"{declarations} function f(s: T) -> i32 {{ match s {{\n{lines}}} }}{TAKE}"

    def run(body):
        program = fixture(f"{source} function main() effects [io] {{ {body} }}")
        found = [each for each in program.diagnostics() if each.severity == "error"]
        assert {each.code for each in found} <= {"non-exhaustive-match"}, (found, source)
        return program, set(run_module(program.document.module).split())

    program, endings = run(calls)
    verdicts = set(program.codes())
    assert (FALLS_THROUGH in endings) == ("non-exhaustive-match" in verdicts), source
    dead = set()
    for found in program.diagnostics():
        if found.code in DEAD:
            dead.add(str(program.document.source.position(found.start)[0] - 1))
        elif found.example:
            verdicts.add("example")
            assert run(f"take({found.example});")[1] == {FALLS_THROUGH}, source
    assert {str(arm) for arm in range(len(arms))} - endings == dead, source
    return verdicts | (set() if FALLS_THROUGH in endings else {"accepted"})


def test_what_the_checkers_own_cases_accept_compiles():
    compiled = 0
    for case in checker_cases():
        [blocks] = case.values
        others = {name: text for name, text in blocks if name}
        for main in [text for name, text in blocks if not name]:
            compiled += compile_what_is_accepted(fixture(main, others))
    assert compiled > 50


def compile_what_is_accepted(checked):
    """Each function without errors, one by one, with `String` for any type parameter."""
    module, compiled = checked.document.module, 0
    host = Host(io.BytesIO(), io.StringIO(), io.StringIO(), Budgets())
    for item in module.items:
        analysis = analyse(item)
        has_errors = any(RULES[found.code].severity == "error" for found in analysis.diagnostics)
        if has_errors or any(type.contents & HOLDS_UNKNOWN for type in analysis.types.values()):
            continue
        for node in item.parsed.declarations:
            is_plain_type = isinstance(node, ast.TypeDeclaration) and not isinstance(
                node.definition, ast.RefinementType
            )
            if isinstance(node, Runnable) and not is_plain_type:
                types = [TEXT for _ in getattr(node, "type_parameters", ())]
                definition = lower_declaration(Program(module, host), "f", analysis, node, types)
                with warnings.catch_warnings(action="ignore"):
                    compile(module_of(definition), "f", "exec")
                compiled += 1
    return compiled
