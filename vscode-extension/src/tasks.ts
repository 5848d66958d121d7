/** `ferrule run`, `test` and `check` as tasks. Arguments go as a list, never through a shell. */
import * as path from "node:path";

import * as vscode from "vscode";

import { findCommandLine } from "./executables";
import { currentSurroundings } from "./surroundings";

interface FerruleTask extends vscode.TaskDefinition {
  command: string;
  args?: string[];
}

type Scope = vscode.WorkspaceFolder | vscode.TaskScope;

/** A code lens gives its file as a string, a menu as a `Uri`, and the palette not at all. */
type Target = string | vscode.Uri | undefined;

export async function runProgram(target: Target): Promise<void> {
  await runOnFile(target, "run", []);
}

export async function runTests(target: Target, name?: unknown): Promise<void> {
  await runOnFile(target, "test", typeof name === "string" ? filterFor(name) : []);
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

async function runOnFile(target: Target, command: string, options: string[]): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showErrorMessage("Trust this workspace to run its programs.");
    return;
  }
  const uri = await savedFile(target);
  const program = uri && commandLineOrComplaint();
  if (!uri || !program) {
    return;
  }
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const task = makeTask(
    program,
    { type: "ferrule", command, args: [uri.fsPath, ...options] },
    folder ?? vscode.TaskScope.Workspace,
    `${command} ${path.basename(uri.fsPath)}`,
    folder?.uri.fsPath ?? path.dirname(uri.fsPath),
  );
  // The focus lets a program read what is typed next.
  task.presentationOptions = { clear: true, focus: command === "run" };
  await vscode.tasks.executeTask(task);
}

/** VS Code replaces `${…}` in a task's arguments, so such a name is matched by a part without. */
function filterFor(name: string): string[] {
  const [longest = "", ...others] = name.split("${").sort((a, b) => b.length - a.length);
  return [...(others.length === 0 ? ["--exact"] : []), `--filter=${longest}`];
}

/** Saves the target, and every other changed Ferrule file, since it may import them. */
async function savedFile(target: Target): Promise<vscode.Uri | undefined> {
  const uri =
    typeof target === "string"
      ? vscode.Uri.parse(target)
      : (target ?? vscode.window.activeTextEditor?.document.uri);
  for (const document of vscode.workspace.textDocuments) {
    const needsSaving = document.languageId === "ferrule" && document.isDirty;
    if (needsSaving && !document.isUntitled && !(await document.save())) {
      return undefined;
    }
  }
  if (uri?.scheme === "untitled") {
    return vscode.workspace.save(uri);
  }
  if (uri?.scheme !== "file") {
    void vscode.window.showErrorMessage("Open a Ferrule file to run it.");
    return undefined;
  }
  return uri;
}

function commandLineOrComplaint(): string | undefined {
  const search = findCommandLine(currentSurroundings());
  if ("problem" in search) {
    void vscode.window.showErrorMessage(search.problem);
    return undefined;
  }
  return search.found;
}

function makeTask(
  program: string,
  definition: FerruleTask,
  scope: Scope,
  name: string,
  cwd?: string,
): vscode.Task {
  const { command, args = [] } = definition;
  const isCheck = command === "check";
  const format = isCheck ? ["--output-format=concise"] : [];
  const execution = new vscode.ProcessExecution(program, [command, ...format, ...args], { cwd });
  const matchers = isCheck ? ["$ferrule"] : [];
  return new vscode.Task(definition, scope, name, "ferrule", execution, matchers);
}
