import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { BUNDLED, inVsCode, sampleProject } from "./session";

const SETTINGS = ".vscode/settings.json";

test("a wrong setting is reported, and a server that the user installs or names wins", async (context) => {
  const files = { ...sampleProject(), [SETTINGS]: '{ "ferrule.server.path": "absent" }' };
  await inVsCode({ files, hasServer: false }, async (workbench, server) => {
    await workbench.open("shapes.fe");
    await workbench.statusSays("names no program");
    await workbench.notification("names no program").waitFor();
    context.diagnostic("no other server stands in for the one that is named");

    await workbench.command("Tasks: Run Build Task");
    await workbench.pickerEntry("ferrule: check").click();
    await workbench.terminal("main.fe:5:10: error[non-exhaustive-match]").waitFor();
    await workbench.hasErrors(1);
    context.diagnostic("with no server running, the problem matcher reads `ferrule check`");

    fs.writeFileSync(path.join(server.workspace, SETTINGS), "{}");
    await workbench.statusSays(BUNDLED);
    server.installServer(server.onPath);
    await workbench.command("Ferrule: Restart Server");
    await workbench.statusSays(`is running: ${server.onPath}`);
    await workbench.command("Ferrule: Show Log");
    await workbench.output("Starting").waitFor();
    context.diagnostic("a restart finds the server on PATH");

    const elsewhere = path.join(server.onPath, "elsewhere");
    server.installServer(elsewhere);
    const settings = {
      "ferrule.server.path": path.join(elsewhere, "ferrule-ls"),
      "ferrule.trace.server": "messages",
    };
    fs.writeFileSync(path.join(server.workspace, SETTINGS), JSON.stringify(settings));
    await workbench.open("main.fe");
    await workbench.statusSays(`is running: ${elsewhere}`);
    await workbench.output("Received response").waitFor();
    await workbench.hover("return match", "match", "non-exhaustive-match");
    await workbench.hasErrors(1);
    context.diagnostic("the settings choose another server, and trace it");
  });
});

/** Like a server from before the debugger, it refuses the requests that it doesn't know. */
const OLDER_SERVER = `#!${process.execPath}
const rpc = require(${JSON.stringify(require.resolve("vscode-jsonrpc/node"))});
const connection = rpc.createMessageConnection(process.stdin, process.stdout);
connection.onRequest("initialize", () => ({ capabilities: {} }));
connection.onRequest("shutdown", () => null);
connection.onNotification("exit", () => process.exit());
connection.listen();
`;

test("an older server says what it lacks, and the bundled one is a click away", async () => {
  await inVsCode({ files: sampleProject(), hasServer: false }, async (workbench, server) => {
    fs.writeFileSync(path.join(server.onPath, "ferrule-ls"), OLDER_SERVER, { mode: 0o755 });
    await workbench.open("main.fe");
    await workbench.command("Ferrule: Restart Server");
    await workbench.statusSays("is older than the extension");
    await workbench.command("Testing: Focus on Test Explorer View");
    await workbench.testRow("too old to list tests").waitFor();
    await workbench.command("Ferrule: Debug File");
    const refusal = workbench.notification("too old to debug");
    await refusal.waitFor();
    await workbench.photograph("older-server");
    await refusal.getByRole("button", { name: "Use Bundled Server" }).click();
    await workbench.statusSays(BUNDLED);
    await workbench.testRow("main.fe").waitFor();
    await workbench.testRow("too old to list tests").waitFor({ state: "detached" });
  });
});

test("an untrusted workspace starts nothing of its own until it is trusted", async () => {
  const files = {
    ...sampleProject(),
    [SETTINGS]: JSON.stringify({ "ferrule.server.path": "tools/server" }),
    "tools/server": '#!/bin/sh\n: >"$0.started"\nexec .venv/bin/ferrule-ls "$@"\n',
  };
  await inVsCode({ files, hasServer: true, isTrusted: false }, async (workbench, server) => {
    const chosen = path.join(server.workspace, "tools/server");
    fs.chmodSync(chosen, 0o755);
    await workbench.open("main.fe");
    await workbench.statusSays(BUNDLED);

    server.installServer(server.onPath);
    await workbench.command("Ferrule: Restart Server");
    await workbench.statusSays(`is running: ${server.onPath}`);
    await workbench.hasErrors(1);
    await workbench.runCodeLens("Run");
    await workbench.notification("Trust this workspace to run").waitFor();
    assert.ok(!fs.existsSync(`${chosen}.started`));

    await workbench.command("Workspaces: Manage Workspace Trust");
    await workbench.page.getByRole("button", { name: /^Trust\b/ }).first().click();
    await workbench.page.getByText("You trust this folder").waitFor();
    await workbench.open("main.fe");
    await workbench.statusSays(`is running: ${chosen}`);
    assert.ok(fs.existsSync(`${chosen}.started`));
  });
});
