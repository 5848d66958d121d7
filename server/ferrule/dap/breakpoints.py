"""The client's breakpoints, which it may set before there is a program."""

from itertools import count

from ferrule.dap.arguments import BreakpointLocations, SetBreakpoints, SourceBreakpoint
from ferrule.dap.connection import Json
from ferrule.dap.places import Places
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.runtime.debug.breakpoints import Breakpoint, Rule
from ferrule.runtime.debug.stop_points import Position, position_for, positions_in


class Breakpoints:
    def __init__(self, places: Places) -> None:
        self._places = places
        self._files: dict[str, list[tuple[SourceBreakpoint, Breakpoint]]] = {}
        self._ids = count(1)
        # The files of the program, once it is launched.
        self._documents: dict[str, Document] | None = None

    def all(self) -> list[Breakpoint]:
        return [breakpoint for entries in self._files.values() for _, breakpoint in entries]

    def replace(self, arguments: SetBreakpoints) -> list[Breakpoint]:
        """One that was there before keeps its count of hits."""
        file = self._places.file_of(arguments.source.path)
        earlier = dict(self._files.get(file, []))
        wanted = arguments.breakpoints or [SourceBreakpoint(line) for line in arguments.lines]
        self._files[file] = [
            (each, earlier.pop(each) if each in earlier else self._new(each)) for each in wanted
        ]
        self._place(file)
        return [breakpoint for _, breakpoint in self._files[file]]

    def move_into(self, documents: list[Document]) -> list[Breakpoint]:
        """Places them all in the program, and gives those that the client must hear of again."""
        before = {each: self.described(each) for each in self.all()}
        self._documents = {document.path: document for document in documents}
        for file in self._files:
            self._place(file)
        return [each for each in self.all() if self.described(each) != before[each]]

    def locations(self, arguments: BreakpointLocations) -> Json:
        places = self._places
        first, last = arguments.line, arguments.end_line or arguments.line
        lines = range(places.line_from(first), places.line_from(last) + 1)
        positions = self._positions(places.file_of(arguments.source.path)) or []
        return {"breakpoints": [places.position(*at[:2]) for at in positions if at.line in lines]}

    def described(self, breakpoint: Breakpoint) -> Json:
        found: Json = {"id": breakpoint.id, "verified": breakpoint.problem is None}
        if breakpoint.position:
            found |= self._places.position(*breakpoint.position[:2])
            found["source"] = self._places.source(breakpoint.position.item.file)
        if breakpoint.problem:
            found |= {"message": breakpoint.problem, "reason": "failed"}
        return found

    def _new(self, wanted: SourceBreakpoint) -> Breakpoint:
        rule = Rule(wanted.condition.strip(), wanted.hit_condition.strip(), wanted.log_message)
        return Breakpoint(next(self._ids), rule)

    def _place(self, file: str) -> None:
        places, positions = self._places, self._positions(file)
        for wanted, breakpoint in self._files[file]:
            line, column = places.line_from(wanted.line), places.column_from(wanted.column)
            breakpoint.place(position_for(positions or [], line, column), bool(self._documents))
            if positions is None:
                breakpoint.problem = "this file is no part of the program"

    def _positions(self, file: str) -> list[Position] | None:
        if self._documents is not None:
            return positions_in(self._documents[file]) if file in self._documents else None
        try:
            return positions_in(Workspace().load(file))
        except OSError:
            return None
