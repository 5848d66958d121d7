/** `ferrule debug`, driven by the client that VS Code's own adapters are tested with. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol } from "@vscode/debugprotocol";

const FERRULE = path.resolve("../.venv/bin/ferrule");
const PATIENCE = 120_000;
const THREAD = { threadId: 1 };

const SHAPES = `type Shape = | Circle { radius: i32 } | Square { side: i32 };
function size(shape: Shape) -> i32 {
  return match shape {
    Circle { radius } where radius > 10 -> 100;
    Square { side } where side > 10 -> 200;
    Circle { radius } where radius > 5 -> 50;
    _ -> 0;
  };
}
function main() effects [io] {
  const squares = [1; 5000];
  for n in 5..9 {

    println(format("{}", size(Circle { radius: n })));
  }
}
`;
const ENDLESS = 'function main() effects [io] { println("go"); while true {} }';

/** It starts the adapter itself, to see it end. */
class Client extends DebugClient {
  readonly adapter = spawn(FERRULE, ["debug"]);
  readonly program: string;
  printed = "";

  constructor(context: TestContext, source: string) {
    super(FERRULE, "debug", "ferrule");
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ferrule-"));
    this.program = path.join(folder, "main.fe");
    fs.writeFileSync(this.program, source);
    this.defaultTimeout = PATIENCE;
    this.connect(this.adapter.stdout, this.adapter.stdin);
    this.on("output", ({ body }: DebugProtocol.OutputEvent) => (this.printed += body.output));
    context.after(() => {
      this.adapter.kill();
      fs.rmSync(folder, { recursive: true });
    });
  }

  /** Launches the program, and gives the first event of this name. */
  async begin(event: string, breakpoints: DebugProtocol.SourceBreakpoint[] = [], more = {}) {
    const awaited = this.waitForEvent(event);
    await this.launch({ program: this.program, ...more });
    await this.setBreakpointsRequest({ source: { path: this.program }, breakpoints });
    await this.configurationDoneRequest();
    return (await awaited).body as Record<string, unknown>;
  }

  /** Sends a request that moves the program, and gives the function and the line it stops at. */
  async move(command: string): Promise<string> {
    await Promise.all([this.waitForEvent("stopped"), this.send(command, THREAD)]);
    const { name, line } = await this.frame();
    return `${name}:${String(line)}`;
  }

  async finish(): Promise<number> {
    const [event] = await Promise.all([this.waitForEvent("exited"), this.continueRequest(THREAD)]);
    return (event as DebugProtocol.ExitedEvent).body.exitCode;
  }

  async frame(startFrame = 0): Promise<DebugProtocol.StackFrame> {
    const { body } = await this.stackTraceRequest({ ...THREAD, startFrame, levels: 1 });
    return body.stackFrames[0] ?? assert.fail("there is no such frame");
  }

  async locals(depth = 0): Promise<DebugProtocol.Variable[]> {
    const { body } = await this.scopesRequest({ frameId: (await this.frame(depth)).id });
    return this.children(body.scopes[0]);
  }

  async children(owner?: { variablesReference: number }, page = {}) {
    const variablesReference = owner?.variablesReference ?? 0;
    return (await this.variablesRequest({ variablesReference, ...page })).body.variables;
  }

  async watch(expression: string, context = "watch"): Promise<string> {
    const frameId = (await this.frame()).id;
    return (await this.evaluateRequest({ expression, frameId, context })).body.result;
  }
}

function shown(variables: DebugProtocol.Variable[]): string[] {
  return variables.map(({ name, type = "", value }) => `${name}: ${type} = ${value}`);
}

function scenario(name: string, source: string, play: (client: Client) => Promise<void>): void {
  test(name, { timeout: PATIENCE }, (context) => play(new Client(context, source)));
}

scenario("a breakpoint in an arm shows Ferrule's frames and values", SHAPES, async (client) => {
  await client.hitBreakpoint({ program: client.program }, { path: client.program, line: 6 });
  const locals = await client.locals();
  assert.deepEqual(shown(locals), ["shape: Shape = Circle { radius: 6 }", "radius: i32 = 6"]);
  assert.deepEqual(shown(await client.children(locals[0])), ["radius: i32 = 6"]);
  const { body } = await client.stackTraceRequest(THREAD);
  assert.deepEqual(
    body.stackFrames.map(({ name }) => name),
    ["size", "main"],
  );
  const [squares] = await client.locals(1);
  assert.equal(squares?.indexedVariables, 5000);
  const page = await client.children(squares, { filter: "indexed", start: 4999, count: 100 });
  assert.deepEqual(shown(page), ["[4999]: i32 = 1"]);
});

scenario("a breakpoint on a blank line moves to the next statement", SHAPES, async (client) => {
  const [given, moved] = [13, 14].map((line) => ({ path: client.program, line }));
  assert.ok(given && moved);
  await client.hitBreakpoint({ program: client.program }, given, moved, moved);
});

