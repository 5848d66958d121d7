"""`match` and `if`. Each takes `body`, which writes what one arm or branch holds."""

from tests.differential.generator.conditions import condition, series
from tests.differential.generator.patterns import catch_all, pattern, variant_pattern
from tests.differential.generator.types import variants_of
from tests.differential.generator.writer import operand


def match_on_guards(w, body):
    """The guards do the work, so what one proves decides the verdict on the next."""
    type = w.some_type()
    subject, guards, arms = w.typed(type), series(w), []
    for _ in range(w.random.randint(2, 4)):
        guard = next(guards)
        shape = pattern(w, type, None, 0.85)
        arms.append(_arm(w, shape, guard, [], body))
    if w.dares("no catch-all"):
        arms.append(_arm(w, "_", guard.negated(), [], body))
    else:
        arms.append(_arm(w, "_", None, [], body))
    return f"match {operand(subject)} {{ {' '.join(arms)} }}"


def match_on_patterns(w, body):
    type = w.some_type()
    subject, arms = w.typed(type), []
    sources = w.sources_of(subject)
    for _ in range(w.random.randint(1, 3)):
        bound = []
        shape = pattern(w, type, bound, 0.15)
        with w.scope(bound, focus=sources | {each.name for each in bound}):
            guards = series(w)
            guard = [next(guards) for _ in range(w.pick([0, 0, 1, 2]))]
            arms += [_arm(w, shape, each, [], body) for each in guard or [None]]
    names = list(variants_of(type)) if w.chance(0.5) else []
    for name in names or [None]:
        bound = []
        shape = variant_pattern(w, type, name, bound, 1) if name else catch_all(w, type, bound)
        if not w.dares("no catch-all", 0.4):
            arms.append(_arm(w, shape, None, bound, body))
    return f"match {operand(subject)} {{ {' '.join(arms)} }}"


def if_chain(w, body):
    tests, branches = series(w), []
    for _ in range(w.pick([1, 1, 2, 3])):
        test = next(tests)
        with _where(w, test, []):
            branches.append(f"if {operand(test.text)} {{ {body()} }}")
    with _where(w, test.negated(), []):
        return " else ".join([*branches, f"{{ {body()} }}"])


def if_match(w, body):
    type, bound = w.some_type(), []
    subject, shape = w.typed(type), pattern(w, type, bound, 0.05)
    with w.scope(bound):
        guard = condition(w) if w.chance(0.3) else None
    with _where(w, guard, bound):
        arm = f"{_head(shape, guard)} -> {{ {body()} }}"
    with w.scope():
        return f"if match {operand(subject)} {{ {arm} }} else {{ {body()} }}"


def _arm(w, shape, guard, bound, body):
    with _where(w, guard, bound):
        return f"{_head(shape, guard)} -> {{ {body()} }}"


def _head(shape, guard):
    return f"{shape} where {guard.text}" if guard else shape


def _where(w, test, bound):
    narrowed = test.if_true if test else ()
    focus = w.sources_of(" ".join([*narrowed, *[each.name for each in bound]]))
    return w.scope(bound, narrowed, focus=focus or w.context.focus)


BRANCH = {match_on_guards: 4, match_on_patterns: 3, if_chain: 2, if_match: 1}
