import { test } from "node:test";

import { inVsCode, sampleProject } from "./session";

test("a gap is shown and filled, and the program and its tests run", async (context) => {
  const files = { ...sampleProject(), "variables.fe": 'test "keeps ${workspaceFolder}" {}\n' };
  // Otherwise Tab would take a completion, if one happened to be on offer by then.
  const settings = { "editor.quickSuggestions": { other: "off" } };
  await inVsCode({ files, settings, hasServer: true }, async (workbench) => {
    await workbench.open("main.fe");
    await workbench.statusSays(".venv/bin/ferrule-ls");
    await workbench.hasErrors(1);
    await workbench.hover("return match", "match", "non-exhaustive-match");
    context.diagnostic("the workspace's server shows the gap");

    await workbench.hover("println", "area", "How much of the plane a shape covers.");
    context.diagnostic("hover shows the doc comment");

    await workbench.offerCodeAction("return match", "match", "Add missing arms");
    await workbench.press("Enter");
    await workbench.line(/^\s{4}Point\s->\spanic\("todo"\);$/).waitFor();
    await workbench.hasErrors(0);
    await workbench.type("width * height");
    await workbench.press("Tab");
    await workbench.type("0.0");
    await workbench.line(/^\s{4}Rect.*->\swidth\s\*\sheight;$/).waitFor();
    await workbench.line(/^\s{4}Point\s->\s0\.0;$/).waitFor();
    context.diagnostic("the missing arms are added, with a tab stop in each");

    await workbench.runCodeLens("Run");
    await workbench.terminal("the area is 12").waitFor();
    await workbench.runCodeLens("Run test");
    await workbench.gutterMark("passed").waitFor();
    context.diagnostic("the lenses save the file, then run the program or one test");

    await workbench.open("shapes.fe");
    await workbench.click("Point", "Point");
    await workbench.press("Home");
    await workbench.type("| Line ");
    await workbench.hasErrors(1);
    await workbench.page.locator('.tab:has-text("main.fe") .monaco-decoration-badge').waitFor();
    context.diagnostic("an unsaved variant opens a gap in another file");

    await workbench.open("variables.fe");
    await workbench.runCodeLens("Run test");
    await workbench.gutterMark("passed").waitFor();
    context.diagnostic("a test's name is not taken for one of VS Code's variables");
  });
});
