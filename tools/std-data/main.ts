// Writes data/std.json from the standard library's own documentation (`rustup component add rust-docs`).
// The docs are used rather than the source because there every macro is expanded and every name resolved.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../src/package.js";
import type { Generics, ImplFact, PathRef, ReceiverKind, TypeRef } from "../../src/rust/syntax/facts.js";
import { isPlatformOption } from "../../src/rust/cargo/platforms.js";
import type { StdData, StdTrait, StdType, TypeOutline } from "../../src/rust/summaries/std.js";
import { isCapitalised } from "../../src/rust/syntax/tokens.js";
import { lastSegment, plainName } from "../../src/rust/syntax/type-refs.js";
import { Page, parse } from "./page.js";

const rustc = (...args: string[]): string =>
  execFileSync("rustc", args, { encoding: "utf8", stdio: "pipe" }).trim();
const docs = join(rustc("--print", "sysroot"), "share/doc/rust/html/std");

const stdPath = (ref: PathRef): string => ref.segments.slice(1).join("::");
const typeParams = ({ params }: Generics): string[] =>
  params.filter(({ kind }) => kind !== "lifetime").map(({ name }) => name);
const argumentsOf = (type: TypeRef): readonly TypeRef[] => ("args" in type ? type.args : []);

function boundsOn(name: string | undefined, { bounds }: Generics): string[] {
  return bounds.flatMap(({ subject, traits }) => (plainName(subject) === name ? traits.map(stdPath) : []));
}

function describeType(name: string, page: Page): StdType {
  const isOwn = ({ selfType }: ImplFact): boolean =>
    (selfType.kind === "path" ? lastSegment(selfType) : selfType.kind) === name;
  const traitImpls = page.impls("trait-implementations").filter(isOwn);
  const implOf = (trait: string): ImplFact | undefined =>
    traitImpls.find((impl) => impl.trait && stdPath(impl.trait) === trait);

  // Where impls disagree on a name, the receiver that asks the most is kept.
  const functions = page.impls("implementations").flatMap((impl) => impl.functions);
  const methods: StdType["methods"] = {};
  const seen = new Set<string>();
  for (const kind of ["pointer", "value", "mut", "ref"] satisfies ReceiverKind[]) {
    const names = functions
      .filter((fn) => fn.receiver?.kind === kind && !seen.has(fn.name))
      .map((fn) => fn.name);
    for (const method of names) {
      seen.add(method);
    }
    if (names.length) {
      methods[kind] = [...new Set(names)].sort().join(" ");
    }
  }

  const [copy, deref] = [implOf("marker::Copy"), implOf("ops::Deref")];
  const target = deref?.associatedTypes[0]?.value;
  return {
    copyIf:
      copy &&
      argumentsOf(copy.selfType).flatMap((argument, index) => {
        const name = plainName(argument);
        const needsCopy = boundsOn(name, copy.generics).some((bound) => /Copy|Clone/.test(bound));
        return needsCopy || !typeParams(copy.generics).includes(name ?? "") ? [index] : [];
      }),
    hasLifetime: /^[^<]*<\s*'/.test(page.declaration) || undefined,
    deref: deref &&
      target && { params: argumentsOf(deref.selfType).map((arg) => plainName(arg) ?? "_"), target },
    traits: [...new Set(traitImpls.flatMap((impl) => (impl.trait ? stdPath(impl.trait) : [])))]
      .sort()
      .join(" "),
    methods,
  };
}

function outline(type: TypeRef | undefined, fn: Generics, trait: Generics): TypeOutline {
  const withArguments = (head: string, args: readonly TypeRef[]): TypeOutline =>
    args.length ? [head, ...args.map((arg) => outline(arg, fn, trait))] : head;
  if (type?.kind === "ref") {
    return withArguments("&", [type.inner]);
  }
  if (type?.kind !== "path") {
    return !type || "args" in type ? withArguments(type?.kind ?? "tuple", type?.args ?? []) : "_";
  }
  const [first = "", ...rest] = type.segments;
  const ofTrait = trait.params.find(({ name }) => name === first);
  if (isCapitalised(first) && rest.length) {
    return "_";
  }
  if (ofTrait) {
    return ofTrait.default ? outline(ofTrait.default, fn, trait) : "_";
  }
  return typeParams(fn).includes(first) ? "T" : withArguments(stdPath(type) || first, type.args);
}

