// Which module and which body an offset of a file is in.

import { closure } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { ExpansionFile } from "../../load/item-calls.js";
import type { Module } from "../../load/module.js";
import type { Package } from "../../load/package.js";
import type { Span } from "../../syntax/facts.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { Nested } from "../../syntax/spans.js";
import { lower } from "../tree/body.js";
import { type Code, codeIn } from "../tree/code.js";
import { innerCodeIn } from "../tree/names.js";
import type { DocExample } from "../../syntax/doc-examples.js";

export interface FileInPackage {
  pkg: Package;
  file: SourceFile;
}

const layoutOf = memoize((outermost: Module) => {
  const { file } = outermost;
  const modules = closure([outermost], ({ children }) =>
    children.filter((child) => child.file === file && child.placement.items),
  );
  return {
    modules: new Nested(
      modules.slice(1),
      ({ placement }) => (placement.block ?? placement.declaration) as Span,
    ),
    calls: new Nested(
      modules.flatMap(({ calls }) => calls),
      ({ fact }) => fact,
    ),
    code: new Nested(modules.flatMap(codeIn), ({ span }) => span),
    codeOfExample: memoize((example: DocExample) => codeOfExample(example, outermost)),
  };
});

/** `undefined` for a file that no crate mounts. */
export function moduleOfFile({ pkg, file }: FileInPackage): Module | undefined {
  return pkg.crateOf(file)?.modulesIn(file)[0];
}

export function moduleAt(outermost: Module, offset: number): Module {
  return layoutOf(outermost).modules.innermostAt(offset) ?? outermost;
}

/** An offset in the file of the code's module. */
export interface InCode {
  code?: Code;
  offset: number;
}

/** The innermost function, constant or doc example around the offset: one for each copy that item macros make of it. */
export function codeAt(outermost: Module, offset: number, example?: DocExample): InCode[] {
  const layout = layoutOf(outermost);
  let code = example ? layout.codeOfExample(example) : layout.code.innermostAt(offset);
  for (let inner = code; inner; inner = innerCodeOf(inner).innermostAt(offset)) {
    code = inner;
  }
  const expansions = code ? [] : (layout.calls.innermostAt(offset)?.expansions ?? []);
  const copies = expansions.flatMap((expansion) =>
    copiesIn(expansion, offset).flatMap((copied) => codeAt(expansion, copied)),
  );
  return copies.length ? copies : [{ code, offset }];
}

function copiesIn({ file }: Module, offset: number): number[] {
  return (file instanceof ExpansionFile ? file.expanded.copies : [])
    .filter(
      ({ source, origin, start, end }) =>
        source.role === "input" && origin <= offset && offset < origin + end - start,
    )
    .map(({ origin, start }) => start + offset - origin);
}

const innerCodeOf = memoize((code: Code) => new Nested(innerCodeIn(lower(code)), ({ span }) => span));

/** An example is a crate of its own. Where it names nothing else, the module that it documents stands in for its globs. */
function codeOfExample(example: DocExample, outermost: Module): Code {
  const { start, text } = example;
  const module = moduleAt(outermost, start);
  const unlisted = new Map([[module.crate.pkg.manifest?.libName ?? "crate", ["crate"]]]);
  const span = { start, end: start + text.length };
  return { module, span, cfg: module.cfg, example, unlisted };
}
