"""One session: a client, and the one program that it launches.

Requests are served in order on the main thread, and the program runs on another. It starts once
both `launch` and `configurationDone` have come, in either order. It is a thread of this process, so
it can't outlive the session.
"""

import gc
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from attrs import evolve

from ferrule.dap import arguments as given
from ferrule.dap.breakpoints import Breakpoints
from ferrule.dap.connection import Connection, Json, RequestError
from ferrule.dap.inspection import Inspection
from ferrule.dap.launching import Load, Loaded, Refusal, builder, enter_folder
from ferrule.dap.output import Output
from ferrule.dap.places import Places, path_in
from ferrule.dap.terminal import Terminal
from ferrule.runtime.debug.breakpoints import Breakpoint
from ferrule.runtime.debug.debugger import Debugger, Motion, Stop
from ferrule.runtime.execution import NotRunnable, Outcome
from ferrule.semantic.model.mentions import modules_under
from ferrule.source.printable import printable

THREAD = 1
CAPABILITIES = {
    "supportsConfigurationDoneRequest": True,
    "supportsConditionalBreakpoints": True,
    "supportsHitConditionalBreakpoints": True,
    "supportsLogPoints": True,
    "supportsBreakpointLocationsRequest": True,
    "supportsEvaluateForHovers": True,
    "supportsClipboardContext": True,
    "supportsDelayedStackTraceLoading": True,
    "supportsExceptionInfoRequest": True,
    "supportsTerminateRequest": True,
}
_MOTIONS: dict[str, Motion] = {
    "continue": "continue",
    "next": "over",
    "stepIn": "in",
    "stepOut": "out",
}
_STACK_BYTES = 16 << 20
"""Some systems give a thread too little for Python's compiler."""
_INTERRUPTED_STATUS = 130


