module.exports = globalThis.treeSitter.rust;
