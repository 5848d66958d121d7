"""Comments, strings, numbers and collections as other languages write them."""

import re

from ferrule.source.text import line_end
from ferrule.syntax.foreign.forms import UNKNOWN
from ferrule.syntax.foreign.habits.habit import (
    Habit,
    Match,
    Recognisers,
    Spot,
    part,
    put,
    respelt,
    unchecked,
)
from ferrule.syntax.foreign.habits.tokens import (
    NAME,
    Span,
    group_end,
    parts,
    starts_statement,
    trimmed,
    until,
)
from ferrule.syntax.source_map import Copy, Piece, StandIn

HABITS = Recognisers()

FORMAT_HELP = 'write `format("{} and {}", a, b)`'
_PLAIN_VALUE = r"""[^{}:!=\\'"`\n]+"""


@HABITS.on(r"#(?!!?\[|(?:include|define|pragma|ifn?def|endif)\b)(?:(?<![^\s;{]#)|(?= ))")
def _hash_comment(spot: Spot, found: Match) -> Habit:
    return respelt(spot, found.span(), "a comment starts with `//`, not `#`", "//")


@HABITS.on(r'"""')
def _triple_quotes(spot: Spot, found: Match) -> Habit | None:
    start, end = found.start(), spot.text.find('"""', found.end()) + 3
    if end < start + 6:
        return None
    is_doc = starts_statement(spot.code, start)
    help = "document with `///` above a declaration" if is_doc else 'a `"…"` string may span lines'
    return unchecked(
        found.span(), (start, end), 'Ferrule has no `"""`', help, "" if is_doc else '""'
    )


@HABITS.on(r"`")
def _template(spot: Spot, found: Match) -> Habit | None:
    start, end = found.start(), spot.text.find("`", found.end()) + 1
    if not end or spot.code.count("`", 0, start) % 2 or spot.expects(start) != "value":
        return None
    message = 'a string stands between `"`, and `format` fills values in'
    return _interpolated(spot, (start, end), start + 1, rf"\$\{{({_PLAIN_VALUE})\}}", message)


@HABITS.on(r"""(?:\bf|\$)("Q*"|'[^'\n]*')""")
def _f_string(spot: Spot, found: Match) -> Habit:
    message = "a string holds no expressions: `format` fills values in"
    return _interpolated(
        spot, found.span(), found.start(1) + 1, rf"\{{({_PLAIN_VALUE})\}}", message
    )


def _interpolated(spot: Spot, span: Span, position: int, slot: str, message: str) -> Habit:
    template: list[Piece] = []
    values: list[Piece] = []
    end = span[1] - 1
    if re.search(r'[{}"]|\\[`$]', re.sub(slot, "", spot.text[position:end])):
        return unchecked(span, span, message, FORMAT_HELP, '""')
    for value in re.compile(slot).finditer(spot.text, position, end):
        template += [Copy(position, value.start()), "{}"]
        values += [", ", part(value, 1)]
        position = value.end()
    text = ['"', *template, Copy(position, end), '"']
    if values:
        text = ["format(", *text, *values, StandIn(")", end, span[1])]
    return respelt(spot, span, message, *text)


@HABITS.on(r'\br(#*)"Q*"\1')
def _raw_string(spot: Spot, found: Match) -> Habit:
    help = "write a plain string, with `\\\\` for each backslash"
    return unchecked(found.span(), found.span(), "Ferrule has no raw strings", help, '""')


@HABITS.on(r"(?<![\w.)\]])(?:(\d+)\.(?=\s*[-+*/;,)\]])|\.(\d+)\b)")
def _bare_point(spot: Spot, found: Match) -> Habit:
    number = f"{found[1] or 0}.{found[2] or 0}"
    return respelt(spot, found.span(), "a float has a digit on each side of its point", number)


@HABITS.on(r"\b(\d[\d_]*\.\d[\d_]*?)_?(f32|f64|f)\b")
def _float_suffix(spot: Spot, found: Match) -> Habit:
    type = "f64" if found[2] == "f64" else "f32"
    return respelt(spot, found.span(), "a number has no suffix", f"{type}(", part(found, 1), ")")


@HABITS.on(r"\[(?=[^;\n]*\bfor\b)")
def _comprehension(spot: Spot, found: Match) -> Habit | None:
    span = found.start(), group_end(spot.code, found.start())
    if not re.fullmatch(r"\[[^\[{]+(?:\[.*)?\sfor\s.+\sin\s.*", spot.code[slice(*span)], re.DOTALL):
        return None
    help = "write `map(items, function(x: T) -> U { … })`, or push to a `Vec` in a `for` loop"
    return unchecked(span, span, "Ferrule has no list comprehensions", help, UNKNOWN)


@HABITS.on(r"""\{(?=(?:\s*\w+:[^,;{}]*,)*\s*(?:"Q*"|'Q*'|\d+)\s*:)""")
def _dictionary(spot: Spot, found: Match) -> Habit | None:
    if not spot.code[: found.start()].rstrip().endswith(("=", "(", ",", "return")):
        return None
    span = found.start(), group_end(spot.code, found.start())
    message = "Ferrule has no literal for a map, and a record's fields are names"
    help = "write `{ name: 1 }`, or `insert` into a `HashMap.new<K, V>()` of `std.collections`"
    return unchecked(span, span, message, help, UNKNOWN)


@HABITS.on(r"""(?<==)\s*(\{)\s*(?:-?[\d.]+|"Q*"|'Q*')\s*,""")
def _braced_array(spot: Spot, found: Match) -> Habit:
    start, end = found.start(1), group_end(spot.code, found.start(1))
    items = trimmed(spot.code, start + 1, end - 1)
    return respelt(spot, (start, end), "an array stands in square brackets", "[", items, "]")


@HABITS.on(rf"\{{\s*\.?{NAME}\s*=(?![=>])[^;{{}}]*\}}")
def _assigned_fields(spot: Spot, found: Match) -> Habit | None:
    field = re.compile(rf"\.?({NAME})\s*=(?!=)")
    members = parts(spot.code, found.start() + 1, found.end() - 1)
    labels = [label for each in members if (label := field.match(spot.code, *each))]
    if len(labels) < len(members) or spot.failure == found.end():
        return None
    changes = [put(label.span(), part(label, 1), ":") for label in labels]
    message = "a field is given its value with `:`, not `=`"
    return Habit(labels[0].span(), message, f"write `{labels[0][1]}: …`", changes, "Change to `:`")


@HABITS.on(r"(?<=[\[(,])\s*(\.\.\.)(?=[\w\[])")
def _spread(spot: Spot, found: Match) -> Habit | None:
    start = found.start(1)
    if (
        not spot.has_all_braces
        or spot.bracket_around(start) != "["
        or spot.expects(start) != "value"
    ):
        return None
    end = min(until(spot.code, start, ","), line_end(spot.code, start))
    help = "copy with `var all = Vec.from(items);`, and then `push` or `extend`"
    return unchecked(found.span(1), (start, end), "an array has no `...`", help, UNKNOWN)
