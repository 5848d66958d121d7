/** Marks where a run ended in a trap or an `err`, until the next run or an edit. */
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";

import { describeFrame, locationOf, type Failure, type RunReport } from "./reports";

export class FailureMarks {
  private readonly marks = vscode.languages.createDiagnosticCollection("ferrule run");
  /** For each program that was run, the file that it reports to and its working folder. */
  private readonly runs = new Map<string, { reportFile: string; cwd: string }>();
  private folder: string | undefined;
  private readonly listeners = [
    vscode.tasks.onDidStartTaskProcess(({ execution }) => {
      if (this.runOf(execution.task)) {
        this.marks.clear();
      }
    }),
    vscode.tasks.onDidEndTaskProcess(({ execution }) => this.readReport(execution.task)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document.languageId === "ferrule" && contentChanges.length > 0) {
        this.marks.clear();
      }
    }),
  ];

  /** A program keeps its file, so that "Rerun Last Task" is marked too. */
  reportFileFor(program: vscode.Uri, cwd: string): string {
    this.folder ??= fs.mkdtempSync(path.join(os.tmpdir(), "ferrule-"));
    const reportFile =
      this.runs.get(program.fsPath)?.reportFile ??
      path.join(this.folder, `${String(this.runs.size)}.json`);
    this.runs.set(program.fsPath, { reportFile, cwd });
    return reportFile;
  }

  dispose(): void {
    vscode.Disposable.from(this.marks, ...this.listeners).dispose();
    if (this.folder) {
      fs.rmSync(this.folder, { recursive: true, force: true });
    }
  }

  private runOf({ definition }: vscode.Task) {
    const [program] = Array.isArray(definition.args) ? (definition.args as unknown[]) : [];
    const isRun = definition.type === "ferrule" && definition.command === "run";
    return isRun && typeof program === "string" ? this.runs.get(program) : undefined;
  }

  private async readReport(task: vscode.Task): Promise<void> {
    const run = this.runOf(task);
    // A run that was stopped leaves no report, and neither does an older `ferrule`.
    if (run && fs.existsSync(run.reportFile)) {
      const text = fs.readFileSync(run.reportFile, "utf8");
      fs.rmSync(run.reportFile);
      const { failure } = JSON.parse(text) as RunReport;
      if (failure) {
        await this.mark(failure, run.cwd);
      }
    }
  }

  private async mark(failure: Failure, cwd: string): Promise<void> {
    const { uri, range } = await locationOf(failure, cwd);
    const mark = new vscode.Diagnostic(range, [failure.message, ...failure.notes].join("\n"));
    mark.source = "ferrule run";
    mark.code = failure.trap ?? undefined;
    mark.relatedInformation = await Promise.all(
      failure.stack.map(async (frame) => {
        const location = await locationOf(frame, cwd);
        return new vscode.DiagnosticRelatedInformation(location, `in ${describeFrame(frame)}`);
      }),
    );
    this.marks.set(uri, [mark]);
  }
}
