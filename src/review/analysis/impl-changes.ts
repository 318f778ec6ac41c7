import type { FunctionFact } from "../../rust/facts.js";
import { implsIn, subjectOf, type Impl } from "../../rust/model/impls.js";
import type { Module } from "../../rust/model/module.js";
import { selfTypeName } from "../../rust/model/owner.js";
import { traitName } from "../../rust/model/traits.js";
import { oneLine } from "../../rust/tokens.js";
import { pairByIdentity } from "../identity.js";
import type { Identity, ImplChange } from "../report.js";

/** An inherent function, or a whole trait impl. */
interface Entry {
  item: string;
  module: Module;
  fn?: FunctionFact;
  /** Its signature or header. */
  text: string;
  identity: Identity;
}

/** Takes the modules of the changed files on each side. What only moved between them is no change. */
export function implChanges(base: readonly Module[], head: readonly Module[]): ImplChange[] {
  const [olds, news] = [entriesOf(base), entriesOf(head)];
  const pairs = pairByIdentity(olds, news);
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

function entriesOf(modules: readonly Module[]): Entry[] {
  const seen = new Set<unknown>();
  return modules
    .flatMap(implsIn)
    .filter(({ fact }) => !seen.has(fact) && seen.add(fact))
    .flatMap(entriesOfImpl);
}

function entriesOfImpl(impl: Impl): Entry[] {
  const { fact, module, trait } = impl;
  const { text } = module.file;
  const type = selfTypeName(impl);
  const header = oneLine(text, fact.header);
  const scope = `${(subjectOf(impl)?.module ?? module).path} ${header} ${JSON.stringify(fact.cfg)}`;
  if (trait) {
    const traitArguments = JSON.stringify(fact.trait?.args);
    return [
      {
        item: type,
        module,
        text: header,
        identity: { key: `${type} ${traitName(trait)} ${traitArguments}`, scope },
      },
    ];
  }
  return fact.functions.map((fn) => {
    const item = `${type}::${fn.name}`;
    const signature = oneLine(text, { start: fn.start, end: fn.body?.start ?? fn.end });
    return {
      item,
      module,
      fn,
      text: signature,
      identity: { key: item, scope: scope + JSON.stringify(fn.cfg) },
    };
  });
}