function describeTrait(page: Page): StdTrait | undefined {
  const members = page.members("required-methods") + page.members("provided-methods");
  const head = page.declaration.replace(/\b(auto|const) trait/, "trait");
  const [trait] = parse(`${head} { ${members} }`).traits;
  if (!trait) {
    return undefined;
  }
  const blanket = page
    .impls("implementors")
    .find((impl) => typeParams(impl.generics).includes(plainName(impl.selfType) ?? ""));
  const deprecated = page.deprecatedMembers("provided-methods");
  return {
    deprecated: deprecated.length ? deprecated : undefined,
    supertraits: boundsOn("Self", trait.generics),
    blanket: blanket && boundsOn(plainName(blanket.selfType), blanket.generics),
    functions: Object.fromEntries(
      trait.functions.map((fn) => {
        const of = (type: TypeRef | undefined): TypeOutline => outline(type, fn.generics, trait.generics);
        return [
          fn.name,
          [
            fn.receiver?.kind ?? "none",
            fn.params.length,
            ...fn.params.map(({ type }) => of(type)),
            of(fn.output),
          ],
        ];
      }),
    ),
  };
}

/** Targets that set the same options are listed once. */
function platforms(): StdData["platforms"] {
  const targets = new Map<string, string>();
  for (const target of rustc("--print", "target-list").split("\n")) {
    const options = rustc("--print", "cfg", "--target", target).split("\n").filter(isPlatformOption);
    targets.set(options.join(" ").replace(/target_|"/g, ""), target);
  }
  return Object.fromEntries([...targets].map(([options, target]) => [target, options]));
}

const data: StdData = {
  rustVersion: rustc("--version").split(" ")[1] ?? "",
  prelude: Object.fromEntries(
    ["prelude/v1", "../core/prelude/rust_2024"].flatMap(
      (folder) => new Page(join(docs, folder, "index.html")).reexports,
    ),
  ),
  reexports: {},
  aliases: {},
  types: {},
  traits: {},
  platforms: platforms(),
};

const ITEM_LINK = /<li><a href="(([\w/]*?)(struct|enum|union|primitive|trait|type)\.(\w+)\.html)"/g;
const links = [...readFileSync(join(docs, "all.html"), "utf8").matchAll(ITEM_LINK)];
const pathsBySource = new Map<string, string>();
for (const [, file = "", folder = "", kind, name = ""] of links.sort((a, b) => a[0].length - b[0].length)) {
  const page = new Page(join(docs, file));
  if (page.isUnstable) {
    continue;
  }
  const path = folder.replaceAll("/", "::") + name;
  const source = `${page.sourceLink ?? path} ${name}`;
  const original = pathsBySource.get(source);
  pathsBySource.set(source, original ?? path);
  if (original) {
    data.reexports[path] = original;
  } else if (kind === "type") {
    const [alias] = parse(page.declaration).aliases;
    if (alias) {
      data.aliases[path] = { params: typeParams(alias.generics), target: alias.target };
    }
  } else if (kind === "trait") {
    const trait = describeTrait(page);
    if (trait) {
      data.traits[path] = trait;
    }
  } else {
    data.types[path] = describeType(name, page);
  }
}

for (const trait of Object.values(data.traits)) {
  if (trait.blanket?.some((bound) => !data.traits[bound])) {
    delete trait.blanket;
  }
}

// A type's traits are looked up only for their methods.
for (const type of Object.values(data.types)) {
  const hasMethods = (trait: string): boolean =>
    Object.values(data.traits[trait]?.functions ?? {}).some(([receiver]) => receiver !== "none");
  type.traits = type.traits.split(" ").filter(hasMethods).join(" ");
}

/** One entry a line, so that a new Rust version gives a readable diff. */
function table(value: unknown): string {
  if (typeof value !== "object" || !value) {
    return JSON.stringify(value);
  }
  const rows = Object.entries(value).map(([key, entry]) => `${JSON.stringify(key)}:${JSON.stringify(entry)}`);
  return `{\n${rows.sort().join(",\n")}\n}`;
}

const sections = Object.entries(data).map(([key, value]) => `"${key}":${table(value)}`);
writeFileSync(packageFile("data/std.json"), `{\n${sections.join(",\n")}\n}\n`);
console.log(
  `Rust ${data.rustVersion}: ${Object.keys(data.types).length} types, ${Object.keys(data.traits).length} traits`,
);
