"""`if` and `match`. Both become a list of *cases*, of which the first that holds is taken.

A case has statements to set up its test, the test, and a body. Where `Some` has the tag 0,

    Some { value } where value > 0 -> f(value);

has no setup, the test `s[0] == 0 and s[1] > 0`, and the body `value = s[1];  f(value)`.
"""

from itertools import groupby
from typing import NamedTuple

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import FlowRule, Lowerer, Sink
from ferrule.runtime.lowering.patterns import Matcher, keys_of, matcher
from ferrule.runtime.unwinding import no_arm
from ferrule.semantic.model.aliasing import VIEWS, reach_of
from ferrule.semantic.model.members import variants_of
from ferrule.semantic.model.types import NEVER
from ferrule.syntax import ast

_LONGEST_CHAIN = 16
"""Each `elif` is one level deeper in Python's tree, so a long chain is cut into pieces."""
_DEEPEST_CHAIN = 10
_DEEPEST_TABLE = 40
_MOST_ARMS_TRIED = 12
"""More arms than this that only ask for a tag or a value are found through a table."""


class Case(NamedTuple):
    setup: list[py.Statement]
    test: py.Expression
    body: list[py.Statement]


class _Subject(NamedTuple):
    value: py.Expression
    key: py.Expression
    """A jump table is indexed by this: the value's tag if it has one, or else the value."""
    matchers: dict[ast.Arm, Matcher]
    is_small: bool
    """Whether it may be kept to the end of an arm: it can't change, and holds nothing bulky."""


def branch_case(lowerer: Lowerer, branch: ast.Branch, sink: Sink) -> Case:
    """One branch of an `if`, or the head and the body of a `while`."""
    if isinstance(branch, ast.MatchBranch):
        with lowerer.nested() as setup:
            subject = _subject(lowerer, branch.subject, [branch.arm])
        case = _arm_case(lowerer, branch.arm, subject, sink)
        return case._replace(setup=setup + case.setup)
    with lowerer.nested() as setup:
        test = lowerer.value(branch.condition)
    with lowerer.bounds.branch(branch.body), lowerer.nested() as body:
        lowerer.bounds.assume(branch.condition, True)
        lowerer.send(branch.body, sink)
    lowerer.bounds.assume(branch.condition, False)
    return Case(setup, test, body)


def _if(lowerer: Lowerer, node: ast.If, sink: Sink) -> None:
    inner = sink if node.otherwise else lowerer.discarding
    first = node.branches[0]
    is_early_exit = (
        len(node.branches) == 1
        and isinstance(first, ast.ConditionBranch)
        and lowerer.type_of(first.body) is NEVER
    )
    cases = []
    with lowerer.bounds.branch(node):
        for branch in node.branches:
            temporaries = lowerer.frame.temporaries
            cases.append(branch_case(lowerer, branch, inner))
            lowerer.frame.temporaries = temporaries
        with lowerer.nested() as otherwise:
            if node.otherwise is not None:
                lowerer.send(node.otherwise, inner)
    _emit_cases(lowerer, cases, otherwise, inner)
    if node.otherwise is None:
        if is_early_exit and isinstance(first, ast.ConditionBranch):
            lowerer.bounds.assume(first.condition, False)
        sink.put(py.constant(None))


def _match(lowerer: Lowerer, node: ast.Match, sink: Sink) -> None:
    subject = _subject(lowerer, node.subject, node.arms)
    cases = []
    keyed = [(arm, None if arm.guard else keys_of(lowerer, arm.pattern)) for arm in node.arms]
    for has_keys, group in groupby(keyed, key=lambda pair: pair[1] is not None):
        run = list(group)
        arms = [_arm_case(lowerer, arm, subject, sink) for arm, _ in run]
        if has_keys and len(run) > _MOST_ARMS_TRIED and lowerer.nesting < _DEEPEST_TABLE:
            keys = [each or [] for _, each in run]
            arms = [_jump_table(lowerer, subject.key, keys, arms)]
        cases += arms
    trap = lowerer.call(no_arm, subject.value, lowerer.embedded(lowerer.type_of(node.subject)))
    _emit_cases(lowerer, cases, [py.return_(lowerer.at(node.subject, trap))], sink)


