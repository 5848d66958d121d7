"""Boxes: sets of values that surely get to some spot, with a range for each variable.

A *key* stands for a variable, a call, or a part of one: `(key, "len")`. A key that isn't in a box
may have any value of its type. One that is `UNCLEAR` has facts that a range can't hold. A box's
*corner* gives each key the value nearest to zero. All versions of a `var` have one key.
"""

Span = tuple[int, int]
Box = dict[object, Span]

UNCLEAR: Span = (1, 0)
HAS_PARTS: Span = (2, 0)
"""Marks a record or an array of which some part has a range."""
_EMPTY: Span = (3, 0)


def corner_of(span: Span) -> int:
    return span[0] if span[0] > 0 else span[1] if span[1] < 0 else 0


def put(box: Box, key: object, span: Span) -> None:
    box[key] = span
    while type(key) is tuple:
        key = key[0]
        box.setdefault(key, HAS_PARTS)


def with_span(box: Box, key: object, span: Span) -> Box | None:
    """A copy in which the key has this span, or None if the span is empty."""
    if span[0] > span[1] and span is not UNCLEAR:
        return None
    copy = box.copy()
    put(copy, key, span)
    return copy


def divided(span: Span, operator: str, number: int) -> tuple[Span, Span]:
    """Some of the span's values that make `value operator number` true, and some that don't."""
    low, high = span
    if operator == "==" or operator == "!=":
        if not low <= number <= high:
            return (_EMPTY, (low, high)) if operator == "==" else ((low, high), _EMPTY)
        equal, above, below = (number, number), (number + 1, high), (low, number - 1)
        other = above if high - number >= number - low - 1 and high > number else below
        return (equal, other) if operator == "==" else (other, equal)
    last = number if operator == "<=" or operator == ">" else number - 1
    below, above = (low, last if last < high else high), (last + 1 if last >= low else low, high)
    return (below, above) if operator[0] == "<" else (above, below)
