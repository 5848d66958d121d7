import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { BUNDLED, inVsCode } from "./session";

const files = {
  "main.fe": `import sharing { share };

function main() effects [io] {
  println(format("{} each", share(12, 0)));
}
`,
  "sharing.fe": `pub function share(total: i32, people: i32) -> i32 {
  return total / people;
}

test "an even share" {
  assert_eq(share(12, 4), 3);
}

test "a share is rounded up" {
  println("sharing 13");
  assert_eq(share(13, 4), 4);
}
`,
  "unopened.fe": 'test "keeps $(bug) as text" { print("\\u{1b}[2J"); }\n',
};
const ENDLESS = 'test "ends at once" {}\n\ntest "never ends" {\n  while true {}\n}\n';
const options = { files, hasServer: false, viewport: { width: 1280, height: 800 } };

test("with only the extension installed, traps and tests are shown at their lines", async (context) => {
  await inVsCode(options, async (workbench, server) => {
    await workbench.open("main.fe");
    await workbench.statusSays(BUNDLED);
    await workbench.runCodeLens("Run");
    await workbench.terminal("exit code: 101").waitFor();
    assert.equal(await workbench.terminal("failed to launch").count(), 0);
    await workbench.hasErrors(1);
    await workbench.photograph("trap-terminal");
    await workbench.command("View: Focus Problems");
    await workbench.problem("in main").waitFor();
    assert.match(await workbench.problem("the divisor is zero").innerText(), /Ln 2, Col 10/);
    await workbench.problem("the divisor is zero").dblclick();
    await workbench.editor.locator(".squiggly-error").waitFor();
    await workbench.photograph("trap-problems");
    context.diagnostic("a trap in an imported file is marked, with the calls that led to it");

    await workbench.gutterMark("run").waitFor();
    await workbench.press("Control+End");
    await workbench.type('test "just typed" {}');
    await workbench.hasErrors(0);
    await workbench.command("Testing: Focus on Test Explorer View");
    await workbench.testRow("unopened.fe").waitFor();
    await workbench.testRow("sharing.fe").click();
    await workbench.testRow("just typed").waitFor();
    context.diagnostic("an edit ends the mark, and tests are found on disk and as they are typed");

    await workbench.command("Test: Run All Tests");
    await workbench.testIcon("just typed", "passed").waitFor();
    await workbench.testIcon("a share is rounded up", "failed").waitFor();
    await workbench.testIcon("unopened.fe", "passed").waitFor();
    await workbench.testRow("unopened.fe").click();
    await workbench.page.locator(".test-explorer").getByText("keeps $(bug) as text").waitFor();
    await workbench.gutterMark("failed").waitFor();
    await workbench.page.locator(".xterm-rows", { hasText: "\\u{1b}[2J" }).waitFor();
    await workbench.photograph("tests");
    await workbench.testRow("a share is rounded up").click();
    await workbench.page.locator(".test-output-peek .monaco-diff-editor").first().waitFor();
    await workbench.page.getByText("expected 4, but it is 3").first().waitFor();
    await workbench.photograph("test-failure");
    context.diagnostic("a failure shows its expected and actual values");

    fs.renameSync(path.join(server.workspace, "unopened.fe"), path.join(server.workspace, "new.fe"));
    await workbench.testRow("unopened.fe").waitFor({ state: "detached" });
    await workbench.testRow("new.fe").waitFor();
    context.diagnostic("the tree follows the disk");

    fs.writeFileSync(path.join(server.workspace, "endless.fe"), ENDLESS);
    await workbench.testRow("endless.fe").click();
    await workbench.testRow("never ends").waitFor();
    await workbench.command("Test: Run All Tests");
    await workbench.testIcon("ends at once", "passed").waitFor();
    await workbench.testIcon("never ends", "running").waitFor();
    await workbench.command("Test: Cancel Test Run");
    await workbench.testIcon("never ends", "running").waitFor({ state: "detached" });
    context.diagnostic("a result doesn't wait for the tests after it, which can be cancelled");
  });
});

test("the walkthrough's sample has a gap, whose code opens its explanation", async () => {
  await inVsCode({ ...options, files: { "notes.txt": "" } }, async (workbench) => {
    await workbench.command("Welcome: Open Walkthrough...");
    await workbench.pickerEntry("Get Started with Ferrule").click();
    await workbench.page.getByRole("button", { name: "Open a Sample" }).click();
    await workbench.hasErrors(1);
    await workbench.photograph("walkthrough");
    await workbench.command("View: Close Editors in Other Groups");
    await workbench.hover("return match", "match", "Person { age: 18 }");
    await workbench.editor.locator(".monaco-hover a", { hasText: "non-exhaustive-match" }).click();
    await workbench.webViewShows("Default level: error");
    await workbench.photograph("explanation");
  });
});