class Session:
    def __init__(self, connection: Connection, load: Load, command: list[str]) -> None:
        """`command` starts another `ferrule debug`."""
        self._connection = connection
        self._load = load
        self._places = Places()
        self._breakpoints = Breakpoints(self._places)
        self._output = Output(connection, lambda text: self._terminal.show(text))
        self._terminal: Terminal = Terminal(connection, command, self._output.remark, self._end)
        self._debugger: Debugger | None = None
        self._inspection: Inspection | None = None
        self._program: threading.Thread | None = None
        self._is_configured = self._ignores_breakpoints = False
        self._has_ended = threading.Lock()
        # What must follow the reply to the request that is being served.
        self._afterwards: list[Callable[[], None]] = []
        self._handlers: dict[str, tuple[type, Callable[[Any], Json | None]]] = {
            "initialize": (given.Initialize, self._initialize),
            "launch": (given.Launch, self._launch),
            "configurationDone": (given.Nothing, self._configuration_done),
            "setBreakpoints": (given.SetBreakpoints, self._set_breakpoints),
            "setExceptionBreakpoints": (given.Nothing, lambda _: None),
            "breakpointLocations": (given.BreakpointLocations, self._breakpoints.locations),
            "threads": (given.Nothing, lambda _: {"threads": [{"id": THREAD, "name": "main"}]}),
            "pause": (given.Nothing, self._pause),
            **{name: (given.Nothing, partial(self._resume, to)) for name, to in _MOTIONS.items()},
            "stackTrace": (given.StackTrace, lambda at: self._inspected().stack_trace(at)),
            "scopes": (given.Scopes, lambda at: self._inspected().scopes(at)),
            "variables": (given.Variables, lambda at: self._inspected().variables(at)),
            "evaluate": (given.Evaluate, lambda at: self._inspected().evaluate(at)),
            "exceptionInfo": (given.Nothing, lambda at: self._inspected().exception_info(at)),
            "terminate": (given.Nothing, lambda _: self._afterwards.append(self._end)),
        }

    def serve(self) -> None:
        """Returns when the client has disconnected or gone. The process must then end."""
        try:
            for request in self._connection.requests():
                if request.get("command") == "disconnect":
                    self._end()
                    self._connection.reply(request, None)
                    return
                self._serve(request)
        finally:
            self._terminal.remove_socket()

    def _serve(self, request: Json) -> None:
        command = request.get("command")
        try:
            if not isinstance(command, str) or request.get("type") != "request":
                raise RequestError("this message is no request in JSON")
            if command not in self._handlers:
                raise RequestError(f"the request `{command}` isn't supported")
            kind, handle = self._handlers[command]
            body = handle(given.read_arguments(request.get("arguments"), kind))
        except RequestError as error:
            self._connection.refuse(request, str(error), is_shown=command == "launch")
        except Exception as error:
            self._connection.refuse(request, _own_fault(error))
        else:
            self._connection.reply(request, body)
        while self._afterwards:
            self._afterwards.pop(0)()

    def _initialize(self, client: given.Initialize) -> Json:
        self._places.client = client
        self._afterwards.append(partial(self._connection.event, "initialized"))
        return CAPABILITIES

    def _launch(self, launch: given.Launch) -> None:
        if self._debugger is not None:
            raise RequestError("a program has been launched already")
        output = self._output
        launch = evolve(launch, program=path_in(launch.program), cwd=path_in(launch.cwd))
        try:
            enter_folder(launch)
            loaded = self._load(launch.program, launch.test)
            module = loaded.document.module
            debugger = Debugger(module, self, self._terminal, output.stdout, output.stderr)
            run = debugger.compile(builder(launch, loaded.document))
        except NotRunnable as reason:
            raise Refusal(f"can't debug {launch.program}: {reason}") from None
        except Refusal as refusal:
            output.stderr.write(refusal.report)
            output.flush()
            raise
        self._places.file_of(launch.program)
        self._ignores_breakpoints = launch.no_debug
        debugger.stops_on_entry = launch.stop_on_entry and not launch.no_debug
        debugger.stops_on_traps = not launch.no_debug
        self._debugger = debugger
        self._inspection = Inspection(debugger, loaded.workspace, self._places)
        self._program = threading.Thread(target=self._run, args=(run, loaded), daemon=True)
        files = [each.file for each in modules_under(module) if not each.standard_name]
        for changed in self._breakpoints.move_into(list(map(loaded.workspace.document_at, files))):
            self._afterwards.append(partial(self._announce, changed))
        self._apply_breakpoints()
        self._choose_terminal(launch)
        self._afterwards.append(self._start_if_ready)

    def _choose_terminal(self, launch: given.Launch) -> None:
        has_input = launch.console != "internalConsole" and launch.test is None
        if has_input and self._places.client.supports_run_in_terminal_request:
            self._terminal.kind = launch.console.removesuffix("Terminal") or "integrated"
            self._afterwards += [self._terminal.open] if launch.console else []

    def _configuration_done(self, _: object) -> None:
        self._is_configured = True
        self._afterwards.append(self._start_if_ready)

    def _start_if_ready(self) -> None:
        if self._is_configured and self._program and self._program.ident is None:
            gc.freeze()  # The syntax trees stay, so the collector need not walk them.
            threading.stack_size(_STACK_BYTES)
            self._program.start()

    def _run(self, run: Callable[[], Outcome], loaded: Loaded) -> None:
        try:
            text, status = loaded.conclude(run())
        except Exception as error:
            text, status = f"error: {_own_fault(error)}\n", 2
        self._output.hold("stderr" if status else "console", text)
        self._end(status)

    def _end(self, status: int = _INTERRUPTED_STATUS) -> None:
        if self._has_ended.acquire(blocking=False):
            self._output.close()
            if self._debugger is not None:
                self._debugger.abandon()
                self._connection.event("exited", {"exitCode": status})
            self._connection.event("terminated")

    def _set_breakpoints(self, arguments: given.SetBreakpoints) -> Json:
        with self._debugger.lock if self._debugger else threading.Lock():
            breakpoints = self._breakpoints.replace(arguments)
        for each in breakpoints:
            self._report_problem(each)
        self._apply_breakpoints()
        return {"breakpoints": [self._breakpoints.described(each) for each in breakpoints]}

    def _apply_breakpoints(self) -> None:
        if self._debugger is not None and not self._ignores_breakpoints:
            self._debugger.set_breakpoints(self._breakpoints.all())

    def _announce(self, breakpoint: Breakpoint) -> None:
        described = self._breakpoints.described(breakpoint)
        self._connection.event("breakpoint", {"reason": "changed", "breakpoint": described})
        self._report_problem(breakpoint)

    def _report_problem(self, breakpoint: Breakpoint) -> None:
        """An editor shows a breakpoint's message only to one who points at it."""
        if breakpoint.position and breakpoint.problem:
            self.failed(breakpoint, breakpoint.problem)

    def _launched(self) -> Debugger:
        if self._debugger is None or self._has_ended.locked():
            raise RequestError("no program is running")
        return self._debugger

    def _inspected(self) -> Inspection:
        self._launched()
        assert self._inspection is not None
        return self._inspection

    def _pause(self, _: object) -> None:
        self._afterwards.append(self._launched().pause)

    def _resume(self, motion: Motion, _: object) -> Json:
        debugger = self._launched()
        if debugger.stop is None:
            raise RequestError("the program isn't stopped")
        self._inspected().forget()
        self._afterwards.append(partial(debugger.resume, motion))
        return {"allThreadsContinued": True}

    # The debugger calls these three.

    def stopped(self, stop: Stop) -> None:
        body: Json = {"reason": stop.reason, "threadId": THREAD, "allThreadsStopped": True}
        if stop.trap:
            body |= {"reason": "exception", "text": stop.trap.message}
            body["description"] = f"Paused on trap[{stop.trap.code}]"
        if stop.breakpoints:
            body["hitBreakpointIds"] = [each.id for each in stop.breakpoints]
        self._output.flush()
        self._connection.event("stopped", body)

    def logged(self, breakpoint: Breakpoint, message: str) -> None:
        described = self._breakpoints.described(breakpoint)
        self._output.remark(message, {key: described[key] for key in ("source", "line", "column")})

    def failed(self, breakpoint: Breakpoint, message: str) -> None:
        if message not in breakpoint.complaints:
            breakpoint.complaints.add(message)
            self.logged(breakpoint, f"This breakpoint is passed over: {printable(message)}")


def _own_fault(error: Exception) -> str:
    return f"ferrule-ls failed, through a fault of its own: {error!r}"
