"""The state of a run and of one call in it, and what is done for every expression."""

from ferrule.semantic.model.members import substitute
from ferrule.semantic.model.refinements import base_of
from tests.differential.reference.typed_values import as_type
from tests.differential.reference.values import UNIT, Cell, ok, part

_MOST_STEPS = 5_000


class TooLong(Exception):
    """The program may never end."""


class Run:
    def __init__(self, rules):
        self.rules = rules
        self.output = ""
        self.constants = {}
        # The types of the functions that are running, as declared and as called.
        self.callers = []
        # What happened where, such as ("arm ran", offset), to hold the verdicts against.
        self.events = set()
        # The spans of the expressions that gave a value at least once.
        self.completed = set()
        # The names of the kinds of node and of the built-ins that ran.
        self.exercised = set()
        self.steps = 0


class Frame:
    def __init__(self, run, analysis, type_arguments, cells, result=None):
        self.run = run
        self.analysis = analysis
        self.type_arguments = type_arguments
        self.cells = cells
        self.result = result

    def concrete(self, type):
        return substitute(type, self.type_arguments)

    def type_of(self, node):
        return base_of(self.refined_type_of(node))

    def refined_type_of(self, node):
        return self.concrete(self.analysis.refined_type_of(node))

    def declare(self, name, value):
        """Each time that a declaration runs it makes a new variable."""
        if local := self.analysis.definitions.get(name):
            self.cells[local] = Cell(as_type(value, self.concrete(local.type)))

    def note(self, event, offset):
        self.run.events.add((event, self.analysis.item.start + offset))

    def note_completed(self, *nodes):
        start = self.analysis.item.start
        self.run.completed |= {(start + node.start, start + node.end) for node in nodes}

    def evaluate(self, node, wanted=None):
        """The value of `node`, as a `wanted` if its context asks for a type."""
        run, analysis, own = self.run, self.analysis, self.refined_type_of(node)
        run.steps += 1
        if run.steps > _MOST_STEPS:
            raise TooLong
        run.exercised.add(type(node).__name__)
        if node in analysis.borrowed:
            value = run.rules["borrowed"](self, node)
        else:
            value = run.rules[type(node)](self, node)
            if node in analysis.unwrapped:
                run.exercised.add("narrowed use")
                value = part(value, "value")
            value = as_type(value, own)
        self.note_completed(node)
        if node in analysis.wrapped_in_ok:
            value = ok(value)
        if node in analysis.discarded:
            value = UNIT
        return as_type(value, wanted) if wanted else value
