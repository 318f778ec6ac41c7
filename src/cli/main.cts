#!/usr/bin/env node
// The `impl-review` command. For a small change, loading and compiling the code is a third of what `check` takes,
// so `check` runs from one file and V8's bytecode for it, both made by tools/bundle.ts.
import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");

const importModule = (specifier: string): Promise<unknown> => import(specifier);

function runCheck(): vm.Script {
  const filename = path.join(__dirname, "../check.cjs");
  // V8 ignores bytecode that another version of it made.
  const cachedData = fs.existsSync(`${filename}.bytecode`)
    ? fs.readFileSync(`${filename}.bytecode`)
    : undefined;
  const source = `(function (require, __filename, importModule) {${fs.readFileSync(filename, "utf8")}\n})`;
  const script = new vm.Script(source, { filename, cachedData });
  (script.runInThisContext() as (...args: unknown[]) => void)(require, filename, importModule);
  return script;
}

// The build takes the bytecode from this export.
export = process.argv[2] === "check" ? runCheck() : importModule("../run.js");
