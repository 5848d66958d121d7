import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import { findCommandLine, findServer, type Search, type Surroundings } from "../src/executables";

const IN_WORKSPACE = "project/.venv/bin/ferrule-ls";
const ON_PATH = "bin/ferrule-ls";
const BUNDLED = "extension/bin/ferrule-ls";

test("the setting comes first, then the virtual environment, PATH and the extension", (context) => {
  const disk = new Disk(context, [BUNDLED]);
  assert.equal(disk.find(findServer), BUNDLED);
  disk.add(ON_PATH);
  assert.equal(disk.find(findServer), ON_PATH);
  disk.add(IN_WORKSPACE);
  assert.equal(disk.find(findServer), IN_WORKSPACE);
  disk.add("other/server");
  assert.equal(disk.find(findServer, { setting: disk.at("other/server") }), "other/server");
});

test("the extension's own programs can be chosen over all others", (context) => {
  const disk = new Disk(context, [IN_WORKSPACE, ON_PATH, "bin/ferrule", BUNDLED]);
  disk.add("extension/bin/ferrule");
  const chosen = { usesBundled: true, setting: disk.at(ON_PATH) };
  assert.equal(disk.find(findServer, chosen), BUNDLED);
  assert.equal(disk.find(findCommandLine, chosen), "extension/bin/ferrule");
});

test("the setting may be relative to the workspace, or name a command", (context) => {
  const disk = new Disk(context, ["project/tools/server", "bin/server"]);
  for (const setting of ["tools/server", "./tools/server", "${workspaceFolder}/tools/server"]) {
    assert.equal(disk.find(findServer, { setting }), "project/tools/server");
  }
  assert.equal(disk.find(findServer, { setting: "server" }), "bin/server");
});

test("a wrong setting is reported, and no other server stands in", (context) => {
  const disk = new Disk(context, [ON_PATH, BUNDLED]);
  assert.match(disk.find(findServer, { setting: disk.at("bin") }), /names no program/);
});

test("a server that cannot be executed is not found", (context) => {
  const disk = new Disk(context, [ON_PATH]);
  fs.chmodSync(disk.at(ON_PATH), 0o644);
  assert.match(disk.find(findServer), /not found/);
});

test("an untrusted workspace chooses nothing", (context) => {
  const disk = new Disk(context, [IN_WORKSPACE, "other/program"]);
  const untrusted = (more: Partial<Surroundings> = {}) =>
    disk.find(findServer, { isTrusted: false, ...more });
  assert.match(untrusted(), /trust/);
  assert.match(untrusted({ setting: ".venv/bin/ferrule-ls" }), /trust/);
  assert.match(untrusted({ searchPath: disk.at("project/.venv/bin") }), /trust/);
  fs.symlinkSync(disk.at("project"), disk.at("link"));
  assert.match(untrusted({ searchPath: disk.at("link/.venv/bin") }), /trust/);
  fs.rmSync(disk.at(IN_WORKSPACE));
  fs.symlinkSync(disk.at("other/program"), disk.at(IN_WORKSPACE));
  assert.match(untrusted(), /trust/);
  disk.add(ON_PATH);
  assert.equal(untrusted(), ON_PATH);
});

test("the extension's own programs serve an untrusted workspace, even one that holds them", (context) => {
  const disk = new Disk(context, [IN_WORKSPACE, BUNDLED]);
  for (const folder of ["project", "."]) {
    assert.equal(disk.find(findServer, { isTrusted: false, folders: [disk.at(folder)] }), BUNDLED);
  }
});

test("a relative entry of PATH is passed over", (context) => {
  const disk = new Disk(context, [ON_PATH]);
  const searchPath = path.relative(".", disk.at("bin"));
  assert.match(disk.find(findServer, { searchPath }), /not found/);
});

test("the command line is the one installed with the server", (context) => {
  const disk = new Disk(context, ["pipx/ferrule-ls", "bin/other", "extension/bin/ferrule"]);
  fs.symlinkSync(disk.at("pipx/ferrule-ls"), disk.at(ON_PATH));
  assert.equal(disk.find(findCommandLine), "extension/bin/ferrule");
  disk.add("bin/ferrule");
  assert.equal(disk.find(findCommandLine), "bin/ferrule");
  disk.add("pipx/ferrule");
  assert.equal(disk.find(findCommandLine), "pipx/ferrule");
});

/** A folder of programs, in which `project` is the workspace and `bin` is all of `PATH`. */
class Disk {
  private readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "ferrule-")));

  constructor(context: TestContext, programs: string[]) {
    context.after(() => {
      fs.rmSync(this.root, { recursive: true });
    });
    programs.forEach(this.add.bind(this));
  }

  at(name: string): string {
    return path.join(this.root, name);
  }

  add(program: string): void {
    fs.mkdirSync(path.dirname(this.at(program)), { recursive: true });
    fs.writeFileSync(this.at(program), "", { mode: 0o755 });
  }

  /** What was found, relative to the root, or else the problem. */
  find(finder: (surroundings: Surroundings) => Search, given: Partial<Surroundings> = {}): string {
    const search = finder({
      setting: "",
      usesBundled: false,
      folders: [this.at("project")],
      isTrusted: true,
      searchPath: this.at("bin"),
      bundledFolder: this.at("extension/bin"),
      ...given,
    });
    return "found" in search ? path.relative(this.root, search.found) : search.problem;
  }
}
