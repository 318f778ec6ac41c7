module.exports = globalThis.treeSitter.Parser;
