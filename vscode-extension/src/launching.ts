/** What comes before any Ferrule code runs: trust, saving, and finding `ferrule`. */
import * as path from "node:path";

import * as vscode from "vscode";

import { findCommandLine } from "./executables";
import { currentSurroundings } from "./surroundings";

/** A code lens gives its file as a string, a menu as a `Uri`, and the palette not at all. */
export type Target = string | vscode.Uri | undefined;

export function mayRun(): boolean {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showErrorMessage("Trust this workspace to run its programs.");
  }
  return vscode.workspace.isTrusted;
}

/** Saves every changed Ferrule file, since what runs may import it. False if one was not saved. */
export async function saveSources(): Promise<boolean> {
  for (const document of vscode.workspace.textDocuments) {
    const { languageId, isDirty, isUntitled } = document;
    const needsSaving = languageId === "ferrule" && isDirty && !isUntitled;
    // As a test run starts VS Code saves too, and its save may cancel the first of these.
    if (needsSaving && !(await document.save()) && !(await document.save())) {
      void vscode.window.showErrorMessage("Nothing was run, as a file could not be saved.");
      return false;
    }
  }
  return true;
}

/** The target on disk, with the other sources saved too. */
export async function savedFile(target: Target): Promise<vscode.Uri | undefined> {
  const uri =
    typeof target === "string"
      ? vscode.Uri.parse(target)
      : (target ?? vscode.window.activeTextEditor?.document.uri);
  if (!(await saveSources())) {
    return undefined;
  }
  if (uri?.scheme === "untitled") {
    return vscode.workspace.save(uri);
  }
  if (uri?.scheme !== "file") {
    void vscode.window.showErrorMessage("Open a Ferrule file to run it.");
    return undefined;
  }
  return uri;
}

export function workingFolder(file: vscode.Uri): string {
  return vscode.workspace.getWorkspaceFolder(file)?.uri.fsPath ?? path.dirname(file.fsPath);
}

export function commandLineOrComplaint(): string | undefined {
  const search = findCommandLine(currentSurroundings());
  if ("problem" in search) {
    void vscode.window.showErrorMessage(search.problem);
    return undefined;
  }
  return search.found;
}
