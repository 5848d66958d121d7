"""The requests that look into a stopped program. Their ids hold until it goes on."""

from collections.abc import Callable
from functools import partial
from itertools import count

from ferrule.dap.arguments import Evaluate, Scopes, StackTrace, Variables
from ferrule.dap.connection import Json, RequestError
from ferrule.dap.places import Places
from ferrule.project.workspace import Workspace
from ferrule.runtime.debug import display
from ferrule.runtime.debug.debugger import Debugger, Stop
from ferrule.runtime.debug.frames import Call
from ferrule.runtime.debug.watches import WatchError
from ferrule.runtime.values import Value
from ferrule.semantic.model.types import UNIT, Type

_MOST_UNPAGED = 1000
"""A client that doesn't ask for pages gets a longer collection in ranges."""
_LONGEST_COPY = 1_000_000

Children = Callable[[Variables], list[Json]]


class Inspection:
    def __init__(self, debugger: Debugger, workspace: Workspace, places: Places) -> None:
        self._debugger = debugger
        self._workspace = workspace
        self._places = places
        # No id is used twice, so a late request can't get the answer for another stop.
        self._ids = count(1)
        self._calls: dict[int, Call] = {}
        self._ids_of_calls: dict[int, int] = {}
        self._children: dict[int, Children] = {}

    def forget(self) -> None:
        self._calls, self._ids_of_calls, self._children = {}, {}, {}

    @property
    def stop(self) -> Stop:
        if self._debugger.stop is None:
            raise RequestError("the program isn't stopped")
        return self._debugger.stop

    def stack_trace(self, arguments: StackTrace) -> Json:
        stack = self.stop.stack
        depths = range(len(stack))[arguments.start_frame :][: arguments.levels or None]
        places: dict[object, Json] = {}
        frames = []
        for depth in depths:
            call = stack[depth]
            if depth not in self._ids_of_calls:
                self._ids_of_calls[depth] = next(self._ids)
                self._calls[self._ids_of_calls[depth]] = call
            if (scope := call.scope) not in places:
                places[scope] = self._place_of(call)
            frames.append({"id": self._ids_of_calls[depth], **places[scope]})
        return {"stackFrames": frames, "totalFrames": len(stack)}

    def scopes(self, arguments: Scopes) -> Json:
        call, returned = self._call(arguments.frame_id), self.stop.returned
        parts = [display.Part(*variable, variable.name) for variable in call.variables()]
        scopes = [self._scope("Locals", "locals", parts)]
        if returned and returned[1] is not UNIT and call is self.stop.stack[0]:
            result = display.Part("result", returned[1], returned[0], None)
            scopes.append(self._scope("Returned", "returnValue", [result]))
        return {"scopes": scopes}

    def variables(self, arguments: Variables) -> Json:
        if (children := self._children.get(arguments.variables_reference)) is None:
            raise RequestError("there is no such variable, or the program has gone on")
        return {"variables": children(arguments)}

    def evaluate(self, arguments: Evaluate) -> Json:
        try:
            call = self._call(arguments.frame_id)
            value, type = self._debugger.evaluate(arguments.expression, call)
        except WatchError as error:
            raise RequestError(str(error)) from None
        limit = _LONGEST_COPY if arguments.context == "clipboard" else display.PREVIEW_LENGTH
        shape = self._shape(value, type, f"({arguments.expression})")
        return {"result": display.preview(value, type, limit), **shape}

    def exception_info(self, _: object) -> Json:
        if (trap := self.stop.trap) is None:
            raise RequestError("the program hasn't stopped at a trap")
        description = "\n".join([trap.message, *trap.notes])
        return {"exceptionId": trap.code, "description": description, "breakMode": "unhandled"}

    def _call(self, id: int | None) -> Call:
        stack = self.stop.stack
        call = next(iter(stack), None) if id is None else self._calls.get(id)
        if call is None:
            raise RequestError("there is no such frame, or the program has gone on")
        return call

    def _place_of(self, call: Call) -> Json:
        site = call.scope.site
        text = self._workspace.document_at(site.item.file).source
        place = self._places.position(*text.position(site.item.start + site.start, "utf-16"))
        place |= {"name": site.function, "source": self._places.source(site.item.file)}
        return place | ({"presentationHint": "subtle"} if site.item.module.standard_name else {})

    def _scope(self, name: str, hint: str, parts: list[display.Part]) -> Json:
        reference = self._reference(partial(self._named, parts, ""))
        scope = {"name": name, "presentationHint": hint, "variablesReference": reference}
        return scope | {"namedVariables": len(parts), "expensive": False}

    def _reference(self, children: Children) -> int:
        self._children[id := next(self._ids)] = children
        return id

    def _shape(self, value: Value, type: Type, path: str | None) -> Json:
        """A value's type, and how to get its parts. `path` is an expression for it, if any is."""
        shape: Json = {"type": str(type), "variablesReference": 0}
        if length := display.count_elements(value, type):
            reference = self._reference(partial(self._indexed, value, type, path, range(length)))
            shape |= {"variablesReference": reference, "indexedVariables": length}
        elif fields := display.fields(value, type):
            reference = self._reference(partial(self._named, fields, path))
            shape |= {"variablesReference": reference, "namedVariables": len(fields)}
        return shape

    def _variable(self, part: display.Part, owner: str | None) -> Json:
        path = None if owner is None or part.path is None else owner + part.path
        variable = {"name": part.name, "value": display.preview(part.value, part.type)}
        variable |= {"evaluateName": path} if path else {}
        return variable | self._shape(part.value, part.type, path)

    def _named(self, parts: list[display.Part], path: str | None, page: Variables) -> list[Json]:
        chosen = [] if page.filter == "indexed" else parts[page.start :][: page.count or None]
        return [self._variable(part, path) for part in chosen]

    def _indexed(
        self, value: Value, type: Type, path: str | None, indexes: range, page: Variables
    ) -> list[Json]:
        chosen = indexes[page.start :][: page.count or None]
        if page.filter == "named" or not chosen:
            return []
        if page.count or len(chosen) <= _MOST_UNPAGED:
            parts = display.elements(value, type, chosen.start, chosen.stop)
            return [self._variable(part, path) for part in parts]
        size = _MOST_UNPAGED
        while len(chosen) > size * _MOST_UNPAGED:
            size *= _MOST_UNPAGED
        return [
            {
                "name": f"[{each.start}..{each.stop}]",
                "value": "",
                "variablesReference": self._reference(
                    partial(self._indexed, value, type, path, each)
                ),
                "indexedVariables": len(each),
            }
            for each in [chosen[start : start + size] for start in range(0, len(chosen), size)]
        ]