scenario("conditions, hit counts and log messages", SHAPES, async (client) => {
  await client.begin("stopped", [
    { line: 3, logMessage: "sizing {shape}" },
    { line: 6, condition: "radius % 2 == 0", hitCondition: "2" },
  ]);
  assert.equal(await client.watch("radius"), "8");
  assert.match(client.printed, /^sizing Circle \{ radius: 5 \}\n0\n/);
  assert.equal(await client.finish(), 0);
});

scenario("steps visit each guard that is tried, then the arm", SHAPES, async (client) => {
  assert.equal((await client.begin("stopped", [], { stopOnEntry: true })).reason, "entry");
  const trail = [];
  for (const command of ["next", "next", "stepIn", "next", "next", "next", "stepOut"]) {
    trail.push(await client.move(command));
  }
  assert.equal(trail.join(" "), "main:12 main:14 size:3 size:4 size:6 size:7 main:14");
});

scenario("a wrong watch leaves the program as it was", SHAPES, async (client) => {
  await client.begin("stopped", [{ line: 7 }]);
  assert.equal(await client.watch("size(Square { side: 11 }) + 1"), "201");
  assert.equal(await client.watch("shape", "hover"), "Circle { radius: 5 }");
  await assert.rejects(client.watch("radius"), /unknown-name/);
  await assert.rejects(client.watch("1 / size(shape)"), /division-by-zero/);
  assert.equal(await client.finish(), 0);
  assert.equal(client.printed, "0\n50\n50\n50\n");
});

const TRAP = "function main() {\n  var n: u8 = 1;\n  while true { n = n * 3; }\n}";
scenario("a trap stops in place", TRAP, async (client) => {
  assert.equal((await client.begin("stopped")).reason, "exception");
  assert.deepEqual(shown(await client.locals()), ["n: u8 = 243"]);
  assert.equal(await client.finish(), 101);
});

const FAILING = 'test "sums" {\n  const sum = 1 + 1;\n  assert_eq(sum, 3);\n}';
scenario("a failed assertion stops in place", FAILING, async (client) => {
  assert.equal((await client.begin("stopped", [], { test: "sums" })).reason, "exception");
  assert.equal((await client.frame()).line, 3);
  assert.deepEqual(shown(await client.locals()), ["sum: i32 = 2"]);
});

const ECHO = `function main() with cap io: Io {
  io.print(format("Content-Length: 2\\r\\n\\r\\n{}", io.read_line()));
}`;
scenario("input comes from the editor's terminal", ECHO, async (client) => {
  // This client ignores requests from the adapter, so the one for a terminal is read here.
  let received = "";
  const asked = new Promise<string[]>((resolve) => {
    client.adapter.stdout.on("data", (chunk: Buffer) => {
      received += chunk.toString();
      const words = /"runInTerminal".*"args":(\[.*?\])/.exec(received)?.[1];
      if (words) {
        resolve(JSON.parse(words) as string[]);
      }
    });
  });
  await client.initializeRequest({ adapterID: "ferrule", supportsRunInTerminalRequest: true });
  await client.send("launch", { program: client.program });
  await client.configurationDoneRequest();
  const [command = "", ...words] = await asked;
  const terminal = spawn(command, words);
  terminal.stdin.write("Ada\n");
  await once(client, "terminated");
  assert.equal(client.printed, 'Content-Length: 2\r\n\r\nSome { value: "Ada" }');
  await Promise.all([once(terminal, "exit"), client.disconnectRequest()]);
});

scenario("a program with errors is refused", "function main() { oops(); }", async (client) => {
  await assert.rejects(client.launch({ program: client.program }), /1 error.*unknown-name/s);
  await assert.rejects(client.send("launch", { program: 7 }), /program/);
});

scenario("pause, and then a disconnect ends the process", ENDLESS, async (client) => {
  await client.begin("output");
  assert.equal(await client.move("pause"), "main:1");
  await Promise.all([once(client.adapter, "exit"), client.disconnectRequest()]);
});

scenario("a client that dies leaves no process", ENDLESS, async (client) => {
  await client.begin("output");
  client.adapter.stdin.destroy();
  await once(client.adapter, "exit");
});

const DEEP = `function down(n: i32) -> i32 {
  if n > 0 { return down(n - 1); }
  return 0;
}
function main() -> i32 { return down(100000); }`;
scenario("a stack 100,000 deep is paged", DEEP, async (client) => {
  await client.begin("stopped", [{ line: 3 }]);
  const { body } = await client.stackTraceRequest({ ...THREAD, startFrame: 20, levels: 20 });
  assert.deepEqual([body.totalFrames, body.stackFrames.length], [100_002, 20]);
  assert.deepEqual(shown(await client.locals(99_999)), ["n: i32 = 99999"]);
});
