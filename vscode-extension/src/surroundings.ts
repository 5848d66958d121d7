import * as path from "node:path";

import * as vscode from "vscode";

import type { Surroundings } from "./executables";

/** This code runs from `dist/extension.js`. */
export const EXTENSION_FOLDER = path.dirname(__dirname);

/** In Restricted Mode, VS Code itself leaves out the workspace's value of the setting. */
export function currentSurroundings(): Surroundings {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const settings = vscode.workspace.getConfiguration("ferrule.server");
  return {
    setting: settings.get("path", "").trim(),
    usesBundled: settings.get("useBundled", false),
    folders: folders.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath),
    isTrusted: vscode.workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
    bundledFolder: path.join(EXTENSION_FOLDER, "bin"),
  };
}
