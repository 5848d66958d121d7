/** Runs tests with `ferrule test --output-format json-lines`, and shows each result as it comes. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

import * as vscode from "vscode";

import { workingFolder } from "../launching";
import { describeFrame, locationOf, type Failure, type TestReport, type TestResult } from "../reports";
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
    if (run.token.isCancellationRequested) {
      return;
    }
    const chosen = tests.filter((test) => name === undefined || nameOf(test) === name);
    const filter = name === undefined ? [] : ["--exact", `--filter=${name}`];
    const args = ["test", "--output-format=json-lines", file.fsPath, ...filter];
    const results = new Results(chosen, cwd, run);
    try {
      for await (const report of reportsOf(program, args, cwd, run.token)) {
        await results.show(report);
      }
      results.end();
    } catch (error) {
      results.end([new vscode.TestMessage(error instanceof Error ? error.message : "It failed.")]);
    }
  }
};

/** Gives each report as it is printed. Fails if the command ends in any other way than usual. */
async function* reportsOf(
  program: string,
  args: string[],
  cwd: string,
  token: vscode.CancellationToken,
): AsyncGenerator<TestReport> {
  const child = spawn(program, args, { cwd, env: { ...process.env, NO_COLOR: "1" } });
  const cancellation = token.onCancellationRequested(() => child.kill());
  let complaint = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (complaint += text));
  child.on("error", (error) => (complaint += error.message));
  const closed = new Promise((resolve) => child.on("close", resolve));
  try {
    let hasReported = false;
    for await (const line of createInterface(child.stdout)) {
      hasReported = true;
      yield JSON.parse(line) as TestReport;
    }
    const status = await closed;
    if (!token.isCancellationRequested && !(hasReported && (status === 0 || status === 1))) {
      throw new Error(complaint.trim() || "ferrule test ended before this test had a result.");
    }
  } finally {
    cancellation.dispose();
    child.kill();
  }
}

/** Tells a run how the tests of one command end, which they do in their order in the file. */
export class Results {
  private readonly waiting: Map<string, vscode.TestItem>;
  private readonly idOf = testIds();

  constructor(
    tests: vscode.TestItem[],
    private readonly cwd: string,
    private readonly run: vscode.TestRun,
  ) {
    this.waiting = new Map(tests.map((test) => [test.id, test]));
    this.startNext();
  }

  async show(report: TestReport): Promise<void> {
    for (const result of report.tests) {
      const test = this.waiting.get(this.idOf(result.name));
      if (test) {
        await this.showResult(test, result);
        this.waiting.delete(test.id);
      }
    }
    if (report.errors.length > 0) {
      const messages = report.errors.map(async (error) => {
        const message = new vscode.TestMessage(`No test can run: ${error.message}`);
        message.location = await locationOf(error, this.cwd);
        return message;
      });
      this.end(await Promise.all(messages));
    }
    this.startNext();
  }

  /** The tests that still have no result get these errors, or else count as skipped. */
  end(errors?: vscode.TestMessage[]): void {
    for (const test of this.waiting.values()) {
      if (errors) {
        this.run.errored(test, errors);
      } else {
        this.run.skipped(test);
      }
    }
    this.waiting.clear();
  }

  private startNext(): void {
    const [next] = this.waiting.values();
    if (next) {
      this.run.started(next);
    }
  }

  private async showResult(test: vscode.TestItem, result: TestResult): Promise<void> {
    const { output, failure, seconds } = result;
    if (output) {
      this.run.appendOutput(forTerminal(output), undefined, test);
    }
    if (failure) {
      this.run.failed(test, await messageOf(failure, this.cwd), seconds * 1000);
    } else {
      this.run.passed(test, seconds * 1000);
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
