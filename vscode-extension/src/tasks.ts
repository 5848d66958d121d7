/** `ferrule run`, `test` and `check` as tasks. Arguments go as a list, which no shell parses. */
import * as path from "node:path";

import * as vscode from "vscode";

import { findCommandLine } from "./executables";
import type { FailureMarks } from "./failure-marks";
import { commandLineOrComplaint, mayRun, savedFile, workingFolder, type Target } from "./launching";
import { currentSurroundings, EXTENSION_FOLDER } from "./surroundings";

interface FerruleTask extends vscode.TaskDefinition {
  command: string;
  args?: string[];
}

type Scope = vscode.WorkspaceFolder | vscode.TaskScope;

export async function runProgram(target: Target, marks: FailureMarks): Promise<void> {
  const uri = mayRun() ? await savedFile(target) : undefined;
  if (uri) {
    const env = { FERRULE_REPORT_FILE: marks.reportFileFor(uri, workingFolder(uri)) };
    await runOnFile(uri, "run", [], env);
  }
}

/** For when no server can list the tests, as when the user has installed an older one. */
export async function runTestsAsTask(uri: vscode.Uri, name?: string): Promise<void> {
  await runOnFile(uri, "test", name === undefined ? [] : filterFor(name));
}

export const taskProvider: vscode.TaskProvider = {
  provideTasks() {
    const search = findCommandLine(currentSurroundings());
    if ("problem" in search) {
      return [];
    }
    const groups = { check: vscode.TaskGroup.Build, test: vscode.TaskGroup.Test };
    return (vscode.workspace.workspaceFolders ?? []).flatMap((folder) =>
      Object.entries(groups).map(([command, group]) => {
        const task = makeTask(search.found, { type: "ferrule", command }, folder, command);
        task.group = group;
        return task;
      }),
    );
  },

  resolveTask({ definition, scope = vscode.TaskScope.Workspace, name }) {
    const program = commandLineOrComplaint();
    return program ? makeTask(program, definition as FerruleTask, scope, name) : undefined;
  },
};

async function runOnFile(
  uri: vscode.Uri,
  command: string,
  options: string[],
  env?: Record<string, string>,
): Promise<void> {
  const program = commandLineOrComplaint();
  if (!program) {
    return;
  }
  const task = makeTask(
    program,
    { type: "ferrule", command, args: [uri.fsPath, ...options] },
    vscode.workspace.getWorkspaceFolder(uri) ?? vscode.TaskScope.Workspace,
    `${command} ${path.basename(uri.fsPath)}`,
    { cwd: workingFolder(uri), env },
  );
  // The focus lets a program read what is typed next.
  const focus = command === "run";
  task.presentationOptions = { clear: true, echo: false, focus, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

/** VS Code replaces `${…}` in a task's arguments, so such a name is matched by a part without. */
function filterFor(name: string): string[] {
  const [longest = "", ...others] = name.split("${").sort((a, b) => b.length - a.length);
  return [...(others.length === 0 ? ["--exact"] : []), `--filter=${longest}`];
}

function makeTask(
  program: string,
  definition: FerruleTask,
  scope: Scope,
  name: string,
  options?: vscode.ProcessExecutionOptions,
): vscode.Task {
  const { command, args = [] } = definition;
  const isCheck = command === "check";
  const format = isCheck ? ["--output-format=concise"] : [];
  const words = [command, ...format, ...args];
  const launcher = path.join(EXTENSION_FOLDER, "resources", "launch.sh");
  const execution =
    process.platform === "win32"
      ? new vscode.ProcessExecution(program, words, options)
      : new vscode.ProcessExecution("/bin/sh", [launcher, program, ...words], options);
  const matchers = isCheck ? ["$ferrule"] : [];
  return new vscode.Task(definition, scope, name, "ferrule", execution, matchers);
}
