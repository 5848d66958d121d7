/** A real VS Code with the packaged extension, served on loopback and shown in Chromium. */
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import { chromium, type Browser, type Page } from "playwright-core";

/** npm runs its scripts in the extension's folder. */
export const REPOSITORY = path.resolve("..");
const SERVER_FOLDER = path.join(REPOSITORY, ".venv/bin");

/** Every wait is for a condition. This is how long a busy machine may take to meet one. */
export const PATIENCE = 180_000;

const INSTALLED = path.join(REPOSITORY, ".tools/code-server");
const NODE = path.join(INSTALLED, "bin/node");

const TOOLS_FOR_VS_CODE = ["sh", "uname"];

const RESOLVE_ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  // Only this renderer puts a terminal's text in the page.
  "terminal.integrated.gpuAcceleration": "off",
  "workbench.colorTheme": "Dark Modern",
  "workbench.editor.useModal": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Options {
  /** The workspace: each file's text by its name. */
  files: Record<string, string>;
  settings?: Record<string, unknown>;
  isTrusted?: boolean;
  /** Whether the workspace has a virtual environment with the server. */
  hasServer: boolean;
  viewport?: { width: number; height: number };
}

export class CodeServer {
  private readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "ferrule-")));
  readonly workspace = path.join(this.home, "my project");
  /** The only folder on `PATH`. It starts with no server, and never has a Python. */
  readonly onPath = path.join(this.home, "bin");
  readonly logs = path.join(this.home, "data/logs");
  private readonly password = randomUUID();
  private process: ChildProcess | undefined;
  private browser: Browser | undefined;

  constructor(private readonly options: Options) {
    for (const [name, text] of Object.entries(options.files)) {
      write(path.join(this.workspace, name), text);
    }
    fs.mkdirSync(this.onPath);
    for (const name of TOOLS_FOR_VS_CODE) {
      fs.symlinkSync(path.join("/bin", name), path.join(this.onPath, name));
    }
    if (options.hasServer) {
      this.installServer(path.join(this.workspace, ".venv/bin"));
    }
    const settings = { ...QUIET_SETTINGS, ...options.settings };
    write(path.join(this.home, "data/User/settings.json"), JSON.stringify(settings));
  }

  /** Puts the repository's `ferrule-ls` in a folder, as pipx would: as a link. */
  installServer(folder: string): void {
    fs.mkdirSync(folder, { recursive: true });
    fs.symlinkSync(path.join(SERVER_FOLDER, "ferrule-ls"), path.join(folder, "ferrule-ls"));
  }

  async start(): Promise<Page> {
    const address = await this.serve();
    this.browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-gpu", "--disable-quic", "--no-proxy-server", RESOLVE_ONLY_LOOPBACK],
      timeout: PATIENCE,
    });
    const page = await this.browser.newPage({ viewport: this.options.viewport, locale: "en-US" });
    page.setDefaultTimeout(PATIENCE);
    await page.request.post(`${address}login`, { form: { password: this.password } });
    await page.goto(`${address}?folder=${encodeURIComponent(this.workspace)}`);
    return page;
  }

  async stop(): Promise<void> {
    await this.kill();
    await this.browser?.close();
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  private async kill(): Promise<void> {
    const server = this.process;
    if (server?.pid && server.exitCode === null && server.signalCode === null) {
      const exited = once(server, "exit");
      process.kill(-server.pid, "SIGKILL");
      await exited;
    }
  }

  /** Returns the address. */
  private async serve(): Promise<string> {
    if (!fs.existsSync(NODE)) {
      throw new Error("VS Code is not installed in .tools/: run .ci/editors");
    }
    // Extensions get the PATH of a login shell.
    write(path.join(this.home, ".profile"), `export PATH='${this.onPath}'\n`);
    const env = {
      HOME: this.home,
      TMPDIR: this.home,
      SHELL: "/bin/sh",
      PATH: this.onPath,
      PASSWORD: this.password,
      EXTENSIONS_GALLERY: "{}",
    };
    const command = [
      path.join(INSTALLED, "package/out/node/entry.js"),
      `--user-data-dir=${path.join(this.home, "data")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const install = `--install-extension=${path.resolve("ferrule.vsix")}`;
    execFileSync(NODE, [...command, install], { env, stdio: "pipe", timeout: PATIENCE });
    command.push("--bind-addr=127.0.0.1:0", "--disable-proxy");
    if (this.options.isTrusted ?? true) {
      command.push("--disable-workspace-trust");
    }
    // In a process group of its own, so that stopping it stops all that it started.
    const server = spawn(NODE, command, { env, detached: true });
    this.process = server;
    process.once("exit", () => void this.kill()); // After Ctrl-C.
    return new Promise((resolve, reject) => {
      let output = "";
      const listen = (chunk: Buffer) => {
        output += chunk.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(output)?.[1];
        if (address) {
          resolve(address);
        }
      };
      const fail = () => {
        reject(new Error(`code-server did not start:\n${output}`));
      };
      server.stdout.on("data", listen);
      server.stderr.on("data", listen);
      server.on("exit", fail);
      setTimeout(fail, PATIENCE).unref();
    });
  }
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}
