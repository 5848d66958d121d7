"""A kind of node that the checker forgets fails here.

Expressions have a table of rules. For each other kind, a sample holds a mistake that the checker
finds only by handling that kind.
"""

import pytest

from ferrule.semantic.typecheck.rules import RULES
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants
from tests.support import fixture

GAP, NAME, TYPE = "non-exhaustive-match", "unknown-name", "unknown-type"


def match(type, pattern):
    return f"function f(s: {type}) {{ match s {{ {pattern} -> {{}} }} }}"


SAMPLES = {
    ast.Binding: ("function f() { const _ = absent; }", NAME),
    ast.Defer: ("function f() { defer absent(); }", NAME),
    ast.ExpressionStatement: ("function f() { absent(); }", NAME),
    # A gap is reported only if the pattern is both typed and translated for the analysis.
    ast.WildcardPattern: (match("u8?", "Some { value: _ } | Some { value: _ }"), GAP),
    ast.BindingPattern: (match("{ a: u8, b: u8 }", "{ a, b: 0 }"), GAP),
    ast.NamePattern: (match("{ a: u8, b: u8 }", "{ a: x, b: 0 }"), GAP),
    ast.LiteralPattern: (match("u8", "0"), GAP),
    ast.RangePattern: (match("u8", "0..9"), GAP),
    ast.ConstructorPattern: (match("u8?", "Some { value: 0 }"), GAP),
    ast.ArrayPattern: (match("View<u8>", "[0]"), GAP),
    ast.AsPattern: (match("u8", "x as 0"), GAP),
    ast.OrPattern: (match("u8", "0 | 1"), GAP),
    ast.ParenthesizedPattern: (match("u8", "(0)"), GAP),
    ast.UnionType: ("type T = | A { a: Absent };", TYPE),
    ast.NamedType: ("function f(a: Absent) {}", TYPE),
    ast.RecordType: ("function f(a: { b: Absent }) {}", TYPE),
    ast.OptionalType: ("function f(a: Absent?) {}", TYPE),
    ast.RefinementType: ("type T = i32 where absent;", NAME),
    ast.MutableType: ("function f(a: View<mut Absent>) {}", TYPE),
    ast.LengthType: ("function f(a: View<3>) {}", TYPE),
    ast.ErrorUnion: ("error E; function f() -> Unit error (E | Absent) {}", TYPE),
    ast.FunctionType: ("function f(a: () -> Absent) {}", TYPE),
    ast.ImportDeclaration: ("import absent;", "unresolved-import"),
    ast.UseErrorDeclaration: ("use error Absent;", TYPE),
    ast.FunctionDeclaration: ("function f() {} function f() {}", "duplicate-definition"),
    ast.ConstDeclaration: ("const A = A;", "recursive-definition"),
    ast.TypeDeclaration: ("type T = T;", "recursive-definition"),
    ast.ErrorDeclaration: ("error E; error E;", "duplicate-definition"),
    ast.DomainDeclaration: ("domain D { A } domain D { B }", "duplicate-definition"),
    ast.TestDeclaration: ('test "t" { absent(); }', NAME),
}

# The parser has reported the invalid ones, and a package's name means nothing to the checker.
NOTHING_TO_CHECK = {
    ast.InvalidPattern,
    ast.InvalidType,
    ast.InvalidDeclaration,
    ast.PackageDeclaration,
}


def kinds_of(*bases):
    return {kind for base in bases for kind in base.__subclasses__()}


def test_every_kind_of_expression_has_a_rule():
    # A lambda stands only in `map_error`, whose rule checks it.
    assert RULES.keys() == kinds_of(ast.Expression) - {ast.Lambda}


def test_every_other_kind_has_a_sample():
    kinds = kinds_of(ast.Statement, ast.Pattern, ast.TypeExpression, ast.Declaration)
    assert SAMPLES.keys() == kinds - NOTHING_TO_CHECK


@pytest.mark.parametrize("kind", SAMPLES, ids=lambda kind: kind.__name__)
def test_the_mistake_in_a_sample_is_found(kind):
    source, code = SAMPLES[kind]
    opened = fixture(source)
    roots = [each for item in opened.document.module.items for each in item.parsed.declarations]
    assert kind in {type(node) for root in roots for node in [root, *descendants(root)]}
    assert code in opened.codes()
    assert "syntax-error" not in opened.codes()
