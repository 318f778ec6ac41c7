import type { Method } from "../../src/rust/types/impls.js";
import type { ScratchCrate, Sources } from "./scratch-crate.js";

/** A function to add right after the method that it was made from. */
export interface Variant {
  original: Method;
  name: string;
  text: string;
}

let serial = 0;

/** The name is neutral, so that a finding can come only from the body. */
function variantOf(original: Method, write: (name: string) => string): Variant {
  const name = `subject_${serial++}`;
  const cfgs = original.fact.attributes.filter(
    (attribute) => attribute.name === "cfg" && !attribute.cfg.length,
  );
  return {
    original,
    name,
    text: [...cfgs.map((cfg) => original.module.file.slice(cfg)), write(name)].join("\n"),
  };
}

export function withReceiver(original: Method, receiver: string): Variant {
  const { start, end, nameSpan, receiver: old = nameSpan } = original.fact;
  const { text } = original.module.file;
  return variantOf(
    original,
    (name) =>
      text.slice(start, nameSpan.start) +
      name +
      text.slice(nameSpan.end, old.start) +
      receiver +
      text.slice(old.end, end),
  );
}

/** Compiles only if `self` is `Copy` under the method's bounds, or the method is not in this build. */
export function copyProbe(original: Method): Variant {
  const { generics, start, nameSpan } = original.fact;
  const { file } = original.module;
  const params = generics.params.map((param) => file.slice(param)).join(", ");
  const where = generics.whereClause ? file.slice(generics.whereClause) : "";
  const prefix = file.slice({ start, end: nameSpan.start }).replace(/\b(const|async|unsafe)\s/g, "");
  return variantOf(
    original,
    (name) => `${prefix}${name}<${params}>(self) ${where} { let _pair = (self, self); }`,
  );
}

/** Compiles only if the method is not in this build. */
export function absenceProbe(original: Method): Variant {
  return variantOf(original, (name) => `fn ${name}() -> u8 { let unset: u8; unset }`);
}

export interface Seeded {
  sources: Sources;
  at(path: string, line: number): Variant | undefined;
}

export function seed(sources: Sources, variants: readonly Variant[]): Seeded {
  const seeded = { ...sources };
  const owners = new Map<string, Variant>();
  for (const file of new Set(variants.map(({ original }) => original.module.file))) {
    const inFile = variants
      .filter(({ original }) => original.module.file === file)
      .sort((a, b) => a.original.fact.end - b.original.fact.end);
    const lines: string[] = [];
    let copiedTo = 0;
    for (const variant of inFile) {
      const { end } = variant.original.fact;
      for (const line of file.text.slice(copiedTo, end).split("\n")) {
        lines.push(line);
      }
      for (const line of variant.text.split("\n")) {
        owners.set(`${file.path}:${lines.push(line)}`, variant);
      }
      copiedTo = end;
    }
    seeded[file.path] = `${lines.join("\n")}\n${file.text.slice(copiedTo)}`;
  }
  return { sources: seeded, at: (path, line) => owners.get(`${path}:${line}`) };
}

/** Those that rustc accepts. One error can mask others, so the rejected are taken out until none is left. */
export function accepted(crate: ScratchCrate, variants: readonly Variant[]): Set<Variant> {
  const remaining = new Set(variants);
  for (;;) {
    const seeded = seed(crate.sources, [...remaining]);
    const errors = crate.errorsIn(seeded.sources);
    if (!errors.length) {
      return remaining;
    }
    const rejected = errors.flatMap(({ path, line }) => seeded.at(path, line) ?? []);
    if (!rejected.length) {
      throw new Error(`it does not compile: ${errors[0]?.path}:${errors[0]?.line} ${errors[0]?.code}`);
    }
    for (const variant of rejected) {
      remaining.delete(variant);
    }
  }
}
