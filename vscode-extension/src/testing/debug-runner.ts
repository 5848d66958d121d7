/** Runs tests under the debugger, one session each. The adapter leaves a report in a file. */
import * as fs from "node:fs/promises";
import * as os from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";

import { configurationFor } from "../debugging";
import { workingFolder } from "../launching";
import type { TestReport } from "../reports";
import { Results, type Runner } from "./runner";
import { nameOf } from "./tree";

export const runWithDebugger: Runner = async (_, { file, tests }, run) => {
  for (const name of new Set(tests.map(nameOf))) {
    const chosen = tests.filter((test) => nameOf(test) === name);
    const results = new Results(chosen, workingFolder(file), run);
    const report = await debugTest(file, name, run);
    if (report) {
      await results.show(report);
    }
    results.end();
    // Without a report the session was stopped, which is meant for the tests after it too.
    if (!report || report.errors.length > 0 || run.token.isCancellationRequested) {
      return;
    }
  }
};

async function debugTest(
  file: vscode.Uri,
  test: string,
  testRun: vscode.TestRun,
): Promise<TestReport | undefined> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "ferrule-"));
  const reportFile = path.join(folder, "report.json");
  const listeners: vscode.Disposable[] = [];
  const ended = new Promise<void>((resolve) => {
    const listener = vscode.debug.onDidTerminateDebugSession(({ configuration }) => {
      if (configuration.reportFile === reportFile) {
        resolve();
      }
    });
    listeners.push(listener);
  });
  try {
    const configuration = configurationFor(file, { test, reportFile });
    const workspace = vscode.workspace.getWorkspaceFolder(file);
    if (await vscode.debug.startDebugging(workspace, configuration, { testRun })) {
      await ended;
    }
    const text = await fs.readFile(reportFile, "utf8").catch(() => "");
    return text ? (JSON.parse(text) as TestReport) : undefined;
  } finally {
    vscode.Disposable.from(...listeners).dispose();
    await fs.rm(folder, { recursive: true, force: true });
  }
}
