/** The JSON that `ferrule run` and `ferrule test` write. `docs/cli.md` describes it. */
import * as path from "node:path";

import * as vscode from "vscode";

/** Both start at 1, and columns count code points. */
interface Point {
  line: number;
  column: number;
}

export interface Place {
  file: string;
  start: Point;
  end: Point;
}

export interface Frame extends Place {
  function: string;
  times: number;
  contexts: string[];
}

export interface Failure extends Place {
  trap: string | null;
  message: string;
  notes: string[];
  expected: string | null;
  actual: string | null;
  stack: Frame[];
}

export interface TestResult extends Place {
  name: string;
  seconds: number;
  output: string;
  failure: Failure | null;
}

export interface TestReport {
  errors: (Place & { message: string })[];
  tests: TestResult[];
}

export interface RunReport {
  failure: Failure | null;
}

/** `cwd` is the folder that the command ran in. */
export async function locationOf(place: Place, cwd: string): Promise<vscode.Location> {
  const uri = vscode.Uri.file(path.resolve(cwd, place.file));
  const document = await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
  const position = ({ line, column }: Point) => {
    // VS Code counts UTF-16 units. The file may have changed, or gone, since the command ran.
    const text = document && line <= document.lineCount ? document.lineAt(line - 1).text : "";
    const before = Array.from(text).slice(0, column - 1);
    return new vscode.Position(line - 1, before.join("").length);
  };
  return new vscode.Location(uri, new vscode.Range(position(place.start), position(place.end)));
}

export function describeFrame(frame: Frame): string {
  const times = frame.times > 1 ? `, ${String(frame.times)} times` : "";
  return `${frame.function}${times}${frame.contexts.map((text) => `, with ${text}`).join("")}`;
}
