/** Typing key by key. tests/ide/test_typing.py types the examples. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { PATIENCE } from "./code-server";
import { inVsCode } from "./session";
import type { Workbench } from "./workbench";

const UNTIL_IDLE = "new Promise((done) => requestIdleCallback(() => requestIdleCallback(done)))";

const PERSON = "type Person = { age: u8 };\n\n";
const OPEN_ARM = `${PERSON}function f(p: Person) {\n  match p {\n    `;

const UNION = `type Colour =
  | Red
  | Green;`;

const ARMS = `function f(p: Person) -> u8 {
  return match p {
    Person { age }
      where age < 18 ->
      age;
    _ ->
      18;
  };
}`;

class Typist {
  constructor(
    private readonly workbench: Workbench,
    private readonly folder: string,
  ) {}

  /** Opens a file, with the cursor at the end of a line. */
  async goTo(name: string, line: number): Promise<void> {
    await this.workbench.open(name);
    await this.workbench.statusSays(".venv/bin/ferrule-ls");
    await this.workbench.editor.locator(".view-line").first().click();
    await this.workbench.press("Control+Home", ...Array<string>(line - 1).fill("ArrowDown"), "End");
  }

  /** VS Code closes and indents only where it has coloured the text, which it does when idle. */
  async keys(text: string): Promise<void> {
    const { page } = this.workbench;
    for (const keys of text.split(/(?=[\n{}()])/)) {
      await page.evaluate(UNTIL_IDLE);
      await page.keyboard.type(keys);
    }
  }

  /** Types all but the indentation. A bracket that the editor has put below is stepped over. */
  async lines(text: string, first: number): Promise<void> {
    for (const [index, line] of text.split("\n").entries()) {
      const keys = line.trimStart();
      const isClosed = /^[)\]}]/.test(keys);
      if (isClosed) {
        await this.workbench.press("ArrowDown", "End");
      } else if (index > 0) {
        await this.keys("\n");
      }
      const rest = keys.slice(isClosed ? 1 : 0);
      await this.isAt(first + index, line.length - rest.length + 1);
      await this.keys(rest);
    }
  }

  /** Waits for the list to open by itself, with this suggestion selected. */
  async isOffered(label: string): Promise<void> {
    const row = this.workbench.page.locator(".suggest-widget.visible .monaco-list-row.focused");
    await row.locator(".label-name").getByText(label, { exact: true }).waitFor();
  }

  async isAt(line: number, column: number): Promise<void> {
    const hasText = new RegExp(`Ln ${String(line)}, Col ${String(column)}\\b`);
    await this.workbench.page.locator('[id="status.editor.selection"]', { hasText }).waitFor();
  }

  async hasWritten(name: string, expected: string): Promise<void> {
    const read = () => fs.readFileSync(path.join(this.folder, name), "utf8");
    const deadline = Date.now() + PATIENCE;
    while (read() !== expected && Date.now() < deadline) {
      await this.workbench.press("Control+s");
      await this.workbench.page.waitForTimeout(250);
    }
    assert.equal(read(), expected);
  }
}

const files = {
  "empty_arm.fe": "function f(b: Bool) {\n  match b {\n    true -> 1;\n    \n\nfunction below() {}",
  "field.fe": `${OPEN_ARM}\n  }\n}`,
  "postfix.fe": "function f(n: u8) {\n  \n}",
  "union.fe": "",
  "arms.fe": PERSON,
};

test("text comes out as it was meant", async () => {
  // Nothing on the page would tell when a worker has caught up with the keys.
  const settings = { "editor.experimental.asyncTokenization": false };
  await inVsCode({ files, settings, hasServer: true }, async (workbench, server) => {
    const typist = new Typist(workbench, server.workspace);

    // An empty arm in open braces is offered the missing pattern.
    await typist.goTo("empty_arm.fe", 4);
    // Errors and colours show that the server and the grammar are ready.
    await workbench.editor.locator(".squiggly-error").first().waitFor();
    await workbench.line("match").locator("span span:not(.mtk1)").first().waitFor();
    await workbench.press("Control+Space");
    await typist.isOffered("false");

    // Tab in a record pattern finishes only the field.
    await typist.goTo("field.fe", 5);
    await typist.keys("Person { a");
    await typist.isOffered("age");
    await workbench.press("Tab");
    await typist.hasWritten("field.fe", `${OPEN_ARM}Person { age}\n  }\n}`);

    // A postfix template takes the whole expression.
    await typist.goTo("postfix.fe", 2);
    await typist.keys("1 < n.if");
    await typist.isOffered("if");
    await workbench.press("Tab");
    await typist.hasWritten("postfix.fe", "function f(n: u8) {\n  if 1 < n {\n    \n  }\n}");

    // Enter in a union adds no bar and takes no snippet.
    await typist.goTo("union.fe", 1);
    await typist.lines(UNION.slice(0, UNION.lastIndexOf("\n")), 1);
    await workbench.press("Control+Space");
    await workbench.page.locator(".suggest-widget.visible").getByText("No suggestions.").waitFor();
    await typist.keys("\n| Green;");
    await typist.hasWritten("union.fe", UNION);

    // A continued guard and an arm's body are indented.
    await typist.goTo("arms.fe", 3);
    await typist.lines(ARMS, 3);
    await typist.hasWritten("arms.fe", PERSON + ARMS);
  });
});
