/** The language server's life: finding it, starting it, and starting it again. */
import * as path from "node:path";
import { setTimeout as delay } from "node:timers/promises";

import * as vscode from "vscode";
import {
  ErrorCodes,
  LanguageClient,
  ResponseError,
  RevealOutputChannelOn,
  State,
  type Disposable,
} from "vscode-languageclient/node";

import { findServer } from "./executables";
import { Status } from "./status";
import { currentSurroundings } from "./surroundings";
import { traceChannel } from "./trace";

export const EXPLANATION_SCHEME = "ferrule-explanation";

/** How long, in milliseconds, a restart waits for a server that is still starting. */
const START_PATIENCE = 10_000;

export class Server {
  private readonly starts = new vscode.EventEmitter<void>();
  readonly onDidStart = this.starts.event;
  /** Whether the server comes from before the debugger and the list of tests. */
  isOutdated = false;
  private readonly log = vscode.window.createOutputChannel("Ferrule", { log: true });
  private readonly status = new Status();
  private client: LanguageClient | undefined;
  private stateListener: Disposable | undefined;
  private lastStart = Promise.resolve();
  /** Restarts take turns, so that there are never two servers. */
  private lastRestart = Promise.resolve();

  restart(): Promise<void> {
    this.lastRestart = this.lastRestart.then(async () => {
      await this.stop();
      this.start();
    });
    return this.lastRestart;
  }

  /** Fails if no server runs, or if it is too old to know the request. */
  async request<Result>(method: string, parameters: object): Promise<Result> {
    await this.lastRestart;
    if (!this.client || this.client.state === State.Stopped) {
      throw new Error("ferrule-ls is not running.");
    }
    return this.client.sendRequest<Result>(method, parameters);
  }

  warn(message: string): void {
    this.log.warn(message);
  }

  showLog(): void {
    this.log.show(true);
  }

  async dispose(): Promise<void> {
    await this.stop();
    this.starts.dispose();
    this.status.dispose();
    this.log.dispose();
  }

  private start(): void {
    const surroundings = currentSurroundings();
    const search = findServer(surroundings);
    if ("problem" in search) {
      this.log.error(search.problem);
      this.status.showFailure(search.problem);
      void offerRemedies(search.problem);
      return;
    }
    const command = search.found;
    // A version manager's shim picks its program by files in the working folder.
    const cwd = surroundings.isTrusted ? surroundings.folders[0] : path.dirname(command);
    this.log.info(`Starting ${command}`);
    const client = new LanguageClient(
      "ferrule",
      "Ferrule",
      { command, args: ["--stdio"], options: { cwd } },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ language: "ferrule", scheme })),
        initializationOptions: {
          inlayHints: vscode.workspace.getConfiguration("ferrule").get("inlayHints"),
          debugLenses: true,
          explanationLink: `${EXPLANATION_SCHEME}:/{code}.md`,
        },
        outputChannel: this.log,
        traceOutputChannel: traceChannel(this.log),
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    this.client = client;
    this.stateListener = client.onDidChangeState(({ newState }) => {
      if (newState === State.Starting) {
        this.status.showStarting(command);
      } else if (newState === State.Running) {
        this.status.showRunning(command, client.initializeResult?.serverInfo?.version);
        this.starts.fire();
        void this.warnIfOutdated(client, command);
      } else {
        this.status.showFailure(`${command} has stopped. The log may say why.`);
      }
    });
    // Not awaited: a program that never answers must not hold up the next restart.
    this.lastStart = client.start().catch((error: unknown) => {
      this.log.error(`${command} did not start: ${String(error)}`);
    });
  }

  /** Its version doesn't tell, so the server is asked something that an older one doesn't know. */
  private async warnIfOutdated(client: LanguageClient, command: string): Promise<void> {
    const isUnknown = await client.sendRequest("ferrule/explain", { code: "syntax-error" }).then(
      () => false,
      (error: unknown) => error instanceof ResponseError && error.code === ErrorCodes.MethodNotFound,
    );
    if (isUnknown && client === this.client) {
      this.isOutdated = true;
      const problem = `${command} is older than the extension: it has no debugger, lists no tests and marks no traps.`;
      this.log.warn(problem);
      this.status.showWarning(problem);
      await offerBundledServer(problem);
    }
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.isOutdated = false;
    this.stateListener?.dispose();
    // Stopping a client that is still starting would show the user an error.
    await Promise.race([this.lastStart, delay(START_PATIENCE, undefined, { ref: false })]);
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop by itself: ${String(error)}`);
    }
  }
}

/** The server restarts by itself once the setting has changed. */
export async function offerBundledServer(problem: string): Promise<void> {
  const message = `${problem} Update it, or use the server that came with the extension.`;
  if (await vscode.window.showWarningMessage(message, "Use Bundled Server")) {
    const settings = vscode.workspace.getConfiguration("ferrule.server");
    await settings.update("useBundled", true, vscode.ConfigurationTarget.Global);
  }
}

async function offerRemedies(problem: string): Promise<void> {
  const remedies = [
    { title: "Open Setting", command: "workbench.action.openSettings", with: "ferrule.server" },
    vscode.workspace.isTrusted
      ? { title: "Try Again", command: "ferrule.restartServer" }
      : { title: "Manage Trust", command: "workbench.trust.manage" },
  ];
  const chosen = await vscode.window.showErrorMessage(problem, ...remedies);
  if (chosen) {
    await vscode.commands.executeCommand(chosen.command, chosen.with);
  }
}
