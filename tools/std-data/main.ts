// Writes data/summaries/std.json from the standard library's own documentation (`rustup component add rust-docs`), and
// data/platforms.json from rustc. The docs are used rather than the source because there every macro is expanded and
// every name resolved.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../src/package.js";
import { isPlatformOption } from "../../src/rust/cargo/platforms.js";
import type { CrateSummary, ItemText } from "../../src/rust/summaries/summary.js";
import type { TypeRef } from "../../src/rust/syntax/facts.js";
import { plainName } from "../../src/rust/syntax/type-refs.js";
import { table, writeSummary } from "../summaries/file.js";
import { type ImplText, Page } from "./page.js";

const rustc = (...args: string[]): string =>
  execFileSync("rustc", args, { encoding: "utf8", stdio: "pipe" }).trim();
const docs = join(rustc("--print", "sysroot"), "share/doc/rust/html/std");

const summary: CrateSummary = {
  crate: "std",
  version: rustc("--version").split(" ")[1] ?? "",
  prelude: Object.fromEntries(
    ["prelude/v1", "../core/prelude/rust_2024"].flatMap(
      (folder) => new Page(join(docs, folder, "index.html")).reexports,
    ),
  ),
  reexports: {},
  items: {},
  functions: {},
};

interface Entry {
  kind: string;
  path: string;
  name: string;
  page: Page;
}

/** Each item under its shortest path. The others go to `reexports`. */
function listItems(): Entry[] {
  const link = /<li><a href="(([\w/]*?)(struct|enum|union|primitive|trait|type|fn)\.(\w+)\.html)"/g;
  const links = [...readFileSync(join(docs, "all.html"), "utf8").matchAll(link)];
  const bySource = new Map<string, Entry>();
  for (const [, file = "", folder = "", kind = "", name = ""] of links.sort(
    (a, b) => a[0].length - b[0].length,
  )) {
    const entry = { kind, name, path: folder.replaceAll("/", "::") + name, page: new Page(join(docs, file)) };
    const source = `${entry.page.sourceLink ?? entry.path} ${name}`;
    const original = bySource.get(source);
    bySource.set(source, original ?? entry);
    if (original && !entry.page.isUnstable) {
      summary.reexports[entry.path] = original.path;
    }
  }
  return [...bySource.values()];
}

const entries = listItems();
const stable = entries.filter(({ page }) => !page.isUnstable);
const stableTraits = new Set(stable.filter(({ kind }) => kind === "trait").map(({ path }) => `std::${path}`));

const canonical = (path: string): string => `std::${summary.reexports[path.slice(5)] ?? path.slice(5)}`;
const referent = (type: TypeRef): TypeRef => (type.kind === "ref" ? referent(type.inner) : type);
const block = (header: string, members: string[]): string =>
  `${header} {${members.map((text) => `${text};`).join("")}}`;

function withoutFunctions(impls: ImplText[]): string {
  const texts = impls.map(({ header, members }) =>
    block(
      header,
      members.filter((text) => text.startsWith("type ")),
    ),
  );
  return [...new Set(texts)].join("");
}

/** No rule asks about the other auto traits. */
const isWanted = (trait: string): boolean => stableTraits.has(trait) && !trait.endsWith("UnwindSafe");

function describeType({ kind, path, page }: Entry): ItemText {
  const isOwn = ({ fact }: ImplText): boolean => {
    const type = referent(fact.selfType);
    const head = type.kind === "path" ? type.segments.join("::") : type.kind;
    return kind === "primitive" ? head === path : canonical(head) === `std::${path}`;
  };
  const impls = page.impls("trait-implementations", "synthetic-implementations").filter(isOwn);
  const traitOf = ({ fact }: ImplText): string => canonical(fact.trait?.segments.join("::") ?? "");
  const traits = [...new Set(impls.map(traitOf))].filter(isWanted).sort();
  const inherent = page.impls("implementations").filter(({ members }) => members.length);
  return {
    kind: "type",
    declaration: page.declaration,
    inherent: inherent.map(({ header, members }) => block(header, members)).join("") || undefined,
    impls: Object.fromEntries(
      traits.map((trait) => [trait, withoutFunctions(impls.filter((impl) => traitOf(impl) === trait))]),
    ),
  };
}

