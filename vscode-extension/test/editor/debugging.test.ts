import { test } from "node:test";

import { BUNDLED, inVsCode, TICKETS } from "./session";

const files = {
  "tickets.fe": TICKETS,
  "greeting.fe": `function main() with cap io: Io {
  io.print("Who is there? ");
  io.println(format("Hello, {}", io.read_line()));
}

test "halves \${n}" {
  const half = 7 / 2;
  assert_eq(half, 4);
}
`,
};
const options = { files, hasServer: false, viewport: { width: 1280, height: 800 } };

test("with only the extension installed, F5 stops in an arm", async (context) => {
  await inVsCode(options, async (workbench) => {
    await workbench.open("tickets.fe");
    await workbench.statusSays(BUNDLED);
    await workbench.toggleBreakpoint("age >= 65");
    await workbench.press("F5");
    await workbench.variable("age", "70");
    await workbench.variable("ticket", "Single { age: 70 }");
    await workbench.photograph("breakpoint");
    await workbench.callStack("main").click();
    await workbench.variable("total", "36");
    await workbench.press("F5");
    await workbench.debugConsole("43 euros").waitFor();
    context.diagnostic("with no launch.json, each call's variables and the output are shown");

    await workbench.command("View: Show Explorer");
    await workbench.open("greeting.fe");
    await workbench.runCodeLens("Debug");
    await workbench.terminal("Who is there?").click({ force: true });
    await workbench.page.keyboard.type("Ada\n");
    await workbench.terminal('Hello, Some { value: "Ada" }').waitFor();
    await workbench.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    context.diagnostic("the lens starts a program, which reads from a terminal");

    await workbench.command("Test: Debug All Tests");
    await workbench.editor.locator(".exception-widget", { hasText: "right: 4" }).waitFor();
    await workbench.variable("half", "3");
    await workbench.photograph("failed-assertion");
    await workbench.press("F5");
    await workbench.gutterMark("failed").waitFor();
    context.diagnostic("a test stops at its failed assertion, and then has its result");
  });
});
