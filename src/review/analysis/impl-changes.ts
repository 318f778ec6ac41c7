// The report's list of what a change does to impl blocks: the inherent functions and trait impls that it adds or
// removes, and the signatures that it alters. What only moves is no change.

import type { Module } from "../../rust/load/module.js";
import type { FunctionFact, ImportFact } from "../../rust/syntax/facts.js";
import { oneLine } from "../../rust/syntax/tokens.js";
import { lastSegment, plainName } from "../../rust/syntax/type-refs.js";
import { type Impl, implFor, implsIn, subjectOf } from "../../rust/types/impls.js";
import { selfTypeName } from "../../rust/types/owner.js";
import { pairByIdentity } from "../identity.js";
import type { Identity, ImplChange } from "../report.js";
import type { Part } from "./parts.js";

/** An inherent function, or without `fn` a whole trait impl. */
export interface ImplItem {
  impl: Impl;
  fn?: FunctionFact;
}

class Entry {
  readonly item: string;
  readonly module: Module;
  /** Its signature or header. */
  readonly text: string;
  private knownIdentity?: Identity;

  constructor(
    private readonly impl: Impl,
    readonly fn?: FunctionFact,
  ) {
    const type = nameFromOtherCrate(impl) ?? selfTypeName(impl);
    const span = fn ? { start: fn.start, end: fn.body?.start ?? fn.end } : impl.fact.header;
    this.item = fn ? `${type}::${fn.name}` : type;
    this.module = impl.module;
    this.text = oneLine(impl.module.file.text, span);
  }

  /** Not needed where all code is new. */
  get identity(): Identity {
    return (this.knownIdentity ??= this.identify());
  }

  private identify(): Identity {
    const { impl, fn, item, module } = this;
    const { header, cfg, trait } = impl.fact;
    const place = ((nameFromOtherCrate(impl) ? undefined : subjectOf(impl))?.module ?? module).path;
    return {
      key: fn ? item : `${item} ${trait && lastSegment(trait)} ${JSON.stringify(trait?.args)}`,
      scope: `${place} ${oneLine(module.file.text, header)} ${JSON.stringify([cfg, fn?.cfg])}`,
    };
  }
}

/** The name of a type that only another crate's glob can bring. Following that may have most of a workspace read. */
function nameFromOtherCrate({ fact, module }: Impl): string | undefined {
  const name = fact.trait && !fact.generics.params.length ? plainName(fact.selfType) : undefined;
  if (name === undefined || module.defsNamed(name).length || module.importsNamed(name).length) {
    return undefined;
  }
  const { manifest } = module.crate.pkg;
  const crates = [manifest?.libName, ...(manifest?.dependencies.map((other) => other.name) ?? [])];
  const globs = module.placement.block ? [] : module.importsNamed("*");
  const leadsOut = ({ path }: ImportFact): boolean => crates.includes(path[0] ?? "");
  return globs.length && globs.every(leadsOut) ? name : undefined;
}

export function implItemsIn(module: Module): ImplItem[] {
  return implsIn(module).flatMap((impl) =>
    impl.fact.trait ? [{ impl }] : impl.fact.functions.map((fn) => ({ impl, fn })),
  );
}

export function implItemsOf(part: Part): ImplItem[] {
  if (part.kind === "impl" && part.fact.trait) {
    return [{ impl: implFor(part) }];
  }
  if (part.kind === "function" && part.impl && !part.impl.trait) {
    return [{ impl: implFor({ fact: part.impl, module: part.module }), fn: part.fact }];
  }
  return [];
}

/** Takes the items that only the base has, and those that only the head has. */
export function implChanges(base: readonly ImplItem[], head: readonly ImplItem[]): ImplChange[] {
  const [olds, news] = [entriesOf(base), entriesOf(head)];
  const pairs = olds.length ? pairByIdentity(olds, news) : new Map<Entry, Entry>();
  const kept = new Set(pairs.values());
  const describe = ({ item, module, fn }: Entry): Pick<ImplChange, "item" | "path" | "subject"> => ({
    item,
    path: module.file.path,
    subject: fn ? "method" : "trait-impl",
  });
  return [
    ...news.flatMap((entry): ImplChange[] => {
      const old = pairs.get(entry);
      if (!old) {
        return [{ kind: "added", ...describe(entry), after: entry.text }];
      }
      if (!entry.fn || withoutLayout(old.text) === withoutLayout(entry.text)) {
        return [];
      }
      if (old.fn?.receiver?.kind === entry.fn.receiver?.kind) {
        return [
          { kind: "changed", ...describe(entry), subject: "signature", before: old.text, after: entry.text },
        ];
      }
      return [
        {
          kind: "changed",
          ...describe(entry),
          subject: "receiver",
          before: receiverOf(old),
          after: receiverOf(entry),
        },
      ];
    }),
    ...olds
      .filter((old) => !kept.has(old))
      .map((old): ImplChange => ({ kind: "removed", ...describe(old), before: old.text })),
  ];
}

function withoutLayout(text: string): string {
  return text.replace(/\s|,$/g, "");
}

function receiverOf({ fn, module }: Entry): string {
  return fn?.receiver ? oneLine(module.file.text, fn.receiver) : "no receiver";
}

/** A file that is mounted twice has each item twice. */
function entriesOf(items: readonly ImplItem[]): Entry[] {
  const byPlace = new Map<string, ImplItem>();
  for (const item of items) {
    const place = `${item.impl.module.file.path} ${(item.fn ?? item.impl.fact).start}`;
    byPlace.set(place, byPlace.get(place) ?? item);
  }
  return [...byPlace.values()].map(({ impl, fn }) => new Entry(impl, fn));
}
