import * as fs from "node:fs/promises";
import * as path from "node:path";

import * as vscode from "vscode";

import { EXTENSION_FOLDER } from "./surroundings";

/** As an untitled file, so that the user's edits never change the extension's copy. */
export async function openSample(): Promise<void> {
  const sample = path.join(EXTENSION_FOLDER, "resources", "walkthrough", "fares.fe");
  const content = await fs.readFile(sample, "utf8");
  // A new document opens in the active group, where it would hide the walkthrough.
  await vscode.commands.executeCommand("workbench.action.focusSecondEditorGroup");
  const document = await vscode.workspace.openTextDocument({ language: "ferrule", content });
  await vscode.window.showTextDocument(document);
}
