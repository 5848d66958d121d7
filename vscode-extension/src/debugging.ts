/** Debugging with `ferrule debug`: F5, the lens, and launch configurations. */
import * as path from "node:path";

import * as vscode from "vscode";

import {
  commandLineOrComplaint,
  mayRun,
  savedFile,
  saveSources,
  workingFolder,
  type Target,
} from "./launching";
import { offerBundledServer, type Server } from "./server";

const TYPE = "ferrule";

export function registerDebugging(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(TYPE, configurations(server)),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, adapters),
    vscode.debug.registerDebugAdapterTrackerFactory(TYPE, showingVariables),
    vscode.commands.registerCommand("ferrule.debug", async (target: Target) => {
      const file = mayRun() ? await savedFile(target) : undefined;
      if (file) {
        const folder = vscode.workspace.getWorkspaceFolder(file);
        await vscode.debug.startDebugging(folder, configurationFor(file));
      }
    }),
  );
}

export function mayDebug(server: Server): boolean {
  if (server.isOutdated) {
    void offerBundledServer("The installed ferrule-ls is too old to debug.");
    return false;
  }
  return mayRun();
}

/** VS Code replaces `${…}` in a configuration, so paths and names go through that step encoded. */
export function configurationFor(
  file: vscode.Uri,
  test?: { test: string; reportFile: string },
): vscode.DebugConfiguration {
  const literal = { program: file.fsPath, cwd: workingFolder(file), ...test };
  return {
    type: TYPE,
    request: "launch",
    name: path.basename(file.fsPath),
    literal: encodeURIComponent(JSON.stringify(literal)),
  };
}

/**
 * VS Code opens the Variables view only at a breakpoint, not at a trap, and so late that the scope
 * stays collapsed. This opens it as the first stop is announced.
 */
const showingVariables: vscode.DebugAdapterTrackerFactory = {
  createDebugAdapterTracker() {
    const setting = vscode.workspace.getConfiguration("debug").get("openDebug");
    let shouldOpen = setting === "openOnDebugBreak";
    return {
      onDidSendMessage({ event }: { event?: string }) {
        if (event === "stopped" && shouldOpen) {
          shouldOpen = false;
          const command = "workbench.debug.action.focusVariablesView";
          void vscode.commands.executeCommand(command, { preserveFocus: true });
        }
      },
    };
  },
};

const configurations = (server: Server): vscode.DebugConfigurationProvider => ({
  async resolveDebugConfiguration(folder, given) {
    if (!mayDebug(server)) {
      return undefined;
    }
    if (given.request) {
      return (await saveSources()) ? { cwd: folder?.uri.fsPath, ...given } : undefined;
    }
    // F5 with no launch.json gives an empty configuration.
    const file = await savedFile(undefined);
    return file && { ...given, ...configurationFor(file) };
  },

  resolveDebugConfigurationWithSubstitutedVariables(_, given) {
    const literal = typeof given.literal === "string" ? decodeURIComponent(given.literal) : "{}";
    return commandLineOrComplaint() ? { ...given, ...(JSON.parse(literal) as object) } : undefined;
  },
});

const adapters: vscode.DebugAdapterDescriptorFactory = {
  createDebugAdapterDescriptor({ configuration }) {
    const program = commandLineOrComplaint();
    const report: unknown = configuration.reportFile;
    const env = { FERRULE_REPORT_FILE: typeof report === "string" ? report : "" };
    return program ? new vscode.DebugAdapterExecutable(program, ["debug"], { env }) : undefined;
  },
};
