// Packs ferrule.vsix for this platform, with the programs that `make dist` built.
import * as fs from "node:fs";
import process from "node:process";

import { createVSIX } from "@vscode/vsce";

const PROGRAMS = "../dist/ferrule";
const PACKAGE = "ferrule.vsix";
const MOST_MEGABYTES = 60;

function fail(message) {
  process.stderr.write(`error: ${message}\n`);
  process.exit(1);
}

if (!fs.existsSync(PROGRAMS)) {
  fail("the programs are not built: run `make vsix` in the repository's root");
}
for (const folder of ["bin", "licenses"]) {
  fs.rmSync(folder, { recursive: true, force: true });
  // A package can't hold symbolic links.
  fs.cpSync(`${PROGRAMS}/${folder}`, folder, { recursive: true, dereference: true });
}
await createVSIX({
  packagePath: PACKAGE,
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
const megabytes = fs.statSync(PACKAGE).size / 1e6;
if (megabytes > MOST_MEGABYTES) {
  fs.rmSync(PACKAGE);
  fail(`${PACKAGE} would be ${megabytes.toFixed(1)} MB, over its limit of ${MOST_MEGABYTES} MB`);
}
