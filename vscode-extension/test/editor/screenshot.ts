/** Retakes the README's picture: `.ci/editors screenshot`. */
import * as path from "node:path";

import { REPOSITORY } from "./code-server";
import { inVsCode } from "./session";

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

void inVsCode(options, async (workbench) => {
  await workbench.open("tickets.fe");
  await workbench.hasErrors(1);
  await workbench.command("View: Toggle Primary Side Bar Visibility");
  await workbench.command("View: Focus Problems");
  await workbench.codeLens("Run");
  await workbench.offerCodeAction("9 * u32", "u32", "Add missing arms");
  await workbench.page.screenshot({ path: path.join(REPOSITORY, "docs/images/vscode.png") });
});
