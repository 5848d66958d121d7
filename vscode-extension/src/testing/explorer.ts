/** The Test Explorer. Each of its profiles is a `Runner`; choosing and saving are common to all. */
import * as vscode from "vscode";

import { mayDebug } from "../debugging";
import { commandLineOrComplaint, mayRun, savedFile, saveSources, type Target } from "../launching";
import type { Server } from "../server";
import { runTestsAsTask } from "../tasks";
import { runWithDebugger } from "./debug-runner";
import { runWithCommandLine, type Batch, type Runner } from "./runner";
import { nameOf, TestTree } from "./tree";

export function registerTesting(server: Server): vscode.Disposable {
  const controller = vscode.tests.createTestController("ferrule", "Ferrule");
  const tree = new TestTree(controller, server);

  function addProfile(label: string, kind: vscode.TestRunProfileKind, runner: Runner) {
    const handler = (request: vscode.TestRunRequest) => runTests(controller, request, runner);
    return { profile: controller.createRunProfile(label, kind, handler, true), runner };
  }
  const running = addProfile("Run", vscode.TestRunProfileKind.Run, runWithCommandLine);
  const debugging = addProfile("Debug", vscode.TestRunProfileKind.Debug, runWithDebugger);

  /** For the lens above a test, and for the command that runs a file's tests. */
  async function runInFile(way: typeof running, target: Target, name?: unknown): Promise<void> {
    const uri = mayRun() ? await savedFile(target) : undefined;
    if (!uri) {
      return;
    }
    if (!(await tree.list(uri))) {
      if (way === running) {
        await runTestsAsTask(uri, typeof name === "string" ? name : undefined);
      } else if (mayDebug(server)) {
        void vscode.window.showErrorMessage("No test can be debugged until ferrule-ls is running.");
      }
      return;
    }
    const tests = itemsOf(controller.items.get(uri.toString())?.children).filter(
      (test) => typeof name !== "string" || nameOf(test) === name,
    );
    if (tests.length === 0) {
      void vscode.window.showErrorMessage("There is no test to run here.");
      return;
    }
    const request = new vscode.TestRunRequest(tests, [], way.profile, false, false);
    await runTests(controller, request, way.runner);
  }

  return vscode.Disposable.from(
    controller,
    tree,
    vscode.commands.registerCommand("ferrule.runTest", runInFile.bind(null, running)),
    vscode.commands.registerCommand("ferrule.debugTest", runInFile.bind(null, debugging)),
  );
}

async function runTests(
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
  runner: Runner,
): Promise<void> {
  const program = mayRun() && (await saveSources()) && commandLineOrComplaint();
  if (!program) {
    return;
  }
  const batches = batchesOf(controller, request);
  const run = controller.createTestRun(request);
  try {
    for (const test of batches.flatMap(({ tests }) => tests)) {
      run.enqueued(test);
    }
    for (const batch of batches) {
      if (!run.token.isCancellationRequested) {
        await runner(program, batch, run);
      }
    }
  } finally {
    run.end();
  }
}

function batchesOf(controller: vscode.TestController, request: vscode.TestRunRequest): Batch[] {
  const included = new Set(request.include ?? itemsOf(controller.items));
  const excluded = new Set(request.exclude);
  return itemsOf(controller.items).flatMap((file) => {
    const tests = itemsOf(file.children).filter(
      (test) =>
        (included.has(test) || (included.has(file) && !excluded.has(file))) && !excluded.has(test),
    );
    const isWholeFile = tests.length === file.children.size;
    return file.uri && tests.length > 0 ? [{ file: file.uri, tests, isWholeFile }] : [];
  });
}

function itemsOf(collection?: vscode.TestItemCollection): vscode.TestItem[] {
  return Array.from(collection ?? [], ([, item]) => item);
}
