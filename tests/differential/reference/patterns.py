"""Tests values against patterns."""

from ferrule.syntax import ast
from tests.differential.reference.values import Data, Unspecified, Vec, Window, equal, items_of


class Subject:
    """A value as it was when its `match` began. A guard may since have written to its windows."""

    def __init__(self, value):
        self.value = value
        if isinstance(value, Data):
            self.fields = {name: Subject(each) for name, each in value.fields.items()}
        elif isinstance(value, Window) and value.is_dangling():
            raise Unspecified  # A `match` need not look at what no pattern asks for.
        elif isinstance(value, tuple | Window | Vec):
            self.items = [Subject(each) for each in items_of(value)]


def matches(frame, pattern, subject, taken):
    """Declares the pattern's names, and adds to `taken` the alternatives that matched."""
    frame.run.exercised.add(type(pattern).__name__)
    value, variant = subject.value, frame.analysis.variants.get(pattern)
    if variant and variant.name != value.tag:
        return False
    match pattern:
        case ast.BindingPattern() | ast.NamePattern() if not variant:
            frame.declare(pattern.name, value)
        case ast.LiteralPattern() if not variant:
            seen = tuple(each.value for each in subject.items) if type(value) is Window else value
            return equal(seen, frame.run.rules[type(pattern.literal)](frame, pattern.literal))
        case ast.RangePattern():
            low, high = pattern.low.value, pattern.high.value
            return low <= value < high or (pattern.is_inclusive and value == high)
        case ast.ConstructorPattern():
            return all(
                matches(frame, each.pattern, _field(subject, each.name.text), taken)
                for each in pattern.fields
            )
        case ast.ArrayPattern():
            return _matches_items(frame, pattern, subject.items, taken)
        case ast.AsPattern():
            is_match = matches(frame, pattern.pattern, subject, taken)
            if is_match:
                frame.declare(pattern.name, value)
            return is_match
        case ast.OrPattern():
            for alternative in pattern.alternatives:
                inner = [alternative]
                if matches(frame, alternative, subject, inner):
                    taken += inner
                    return True
            return False
        case ast.ParenthesizedPattern():
            return matches(frame, pattern.inner, subject, taken)
    return True


def _field(subject, name):
    """In `ok { x }`, `err { x }` and `Some { x }`, any name stands for the payload."""
    return subject.fields.get(name) or next(iter(subject.fields.values()))


def _matches_items(frame, pattern, items, taken):
    start, end = len(pattern.prefix), len(items) - len(pattern.suffix)
    if start > end or (start < end and not pattern.has_rest):
        return False
    if pattern.rest:
        frame.declare(pattern.rest, tuple(each.value for each in items[start:end]))
    pairs = zip(pattern.prefix + pattern.suffix, items[:start] + items[end:], strict=True)
    return all(matches(frame, inner, item, taken) for inner, item in pairs)