def _subject(lowerer: Lowerer, node: ast.Expression, arms: list[ast.Arm]) -> _Subject:
    """The patterns see the value as it was before any guard ran."""
    type = lowerer.type_of(node)
    last_test = [node, *[arm.guard for arm in arms if arm.guard]][-1]
    value = lowerer.value(node)
    value = lowerer.atom(value, lowerer.usage.after(node, arms[-1].body if arms else node))
    is_tag_kept = variants_of(type) and len(arms) > 2
    tag = lowerer.stored(lowerer.typed(py.item(value, 0))) if is_tag_kept else None
    matchers = {arm: matcher(lowerer, arm.pattern, value, tag) for arm in arms}
    if lowerer.usage.reach_in(lowerer.usage.after(node, last_test)) & reach_of(type) & VIEWS:
        matchers = {arm: _matched_early(lowerer, each) for arm, each in matchers.items()}
    return _Subject(value, tag or value, matchers, not is_bulky(type))


def _matched_early(lowerer: Lowerer, pattern: Matcher) -> Matcher:
    """Matches before any guard runs, since no copy keeps a `View<mut T>` from changing."""
    bound = py.tuple_of(True, *pattern.bindings.values())
    found = lowerer.stored(py.choice(py.all_of(pattern.tests), bound, py.constant(False)))
    return Matcher(
        [found], {name: py.item(found, at) for at, name in enumerate(pattern.bindings, 1)}
    )


def _arm_case(lowerer: Lowerer, arm: ast.Arm, subject: _Subject, sink: Sink) -> Case:
    frame, temporaries = lowerer.frame, lowerer.frame.temporaries
    tests, bindings = subject.matchers[arm]
    outer = frame.aliases
    setup: list[py.Statement] = []
    with lowerer.bounds.branch(arm.guard or arm.body, arm.body):
        if arm.guard is not None:
            frame.aliases = outer | bindings
            with lowerer.nested() as statements:
                guard = lowerer.value(arm.guard)
            lowerer.bounds.assume(arm.guard, True)
            if statements:
                holds = lowerer.temporary()
                statements.append(py.assign(holds, guard))
                setup = [py.when(py.all_of(tests), statements, [py.assign(holds, False)])]
                tests = [holds]
            else:
                tests.append(guard)
        frame.aliases = dict(outer)
        may_inline = subject.is_small and not isinstance(arm.body, ast.Block)
        with lowerer.nested() as body:
            for local, value in bindings.items():
                if may_inline and lowerer.storage.read_counts[local] <= 1:
                    frame.aliases[local] = value
                else:
                    lowerer.emit(py.assign(lowerer.variable(local), value))
            lowerer.send(arm.body, sink)
    frame.temporaries, frame.aliases = temporaries, outer
    return Case(setup, py.all_of(tests), body)


def _jump_table(
    lowerer: Lowerer, key: py.Expression, keys: list[list[py.Literal]], cases: list[Case]
) -> Case:
    table = {each: number for number in reversed(range(len(keys))) for each in keys[number]}
    number = lowerer.temporary()

    def search(low: int, high: int) -> list[py.Statement]:
        if high - low == 1:
            return cases[low].body
        middle = (low + high) // 2
        return [py.when(py.binary(number, "<", middle), search(low, middle), search(middle, high))]

    look_up = py.assign(number, lowerer.typed(lowerer.call(table.get, key, -1)))
    return Case([look_up], py.binary(number, ">=", 0), search(0, len(cases)))


def _emit_cases(
    lowerer: Lowerer, cases: list[Case], otherwise: list[py.Statement], sink: Sink
) -> None:
    if sink.is_return:
        for case in cases:
            lowerer.emit(*case.setup, py.when(case.test, case.body))
        lowerer.emit(*otherwise)
        return
    length = _LONGEST_CHAIN if lowerer.nesting < _DEEPEST_CHAIN else 1
    if len(cases) <= length:
        lowerer.emit(*_chain(cases, otherwise))
        return
    is_open = py.name(lowerer.new_name("open"))
    lowerer.emit(py.assign(is_open, True))
    for start in range(0, len(cases), length):
        rest = otherwise if start + length >= len(cases) else [py.assign(is_open, True)]
        piece = _chain(cases[start : start + length], rest)
        lowerer.emit(py.when(is_open, [py.assign(is_open, False), *piece]))


def _chain(cases: list[Case], otherwise: list[py.Statement]) -> list[py.Statement]:
    for case in reversed(cases):
        otherwise = [*case.setup, py.when(case.test, case.body, otherwise)]
    return otherwise


RULES: dict[type, FlowRule] = {ast.If: _if, ast.Match: _match}
