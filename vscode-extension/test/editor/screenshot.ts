/** Retakes the pictures in the docs: `.ci/editors screenshot`. */
import * as path from "node:path";

import { REPOSITORY } from "./code-server";
import { inVsCode, TICKETS } from "./session";
import type { Workbench } from "./workbench";

const PROGRAM = `type Ticket =
  | Single { age: u8 }
  | Group { size: u8 };

function price(ticket: Ticket) -> u32 {
  return match ticket {
    Single { age } where age < 18 -> 5;
    Single { age } where age > 18 -> 12;
    Single { age } where age >= 65 -> 7;
    Group { size } -> 9 * u32(size);
  };
}

function main(cap io: Io) -> i32 effects [io] {
  const total = price(Group { size: 4 });
  println(format("{} euros", total));
  return 0;
}
`;

const options = {
  files: { "tickets.fe": PROGRAM },
  hasServer: true,
  viewport: { width: 900, height: 680 },
  settings: {
    "breadcrumbs.enabled": false,
    "editor.cursorBlinking": "solid",
    "editor.occurrencesHighlight": "off",
    "editor.stickyScroll.enabled": false,
    "window.commandCenter": false,
    "workbench.activityBar.location": "hidden",
    "workbench.layoutControl.enabled": false,
  },
};

async function showGap(workbench: Workbench): Promise<void> {
  await workbench.open("tickets.fe");
  await workbench.hasErrors(1);
  await workbench.command("View: Toggle Primary Side Bar Visibility");
  await workbench.command("View: Focus Problems");
  await workbench.codeLens("Run");
  await workbench.offerCodeAction("9 * u32", "u32", "Add missing arms");
  await workbench.page.screenshot({ path: path.join(REPOSITORY, "docs/images/vscode.png") });
}

async function showBreakpoint(workbench: Workbench): Promise<void> {
  await workbench.open("tickets.fe");
  await workbench.codeLens("Debug");
  await workbench.toggleBreakpoint("age >= 65");
  await workbench.press("F5");
  await (await workbench.variable("ticket", "Single")).click();
  await workbench.command("Debug Console: Focus on Debug Console View");
  await workbench.type("price(Single { age: age - 10 })");
  await workbench.press("Enter");
  await workbench.debugConsole("12").waitFor();
  await workbench.codeLens("Debug");
  await workbench.page.screenshot({ path: path.join(REPOSITORY, "docs/images/debugging.png") });
}

const debugged = { files: { "tickets.fe": TICKETS }, viewport: { width: 1000, height: 760 } };

void inVsCode(options, showGap).then(() => inVsCode({ ...options, ...debugged }, showBreakpoint));
