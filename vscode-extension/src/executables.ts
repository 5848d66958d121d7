/** Where `ferrule-ls` and `ferrule` are. This file knows nothing of VS Code. */
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export interface Surroundings {
  /** The value of `ferrule.server.path`. */
  setting: string;
  /** The value of `ferrule.server.useBundled`. */
  usesBundled: boolean;
  /** The workspace's folders on disk. */
  folders: string[];
  isTrusted: boolean;
  /** The value of `PATH`. */
  searchPath: string;
  /** The extension's own folder of programs. */
  bundledFolder: string;
}

export type Search = { found: string } | { problem: string };

const IS_WINDOWS = process.platform === "win32";
const VIRTUAL_ENVIRONMENTS = [".venv", "venv"];

/**
 * By the setting if there is one; else in the workspace's virtual environment, then on `PATH`, and
 * last in the extension. `usesBundled` passes over all but that last.
 */
export function findServer(surroundings: Surroundings): Search {
  const { usesBundled, folders, bundledFolder } = surroundings;
  const setting = usesBundled ? "" : surroundings.setting;
  const installed = usesBundled
    ? []
    : [...inVirtualEnvironments("ferrule-ls", folders), ...onPath("ferrule-ls", surroundings)];
  const candidates = setting
    ? namedBySetting(surroundings)
    : [...installed, path.join(bundledFolder, "ferrule-ls")];
  const existing = candidates.map(withExtension).filter(isExecutable);
  const found = existing.find((file) => mayStart(file, surroundings));
  if (found) {
    return { found };
  }
  if (existing.length > 0) {
    return { problem: "ferrule-ls is inside this workspace, so it starts only once you trust it." };
  }
  if (setting) {
    return { problem: `The setting ferrule.server.path names no program: ${setting}` };
  }
  return { problem: "ferrule-ls was not found, though the extension holds one. Install it again." };
}

/**
 * The `ferrule` that was installed with the server, so that the two agree; else one on `PATH`, else
 * the extension's own.
 */
export function findCommandLine(surroundings: Surroundings): Search {
  const server = findServer(surroundings);
  const servers = "found" in server ? [fs.realpathSync(server.found), server.found] : [];
  const beside = servers.map((file) => path.join(path.dirname(file), "ferrule"));
  const bundled = path.join(surroundings.bundledFolder, "ferrule");
  const found = [...beside, ...onPath("ferrule", surroundings), bundled]
    .map(withExtension)
    .find((file) => isExecutable(file) && mayStart(file, surroundings));
  if (found) {
    return { found };
  }
  return "problem" in server
    ? server
    : { problem: `There is no ferrule command beside ${server.found}, nor on PATH.` };
}

function namedBySetting(surroundings: Surroundings): string[] {
  const named = surroundings.setting
    .replace(/^~(?=[/\\])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(named)) {
    return [named];
  }
  return path.basename(named) === named
    ? onPath(named, surroundings)
    : surroundings.folders.map((folder) => path.join(folder, named));
}

function inVirtualEnvironments(name: string, folders: string[]): string[] {
  const scripts = IS_WINDOWS ? "Scripts" : "bin";
  return folders.flatMap((folder) =>
    VIRTUAL_ENVIRONMENTS.map((environment) => path.join(folder, environment, scripts, name)),
  );
}

/** A relative entry would mean whichever folder the editor happens to be in. */
function onPath(name: string, { searchPath }: Surroundings): string[] {
  return searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, name));
}

function withExtension(file: string): string {
  return IS_WINDOWS && !path.extname(file) ? `${file}.exe` : file;
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** An untrusted workspace chooses nothing: not by holding the file, nor a link that leads to it. */
function mayStart(file: string, { folders, isTrusted, bundledFolder }: Surroundings): boolean {
  // The extension's own programs are as trusted as it is, even if a home folder is the workspace.
  if (isTrusted || path.dirname(file) === bundledFolder) {
    return true;
  }
  const places = [file, resolved(path.dirname(file)), resolved(file)];
  return ![...folders, ...folders.map(resolved)].some((folder) =>
    places.some((place) => isInside(folder, place)),
  );
}

function resolved(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync(file) : file;
}

function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}
