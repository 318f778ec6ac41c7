#!/usr/bin/env node
// The `impl-review` command. It loads nothing else until it knows that this Node can parse and run it.
import { oldNode, UPGRADE_NODE } from "./node-version.js";

const old = oldNode();
if (old && !old.mayWork) {
  process.stderr.write(`error: ${old.message}\n  help: ${UPGRADE_NODE}\n`);
  process.exitCode = 2;
} else {
  if (old) {
    process.stderr.write(`warning: ${old.message}\n`);
  }
  void import("./run.js");
}
