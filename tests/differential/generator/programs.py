"""Whole programs."""

import re
from random import Random
from typing import NamedTuple

from tests.differential.generator import (
    branches,
    conditions,
    expressions,
    facts,
    functions,
    literals,
    near_misses,
    statements,
    writes,
)
from tests.differential.generator.themes import THEMES
from tests.differential.generator.types import BOOL, I32, is_plain, of
from tests.differential.generator.writer import Context, Variable, Writer

RULES = {
    "simple": literals.SIMPLE,
    "compound": expressions.COMPOUND | functions.COMPOUND | writes.COMPOUND | near_misses.COMPOUND,
    "condition": conditions.CONDITION,
    "branch": branches.BRANCH,
    "write": writes.WRITE,
    "writing call": writes.WRITING_CALL,
    "action": statements.ACTION,
    "statement": statements.STATEMENT | facts.STATEMENT,
}
# A program gets those that it names. Each names only those after it.
_HELPERS = """
function table_of<K, V>(k: K, v: V) -> HashMap<K, V> { var t: HashMap<K, V> = HashMap.new(); t.insert(k, v); t }
function outcome<T>(f: () -> T) -> String effects [...] { match attempt(f) { ok { value } -> format("{}", value); err { error } -> error.code; } }
function show<T>(value: T) effects [io] { println(format("{}", value)); }
function same<T>(value: T) -> T { value }
function first<T>(value: T, _ignored: Bool) -> T { value }
function second<T>(_ignored: Bool, value: T) -> T { value }
function put<T>(inout place: T, value: T) -> Bool { place = value; false }
function poke<T>(view: View<mut T>, value: T) -> Bool { view[0] = value; false }
function flip(view: View<mut i32>) -> Bool { for i in 0..view.len { view[i] = view[i] ^ 1; } false }
function exchange<T>(inout place: T, value: T) -> T { const old = place; place = value; old }
function swap<T>(inout a: T, inout b: T) { const old = a; a = b; b = old; }
function apply<T>(f: () -> T) -> T effects [...] { f() }
function relay<T>(f: () -> T effects F) -> T effects [...F] { const g = f; g() }
function blank<T>() -> String { const none: T? = None; format("{}", none.value) }
function toggle() -> () -> Bool { var on = false; function() -> Bool { on = !on; on } }
type Box<T> = { item: T, n: i32 };
type Shape = | Dot | Line { n: i32 } | Grid { row: Array<i32, 2> };
type Small = i32 where self >= 0 && self <= 1;
type Fault = Low | High;
error Low { n: i32 }
error High { row: Array<i32, 2> }
import std.collections { Vec };
import std.collections { HashMap };
import std.text { bytes };
import std.text { fixed };
import std.text { hex };
import std.math;
import std.mem;
""".strip().splitlines()  # noqa: E501
_STATEFUL_CONSTANTS = [
    (of("window", I32), "[0, 1]"),
    (of("window", BOOL), "[true, false]"),
    (of("closure", BOOL), "toggle()"),
    (of("box", of("window", I32)), "Box { item: [1, 0], n: 1 }"),
    (I32, "1"),
]


class Program(NamedTuple):
    source: str
    used: set
    """The names of the rules that wrote it, and the near miss if it has one."""


def generate(seed):
    random = Random(seed)
    theme = random.choice(THEMES)
    near_miss = random.choice(near_misses.NEAR_MISSES) if random.random() < 0.25 else None
    if theme.near_misses and random.random() < 0.5:
        near_miss = random.choice(theme.near_misses)
    w = Writer(random, RULES, theme, near_miss)
    for type, value in random.sample(_STATEFUL_CONSTANTS, w.pick(theme.constants)):
        w.constants.append(Variable(w.name("C"), type))
        w.declarations.append(f"const {w.constants[-1].name}: {type} = {value};")
    main = _main(w)
    return Program(_with_helpers("\n".join([*w.declarations, main])) + "\n", w.used)


def _main(w):
    w.context = Context(I32, can_fail=w.chance(0.25), can_print=True)
    with w.shallow():
        lines = [statements.declare(w, type) for type in w.types]
    if w.dares("hidden name", 1):
        lines.append("const panic = 0;")
        w.near_miss = "no catch-all"
    lines += [w.write("statement") for _ in range(w.random.randint(2, 4))]
    shown = [each.name for each in w.constants + w.variables if is_plain(each.type)]
    lines += [f'println(format("{{}}", {name}));' for name in shown]
    clause = " error Fault" * w.context.can_fail
    return "\n  ".join([f"function main() -> i32{clause} effects [io] {{", *lines]) + "\n  0\n}"


def _with_helpers(source):
    for helper in _HELPERS:
        declared = r"import .*\b(\w+)\W*;|type Shape|\w+ (\w+)"
        name = next(filter(None, re.match(declared, helper).groups()), "(Shape|Dot|Line|Grid)")
        if re.search(rf"\b{name}\b", source):
            source = f"{helper}\n{source}"
    return source
