import * as fs from "node:fs";
import * as path from "node:path";

import { CodeServer, REPOSITORY, type Options } from "./code-server";
import { Workbench } from "./workbench";

/** A part of the path of the extension's own server. */
export const BUNDLED = "/extensions/ferrule-ls.ferrule-";

/** A program to debug. */
export const TICKETS = `type Ticket =
  | Single { age: u8 }
  | Group { size: u8 };

function price(ticket: Ticket) -> u32 {
  return match ticket {
    Single { age } where age < 18 -> 5;
    Single { age } where age >= 65 -> 7;
    Single { .. } -> 12;
    Group { size } -> 9 * u32(size);
  };
}

function main() effects [io] {
  var total: u32 = 0;
  for ticket in [Group { size: 4 }, Single { age: 70 }] {
    total = total + price(ticket);
  }
  println(format("{} euros", total));
}
`;

/** The project that the Neovim tests use too. `main.fe` has a gap in a match. */
export function sampleProject(): Record<string, string> {
  const folder = path.join(REPOSITORY, "tests/editors/project");
  const read = (name: string) => fs.readFileSync(path.join(folder, name), "utf8");
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, read(name)]));
}

/** Uses a fresh VS Code, and stops it afterwards. A failure leaves a picture and the logs. */
export async function inVsCode(
  options: Options,
  use: (workbench: Workbench, server: CodeServer) => Promise<void>,
): Promise<void> {
  const server = new CodeServer(options);
  try {
    const page = await server.start();
    try {
      await use(new Workbench(page), server);
    } catch (error) {
      const picture = path.resolve(`build/failure-${String(Date.now())}.png`);
      await page.screenshot({ path: picture });
      console.error(`The window is shown in ${picture}. It says:`);
      console.error(await page.locator("body").innerText());
      fs.cpSync(server.logs, "build/logs", { recursive: true });
      throw error;
    }
  } finally {
    await server.stop();
  }
}
