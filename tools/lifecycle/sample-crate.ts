// The code that the pull requests propose, and the findings that it must get, worked out without the engine.
import type { Files } from "../stand-in/index.js";

export const GETTERS = ["count", "total", "weight", "price", "level"] as const;
export const MOST_COMMENTS = 6;

export interface Code {
  module: "a" | "b";
  typeName: "Cart" | "Basket";
  /** Whether `count` is called `amount`. */
  hasRenamedGetter: boolean;
  /** The getters of the first type that take `self`. More than three share a comment. */
  consuming: (typeof GETTERS)[number][];
  stock: "sound" | "flawed" | "silenced";
  blankLines: number;
  /** A function that it removes: one that the release has, or one that came after. */
  removes?: "released" | "unreleased";
}

/** `strict`, so that the findings do not depend on what the rules take for intended. */
const configWith = (failOn: string): Files => ({
  ".github/impl-review.yml": `strict: true\nfail-on: ${failOn}\nmax-comments: ${MOST_COMMENTS}\n`,
});

/** `main` as it is tagged. A finding fails a pull request into it. */
export const releasedFiles: Files = {
  ...configWith("warning"),
  "Cargo.toml": '[package]\nname = "shop"\nversion = "1.0.0"\nedition = "2021"\n',
  "src/lib.rs": "pub mod a;\npub mod api;\npub mod b;\npub mod old;\npub mod stock;\n",
  "src/a.rs": "",
  "src/b.rs": "",
  "src/old.rs": "",
  "src/stock.rs": "",
  ...apiWithout("unreleased"),
};

/** `main` is one commit ahead of the release. */
export const mainFiles: Files = apiWithout(undefined);

/** `next` is one commit ahead of `main`. It lets everything pass, and has a finding of its own. */
export const nextFiles: Files = {
  ...configWith("never"),
  "src/old.rs": record("Old", [getter("count", true)]),
};

export function filesOf(code: Code): Files {
  const getters = GETTERS.map((name) => getter(nameOf(name, code), code.consuming.includes(name)));
  const allow = code.stock === "silenced" ? "    // impl-review: allow(consuming-receiver) on purpose\n" : "";
  return {
    "src/a.rs": "",
    "src/b.rs": "",
    [`src/${code.module}.rs`]: "\n".repeat(code.blankLines) + record(code.typeName, getters),
    ...apiWithout(code.removes),
    "src/stock.rs": record("Stock", [allow + getter("count", code.stock !== "sound")]),
  };
}

/** The items that get a finding. `bringsNext`: the head has the commit of `next`, and the base has not. */
export function findingsOf(code: Code, bringsNext: boolean, isAnnounced: boolean): string[] {
  return [
    ...code.consuming.map((name) => `${code.typeName}::${nameOf(name, code)}`),
    ...(code.stock === "flawed" ? ["Stock::count"] : []),
    ...(code.removes === "released" && !isAnnounced ? ["released"] : []),
    ...(bringsNext ? ["Old::count"] : []),
  ];
}

function apiWithout(removed: Code["removes"]): Files {
  const kept = ["released", "unreleased"].filter((name) => name !== removed);
  return { "src/api.rs": kept.map((name) => `pub fn ${name}() {}\n`).join("") };
}

function nameOf(getterName: string, { hasRenamedGetter }: Code): string {
  return hasRenamedGetter && getterName === "count" ? "amount" : getterName;
}

function getter(name: string, consumes: boolean): string {
  return `    pub fn ${name}(${consumes ? "self" : "&self"}) -> u32 {\n        self.value\n    }\n`;
}

function record(name: string, methods: string[]): string {
  return `#[derive(Clone)]\npub struct ${name} {\n    pub value: u32,\n}\n\nimpl ${name} {
    pub fn new() -> Self {\n        Self { value: 0 }\n    }\n${methods.join("")}}\n`;
}
