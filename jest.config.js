const common = {
  testEnvironment: "<rootDir>/test/support/environment.cjs",
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  moduleNameMapper: {
    "^tree-sitter$": "<rootDir>/test/support/tree-sitter.cjs",
    "^tree-sitter-rust$": "<rootDir>/test/support/tree-sitter-rust.cjs",
    "^(\\.{1,2}/.*)\\.js$": "$1",
  },
  roots: ["<rootDir>/test"],
};

/** They wait for timers, or start the App or the Action many times over. `npm test` leaves them to the long runs. */
const SLOW = ["action/", "flow/(conversation|faults|reading|waiver-)", "app/(recovery|registration)"];

export default {
  testTimeout: 120_000,
  // Most tests wait for another process, so no core needs to be kept free.
  maxWorkers: "100%",
  projects: [
    {
      ...common,
      displayName: "default",
      testMatch: ["**/*.test.ts"],
      testPathIgnorePatterns: ["integration/", ...SLOW].map((pattern) => `<rootDir>/test/${pattern}`),
    },
    {
      ...common,
      displayName: "integration",
      // The rule tests run here a second time, with rustc compiling each sample and each fix.
      // So do the App's, with real git repositories and worker processes, and the slow properties, with all their samples.
      testMatch: [
        "<rootDir>/test/{integration,action,rules,flow,app}/**/*.test.ts",
        "<rootDir>/test/review/{reach,properties,refactors}.test.ts",
        "<rootDir>/test/macros/fuzz.test.ts",
      ],
      globals: { hasRustc: true, isLongRun: true },
    },
  ],
};
