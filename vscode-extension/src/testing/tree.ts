/** The Test Explorer's tree: an item for each file that has tests, and under it one for each test. */
import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";

import type { Server } from "../server";

interface Listed {
  name: string;
  uri: string;
  range: Range;
}

/** How long typing must pause, in milliseconds, before the server is asked again. */
const PAUSE = 200;

/** The id of the item that stands in for the tests, when the server is too old to list them. */
const NOTICE = "outdated";

export class TestTree {
  /** Whether the whole workspace is listed. Until the user looks, only open files are. */
  private isWhole = false;
  /** The files that wait to be listed again, by URI. The empty key is the whole workspace. */
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
  ) {
    controller.resolveHandler = controller.refreshHandler = async () => {
      await this.list();
    };
    const watcher = vscode.workspace.createFileSystemWatcher("**/{*.fe,ferrule.toml}");
    const onDisk = (uri: vscode.Uri) => {
      if (!openSources().some((document) => document.uri.fsPath === uri.fsPath)) {
        this.listAllSoon();
      }
    };
    // A folder that is deleted or renamed sends one event, under its own name.
    const deletions = vscode.workspace.createFileSystemWatcher("**", true, true, false);
    this.listeners = [
      watcher,
      deletions,
      watcher.onDidCreate(onDisk),
      watcher.onDidChange(onDisk),
      deletions.onDidDelete(this.forgetUnder.bind(this)),
      vscode.workspace.onDidChangeWorkspaceFolders(this.listAllSoon.bind(this)),
      vscode.workspace.onDidOpenTextDocument(this.follow.bind(this)),
      vscode.workspace.onDidCloseTextDocument(this.follow.bind(this)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        this.follow(document);
      }),
      server.onDidStart(() => {
        openSources().forEach(this.follow.bind(this));
        this.listAllSoon();
      }),
    ];
  }

  /** Asks the server for the tests of one file, or else of the workspace. False if it can't say. */
  async list(file?: vscode.Uri): Promise<boolean> {
    this.isWhole ||= !file;
    let tests: Listed[];
    try {
      tests = await this.server.request("ferrule/tests", { uri: file?.toString() });
    } catch (error) {
      this.server.warn(`The tests could not be listed: ${String(error)}`);
      if (this.server.isOutdated) {
        const notice = this.controller.createTestItem(NOTICE, "ferrule-ls is too old to list tests");
        notice.error = "Turn on ferrule.server.useBundled";
        this.controller.items.replace([notice]);
      }
      return false;
    }
    this.controller.items.delete(NOTICE);
    const known = file ? [file.toString()] : Array.from(this.controller.items, ([id]) => id);
    const byFile = new Map(known.map((id): [string, Listed[]] => [id, []]));
    for (const test of tests) {
      const id = vscode.Uri.parse(test.uri).toString();
      const siblings = byFile.get(id) ?? [];
      siblings.push(test);
      byFile.set(id, siblings);
    }
    for (const [id, listed] of byFile) {
      this.show(vscode.Uri.parse(id), listed);
    }
    return true;
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    vscode.Disposable.from(...this.listeners).dispose();
  }

  private follow(document: vscode.TextDocument): void {
    if (isSource(document)) {
      this.listSoon(document.uri);
    }
  }

  private listAllSoon(): void {
    if (this.isWhole) {
      this.listSoon();
    }
  }

  private listSoon(file?: vscode.Uri): void {
    const key = file?.toString() ?? "";
    clearTimeout(this.timers.get(key));
    const timer = setTimeout(() => {
      this.timers.delete(key);
      void this.list(file);
    }, PAUSE);
    this.timers.set(key, timer);
  }

  private forgetUnder(deleted: vscode.Uri): void {
    for (const [id] of Array.from(this.controller.items)) {
      if (`${id}/`.startsWith(`${deleted.toString()}/`)) {
        this.controller.items.delete(id);
        this.listAllSoon();
      }
    }
  }

  /** An item that stays keeps its identity, and with it its last result. */
  private show(uri: vscode.Uri, tests: Listed[]): void {
    const { controller } = this;
    if (tests.length === 0 || uri.scheme !== "file") {
      controller.items.delete(uri.toString());
      return;
    }
    const file =
      controller.items.get(uri.toString()) ??
      controller.createTestItem(uri.toString(), vscode.workspace.asRelativePath(uri), uri);
    controller.items.add(file);
    const idOf = testIds();
    file.children.replace(
      tests.map(({ name, range: { start, end } }) => {
        const id = idOf(name);
        const item = file.children.get(id) ?? controller.createTestItem(id, asLabel(name), uri);
        item.range = new vscode.Range(start.line, start.character, end.line, end.character);
        return item;
      }),
    );
  }
}

/** Gives ids to one file's tests, in their order. Two tests may share a name. */
export function testIds(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    return JSON.stringify([name, count]);
  };
}

export function nameOf(test: vscode.TestItem): string {
  return (JSON.parse(test.id) as [string, number])[0];
}

/** VS Code would draw `$(name)` as an icon. */
function asLabel(name: string): string {
  return name.replace(/\$\([\w~-]+\)/g, "\\$&") || '""';
}

function isSource(document: vscode.TextDocument): boolean {
  return document.languageId === "ferrule" && document.uri.scheme === "file";
}

function openSources(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(isSource);
}
