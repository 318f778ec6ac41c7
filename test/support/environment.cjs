const { TestEnvironment } = require("jest-environment-node");

// The native binding breaks when it is loaded twice in one process, which Jest would do for each test file.
const treeSitter = { Parser: require("tree-sitter"), rust: require("tree-sitter-rust") };

process.env.NO_SMEE_SETUP = "true";

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.treeSitter = treeSitter;
  }
};
