import re
from pathlib import Path

import pytest

from ferrule.formatter.formatting import NotFormatted
from ferrule.formatter.printer import Printer
from ferrule.formatter.rules.common import RULES, tight, words
from tests.formatter.support import formatted

_SECTIONS = Path(__file__).with_name("style.md").read_text("utf-8").split("\n## ")[1:]
STYLE = {
    section.split("\n")[0]: re.findall(r"```ferrule\n(.*?)```", section, re.DOTALL)
    for section in _SECTIONS
}

DEEP = {
    "sum": (2000, lambda n: "+".join(["g(x)"] * n)),
    "else if": (1000, lambda n: " else ".join(["if x==1{return 1;}"] * n)),
    "calls in a row": (1000, lambda n: "x" + ".g(1)" * n),
    "blocks": (200, lambda n: "if x>0{" * n + "x" + "}" * n),
    "last arguments": (200, lambda n: "g(1,R{a:" * (n // 2) + "x" + "})" * (n // 2)),
}


@pytest.mark.parametrize("title", STYLE)
def test_style(title):
    before, after = STYLE[title]
    assert formatted(before) == after
    assert formatted(after) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        (" \n\n", ""),
        ("\n\n// a  ", "// a\n"),
        ("\ufeff  const A=1;", "\ufeffconst A = 1;\n"),
        ('const A = "a  \r\n\tb";', 'const A = "a  \r\n\tb";\r\n'),
        ("/* a\n      b */ const A = 1;\n", "/* a\n      b */ const A = 1;\n"),
        ("const A=1;const B=2;\r\nconst C=3;\n", "const A = 1;\r\nconst B = 2;\r\nconst C = 3;\n"),
        ("const A = 1;\r \nconst B = 2;\n", "const A = 1;\r\rconst B = 2;\n"),
    ],
)
def test_edges_of_the_text(before, after):
    assert formatted(before) == after


@pytest.mark.parametrize(
    "text",
    [
        "const A=1;\nfunction f( {}",
        'const A="open;',
        "const A=1; /* open",
        "function f(){ let x=1; }",
        "function f(){ unsafe { x+=1; } }",
        "function f(){ run(r => match r { ok v -> 1; }); }",
        "function f(){ match x { 1 => 2, _ => 3 } }",
        "const A=" + "(" * 300 + "1" + ")" * 300 + ";",
    ],
)
def test_what_does_not_parse_is_refused(text):
    with pytest.raises(NotFormatted) as refusal:
        formatted(text)
    assert refusal.value.reason.code in ("syntax-error", "foreign-syntax", "limit-exceeded")


@pytest.mark.parametrize(
    "faulty_rule",
    [None, lambda node: tight(node.children), lambda node: words(node.children[:1])],
    ids=["no rule", "words run together", "a token is dropped"],
)
def test_a_faulty_layout_is_caught(monkeypatch, faulty_rule):
    monkeypatch.setitem(RULES, "return_expression", faulty_rule)
    with pytest.raises(NotFormatted) as refusal:
        formatted("function f() { return x; }")
    assert refusal.value.reason.code == "internal-error"


@pytest.mark.parametrize("shape", DEEP)
def test_deep_code_takes_linear_steps(shape, monkeypatch):
    measures = []
    fits = Printer._fits
    monkeypatch.setattr(Printer, "_fits", lambda *each: measures.append(1) or fits(*each))
    size, body = DEEP[shape]
    text = f"function f(){{{body(size)}}}"
    result = formatted(text)
    assert len(measures) < 5 * size
    assert "".join(result.split()) == "".join(text.split())
    assert size <= 200 or max(map(len, result.split("\n"))) <= 100
