"""Codes for reading and parsing a file."""

from ferrule.diagnostics.catalogue.rule import Rule

RULES = (
    Rule(
        "syntax-error",
        "error",
        "The text is not Ferrule. The message says what was expected. The error stays in its "
        "own declaration: the others are still checked.",
        "function one() -> i32 {\n  const n = 1\n  return n;\n}",
    ),
    Rule(
        "foreign-syntax",
        "error",
        "This is how another language spells it. The message shows the Ferrule way, and "
        "`ferrule check --fix` rewrites it wherever that keeps the meaning.",
        "function sign(n: i32) -> i32 {\n  return n < 0 ? -1 : 1;\n}",
    ),
    Rule(
        "unsupported-feature",
        "error",
        "This is valid Ferrule that ferrule-ls parses but can't check or run. It has an unknown"
        " type, which causes no further errors.",
        "type Both = { width: u8 } & { height: u8 };",
    ),
    Rule(
        "invalid-encoding",
        "error",
        "The file is neither UTF-8, nor UTF-16 or UTF-32 with a byte-order mark. The error stands "
        "at the first bytes that can't be read. Save the file as UTF-8.",
        "",
    ),
    Rule(
        "limit-exceeded",
        "error",
        "The code is past a limit of the checker. A file holds at most 16 MiB. A declaration "
        "holds at most 1,000,000 tokens, 200 levels of nesting, and 10,000 operators, calls or "
        "field accesses in a row. A match is reported too if neither the pattern analysis nor "
        "the solver can decide it within its steps: split it, or end it with a `_` arm.",
        "",
    ),
    Rule(
        "internal-error",
        "error",
        "ferrule-ls failed on this declaration, through a fault of its own. The other "
        "declarations are still checked.",
        "",
    ),
    Rule(
        "unknown-lint",
        "warning",
        "`@allow` names something that is no warning or hint. Codes are spelt with `_` there, "
        "and errors can't be allowed.",
        "@allow(unused_bindings)\nfunction idle() {}",
    ),
)
