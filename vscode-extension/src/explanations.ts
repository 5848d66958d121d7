/**
 * The page that a diagnostic's code leads to, from the server's own catalogue. The link is a
 * document's, since a hover won't follow a command's. `package.json` has it open as a preview.
 */
import * as path from "node:path";

import * as vscode from "vscode";

import { EXPLANATION_SCHEME, type Server } from "./server";

export function registerExplanations(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(EXPLANATION_SCHEME, {
    provideTextDocumentContent: (uri) =>
      server.request<string>("ferrule/explain", { code: path.posix.basename(uri.path, ".md") }),
  });
}
