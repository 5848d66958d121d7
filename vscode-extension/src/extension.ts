import * as vscode from "vscode";

import { registerDebugging } from "./debugging";
import { registerExplanations } from "./explanations";
import { FailureMarks } from "./failure-marks";
import type { Target } from "./launching";
import { Server } from "./server";
import { runProgram, taskProvider } from "./tasks";
import { registerTesting } from "./testing/explorer";
import { openSample } from "./walkthrough";

const READ_AT_START = ["ferrule.server", "ferrule.inlayHints"];

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = new Server();
  server = started;
  const restart = () => started.restart();
  const marks = new FailureMarks();
  context.subscriptions.push(
    marks,
    registerExplanations(started),
    registerTesting(started),
    registerDebugging(started),
    vscode.commands.registerCommand("ferrule.restartServer", restart),
    vscode.commands.registerCommand("ferrule.showLog", () => {
      started.showLog();
    }),
    vscode.commands.registerCommand("ferrule.run", (target: Target) => runProgram(target, marks)),
    vscode.commands.registerCommand("ferrule.openSample", openSample),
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