function describeTrait({ page }: Entry): ItemText {
  const head = page.declaration.replace(/\s*\{.*/, "").replace(/\bconst trait/, "trait");
  const kinds = ["associated-types", "associated-consts", "methods"];
  const required = page.members(...kinds.map((kind) => `required-${kind}`)).map((text) => `${text};`);
  const provided = page
    .members(...kinds.map((kind) => `provided-${kind}`))
    .map((text) => (/\bfn /.test(text) ? `${text} {}` : `${text};`));
  const blanket = page
    .impls("implementors")
    .filter(({ header }) => !/ !std::|<!>|FnPtr|ZeroablePrimitive/.test(header))
    .filter(({ fact }) =>
      fact.generics.params.some(({ name }) => name === plainName(referent(fact.selfType))),
    );
  return {
    kind: "trait",
    declaration: `${head} {${[...required, ...provided].join("")}}`,
    blanket: withoutFunctions(blanket) || undefined,
  };
}

/** The docs show these for one arity, or for an unstable trait that stands for all function pointers. */
const FN_TRAITS =
  `marker::Copy clone::Clone marker::Send marker::Sync marker::Unpin fmt::Debug fmt::Pointer hash::Hash
  cmp::PartialEq cmp::Eq cmp::PartialOrd cmp::Ord`.split(/\s+/);

for (const entry of stable) {
  const { kind, path, page } = entry;
  if (kind === "fn") {
    summary.functions[path] = `${page.declaration};`;
  } else if (path === "fn") {
    const impls = FN_TRAITS.map((trait): [string, string] => [
      `std::${trait}`,
      `impl<F> std::${trait} for F {}`,
    ]);
    summary.items[path] = { kind: "type", declaration: "", impls: Object.fromEntries(impls) };
  } else if (kind === "type") {
    summary.items[path] = { kind: "alias", declaration: page.declaration };
  } else {
    summary.items[path] = kind === "trait" ? describeTrait(entry) : describeType(entry);
  }
}

// The compiler itself writes these two, so the docs lack them.
for (const trait of ["std::marker::Copy", "std::clone::Clone"]) {
  Object.assign(summary.items["tuple"]?.impls ?? {}, { [trait]: `impl<T: ${trait}> ${trait} for (T,) {}` });
}

// Stable items name some unstable ones. Code on stable Rust cannot break a bound on such a trait and still compile, so
// every type is said to have it.
const named = new Set(JSON.stringify([summary.items, summary.functions]).match(/std(::\w+)+/g));
const declared = new Set(
  Object.values(summary.items).flatMap(({ declaration }) => declaration.match(/= std(::\w+)+/g) ?? []),
);
for (const entry of entries.filter(({ path }) => !summary.items[path] && named.has(`std::${path}`))) {
  const { kind, path, name } = entry;
  if (kind === "trait") {
    const blanket = `impl<T: ?Sized> std::${path} for T {}`;
    summary.items[path] = { kind, declaration: `pub trait ${name} {}`, blanket };
  } else if (kind === "struct" && declared.has(`= std::${path}`)) {
    summary.items[path] = describeType(entry);
  }
}

/** Targets that set the same options are listed once. */
function platforms(): Record<string, string> {
  const targets = new Map<string, string>();
  for (const target of rustc("--print", "target-list").split("\n")) {
    const options = rustc("--print", "cfg", "--target", target).split("\n").filter(isPlatformOption);
    targets.set(options.join(" ").replace(/target_|"/g, ""), target);
  }
  return Object.fromEntries([...targets].map(([options, target]) => [target, options]));
}

writeSummary("std", summary);
writeFileSync(packageFile("data/platforms.json"), `${table(platforms())}\n`);
console.log(`Rust ${summary.version}: ${Object.keys(summary.items).length} types, traits and aliases`);
