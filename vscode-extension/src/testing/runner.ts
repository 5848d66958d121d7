/** Runs tests with `ferrule test --output-format json`, and shows each result at its place. */
import { execFile } from "node:child_process";

import * as vscode from "vscode";

import { workingFolder } from "../launching";
import { describeFrame, locationOf, type Failure, type TestReport } from "../reports";
import { nameOf, testIds } from "./tree";

/** The chosen tests of one file. */
export interface Batch {
  file: vscode.Uri;
  tests: vscode.TestItem[];
  isWholeFile: boolean;
}

/** Tells `run` how each test of the batch ends. `program` is the path of `ferrule`. */
export type Runner = (program: string, batch: Batch, run: vscode.TestRun) => Promise<void>;

export const runWithCommandLine: Runner = async (program, { file, tests, isWholeFile }, run) => {
  const cwd = workingFolder(file);
  for (const name of isWholeFile ? [undefined] : new Set(tests.map(nameOf))) {
    const chosen = tests.filter((test) => name === undefined || nameOf(test) === name);
    const filter = name === undefined ? [] : ["--exact", `--filter=${name}`];
    for (const test of chosen) {
      run.started(test);
    }
    try {
      const args = ["test", "--output-format=json", file.fsPath, ...filter];
      await showReport(await reportOf(program, args, cwd, run.token), chosen, cwd, run);
    } catch (error) {
      if (run.token.isCancellationRequested) {
        return;
      }
      const message = new vscode.TestMessage(error instanceof Error ? error.message : "It failed.");
      for (const test of chosen) {
        run.errored(test, message);
      }
    }
  }
};

function reportOf(
  program: string,
  args: string[],
  cwd: string,
  token: vscode.CancellationToken,
): Promise<TestReport> {
  return new Promise((resolve, reject) => {
    const options = { cwd, maxBuffer: Infinity, env: { ...process.env, NO_COLOR: "1" } };
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      cancellation.dispose();
      try {
        resolve(JSON.parse(stdout) as TestReport);
      } catch {
        reject(new Error(stderr.trim() || (error?.message ?? "ferrule test gave no report.")));
      }
    });
    const cancellation = token.onCancellationRequested(() => child.kill());
  });
}

export async function showReport(
  report: TestReport,
  tests: vscode.TestItem[],
  cwd: string,
  run: vscode.TestRun,
): Promise<void> {
  const idOf = testIds();
  const results = new Map(report.tests.map((result) => [idOf(result.name), result]));
  const errors = await Promise.all(
    report.errors.map(async (error) => {
      const message = new vscode.TestMessage(`No test can run: ${error.message}`);
      message.location = await locationOf(error, cwd);
      return message;
    }),
  );
  for (const test of tests) {
    const result = results.get(test.id);
    if (result?.output) {
      run.appendOutput(forTerminal(result.output), undefined, test);
    }
    if (result?.failure) {
      run.failed(test, await messageOf(result.failure, cwd), result.seconds * 1000);
    } else if (result) {
      run.passed(test, result.seconds * 1000);
    } else if (errors.length > 0) {
      run.errored(test, errors);
    } else {
      run.skipped(test);
    }
  }
}

/** As on the command line, what a test prints can't steer the terminal that shows it. */
function forTerminal(output: string): string {
  const spelt = (control: string) => `\\u{${control.charCodeAt(0).toString(16)}}`;
  const lines = output.replace(/\n$/, "").split("\n");
  return lines.map((line) => `${line.replace(/[^\P{Cc}\t]/gu, spelt)}\r\n`).join("");
}

async function messageOf(failure: Failure, cwd: string): Promise<vscode.TestMessage> {
  const { trap, expected, actual } = failure;
  const title = trap ? `trap[${trap}]: ${failure.message}` : failure.message;
  const message =
    expected !== null && actual !== null
      ? vscode.TestMessage.diff(`expected ${expected}, but it is ${actual}`, expected, actual)
      : new vscode.TestMessage([title, ...failure.notes].join("\n"));
  message.location = await locationOf(failure, cwd);
  message.stackTrace = await Promise.all(
    failure.stack.map(async (frame) => {
      const { uri, range } = await locationOf(frame, cwd);
      return new vscode.TestMessageStackFrame(describeFrame(frame), uri, range.start);
    }),
  );
  return message;
}
