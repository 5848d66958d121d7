"""Random programs, derived from the grammar itself, so that no construct is forgotten."""

import json
import math

from tests.support import ROOT

RULES = json.loads((ROOT / "grammar-treesitter/src/grammar.json").read_text())["rules"]
NAMES = ["a", "xs", "Shape", "größe", "a_rather_long_name", "AnotherNameThatGoesOnAndOn"]
TOKENS = {
    "identifier": NAMES,
    "integer": ["0", "42", "0xFFFF_FFFF"],
    "float": ["1.5", "2e10"],
    "string": ['""', '"a  // b"', '"a string of some length, with 日本語"', '"two\n  lines"'],
    "bytes": ['b"\\x00"'],
    "character": ["'a'", "'\"'"],
    "directive": ["#[inline]"],
    "store_address": ["store://sha256:ab12"],
    "template_type": ["`get_${K}`"],
    "intrinsic_name": ["@sizeOf"],
}
GAPS = [" "] * 12 + ["\n", "\n\n\n", "\t", "  \n      "]
COMMENTS = [" // c{}\n", "\n// c{}\n", "\n\n/// c{}\n\n", " /* c{} */ ", " /* c{} */\n"]
COMMENTS += ["\n/* c{} */ ", " /* c{} /* inner */\n more */ ", " /* c{} */ // too\n"]


def program(random, comment_rate):
    """One declaration or a few. Not every one parses: the grammar has precedences too."""
    tokens = []
    if random.random() < 0.6:
        tokens += ["function", "f", "(", ")", "{"]
        _derive(RULES["_statement"], random, random.randint(4, 9), tokens)
        tokens += ["}"]
    else:
        _derive(RULES["source_file"], random, random.randint(3, 7), tokens)
    pieces = []
    for index, token in enumerate([*tokens, ""]):
        if token == "\0<":
            pieces += ["<"]
        elif random.random() < comment_rate:
            pieces += [random.choice(COMMENTS).format(index), token]
        else:
            pieces += [random.choice(GAPS), token]
    return "".join(pieces)


def _derive(rule, random, depth, tokens):
    kind = rule["type"]
    if kind == "STRING":
        tokens.append(rule["value"])
    elif kind == "IMMEDIATE_TOKEN":
        tokens.append("\0<")
    elif kind == "SYMBOL" and rule["name"] in TOKENS:
        tokens.append(random.choice(TOKENS[rule["name"]]))
    elif kind == "SYMBOL":
        _derive(RULES[rule["name"]], random, depth - 1, tokens)
    elif kind == "SEQ":
        for member in rule["members"]:
            _derive(member, random, depth, tokens)
    elif kind == "CHOICE":
        allowed = max(depth, _height(rule))
        members = [each for each in rule["members"] if _height(each) <= allowed]
        _derive(random.choice(members), random, depth, tokens)
    elif kind in ("REPEAT", "REPEAT1"):
        count = random.randint(0, 3) if _height(rule["content"]) <= depth else 0
        for _ in range(max(count, kind == "REPEAT1")):
            _derive(rule["content"], random, depth, tokens)
    elif kind != "BLANK":
        _derive(rule["content"], random, depth, tokens)


def _height(rule):
    """How many rules deep its smallest derivation is. Other languages' forms have none."""
    kind = rule["type"]
    if kind == "SYMBOL" and rule["name"].startswith("foreign_"):
        return math.inf
    if kind == "SYMBOL":
        return 0 if rule["name"] in TOKENS else _HEIGHTS.get(rule["name"], math.inf) + 1
    if kind == "PATTERN":
        return math.inf
    if kind in ("SEQ", "CHOICE"):
        return (max if kind == "SEQ" else min)(map(_height, rule["members"]))
    return _height(rule["content"]) if "content" in rule and kind != "REPEAT" else 0


_HEIGHTS = {}
for _ in range(8):
    _HEIGHTS |= {name: _height(rule) for name, rule in RULES.items()}
