import * as vscode from "vscode";

import { Server } from "./server";
import { runProgram, runTests, taskProvider } from "./tasks";

const READ_AT_START = ["ferrule.server", "ferrule.inlayHints"];

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = new Server();
  server = started;
  const restart = () => started.restart();
  context.subscriptions.push(
    vscode.commands.registerCommand("ferrule.restartServer", restart),
    vscode.commands.registerCommand("ferrule.showLog", () => {
      started.showLog();
    }),
    vscode.commands.registerCommand("ferrule.run", runProgram),
    vscode.commands.registerCommand("ferrule.runTest", runTests),
    vscode.tasks.registerTaskProvider("ferrule", taskProvider),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (READ_AT_START.some((section) => change.affectsConfiguration(section))) {
        await restart();
      }
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
