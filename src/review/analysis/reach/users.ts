// Finds the code at the head that uses a name or a member. Words say which files to parse, and the parts decide.

import { closure } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { filesSeeing } from "../../../rust/load/mentions.js";
import type { Module, TraitDef, TypeDef } from "../../../rust/load/module.js";
import type { Package } from "../../../rust/load/package.js";
import { containsWord, hasWord, WordSearch } from "../../../rust/load/word-search.js";
import type { Def } from "../../../rust/names/defs.js";
import { resolveInCrate } from "../../../rust/names/names.js";
import type { SourceFile } from "../../../rust/syntax/source-file.js";
import { withInnerTypes } from "../../../rust/syntax/type-refs.js";
import { type Change, crateAtHead, modulesWithWordsAt } from "../change.js";
import { ownItemsOf, type Part, partsOf } from "../parts.js";
import { atHead, pathsWrittenIn } from "./named.js";

export class Users {
  constructor(private readonly change: Change) {}

  /** The parts with the word, among those that can see what a module of either side declares so. */
  of(
    word: string,
    { module, visibility }: Pick<Part, "module" | "visibility">,
    alsoHas?: readonly string[],
  ): Part[] {
    const [home] = visibility ? [] : atHead(module.namespace, this.change);
    const crate = crateAtHead(module, this.change);
    const hasOther = ({ text }: SourceFile): boolean =>
      alsoHas?.some((other) => containsWord(text, other)) ?? true;
    const own = (crate ? [word, ...crate.definitions.writing(word)] : []).flatMap((spelling) => {
      const files = crate ? filesSeeing(home ?? crate.root, spelling) : [];
      return spelling === word ? files.filter(hasOther) : files;
    });
    const outside = this.packagesSeeing(module, visibility).flatMap((pkg) =>
      pkg.searchUnder("").filesMentioning(word).filter(hasOther),
    );
    return [...new Set([...own, ...outside])]
      .flatMap(({ path }) => modulesWithWordsAt(this.change.head, path, [word]))
      .filter((scope) => !home || scope.isWithin(home))
      .flatMap((scope) => searchOfParts(scope).filesMentioning(word))
      .map(({ part }) => part);
  }

  /**
   * The functions and constants that may use a member of the type. Besides the member's name, such code has a word
   * by which it comes by the type.
   */
  ofMember(name: string, def: TypeDef | TraitDef, visibility: string): Part[] {
    const carriers = def.kind === "type" ? this.carriersOf(def) : undefined;
    const hasCarrier = (part: Part): boolean =>
      carriers?.some((word) => containsWord(part.text, word) || hasWord(part.signature, word)) ?? true;
    return this.of(name, { module: def.module, visibility: visibility || "pub(crate)" }, carriers).filter(
      (part) => (part.kind === "function" || part.kind === "constant") && hasCarrier(part),
    );
  }

  /** The parts whose signature has the type, by its own name or by another. The aliases are among them. */
  readonly declarationsWith = memoize((def: TypeDef | TraitDef): Part[] => {
    const naming = (name: string, declared: Pick<Part, "module" | "visibility">): Part[] =>
      this.of(name, declared).filter((part) =>
        hasWord(part.kind === "impl" ? part.text : ownSignatureOf(part), name),
      );
    const direct = naming(def.fact.name, { module: def.module, visibility: def.fact.visibility });
    const isRenaming = (part: Part): boolean =>
      part.kind === "alias" ||
      (part.kind === "import" && part.name !== "*" && part.name !== part.fact.path.at(-1));
    return closure(
      direct.filter((part) => mayMean(part, def)),
      (part) => (isRenaming(part) && part.name !== "_" ? naming(part.name, part) : []),
    );
  });

  /** Its names, and those of the fields, functions and constants that give it. Where one has no name, its holder's. */
  private readonly carriersOf = memoize((def: TypeDef): string[] => {
    const words = new Set<string>();
    closure<TypeDef | TraitDef>([def], (carrier) => {
      words.add(carrier.fact.name);
      return this.declarationsWith(carrier).flatMap((part) => {
        const isNameless = part.kind === "field" && /^\d/.test(part.name);
        if (part.kind === "impl") {
          return part.fact.associatedTypes.length ? ownItemsOf(part) : [];
        }
        if (isNameless && part.outer?.kind === "type") {
          return ownItemsOf(part);
        }
        const { name } = isNameless ? (part.outer ?? part) : part;
        const isTaken =
          part.kind === "function" && !hasWord(givenBy(part), carrier.fact.name) && mayMean(part, carrier);
        if (!isTaken && name !== "*") {
          words.add(name);
        }
        return [];
      });
    });
    return [...words];
  });

  /** The reviewed packages whose other crates may use what the module declares. */
  private packagesSeeing({ crate }: Module, visibility: string): Package[] {
    const { head, reviewed } = this.change;
    const own = head.packageOf(crate.root.file.path) ?? head.packageAt(crate.pkg.dir ?? "");
    if (crate.kind === "loose") {
      return own ? [own] : [];
    }
    const isExported = visibility === "pub" && crate.kind === "lib";
    return isExported ? [...reviewed].filter((user) => !own || user === own || head.uses(user, own)) : [];
  }
}

const searchOfParts = memoize(
  (module: Module) => new WordSearch(partsOf(module).map((part) => ({ part, text: part.text }))),
);

/** What a function hands to other code: its result, and what it lends to a callback. */
function givenBy({ fact, module }: Part & { kind: "function" }): string {
  const lends =
    fact.generics.bounds.length > 0 ||
    fact.params.some(({ type }) =>
      withInnerTypes(type).some(({ kind }) => kind === "impl" || kind === "dyn" || kind === "fn"),
    );
  return lends
    ? module.file.slice({ start: fact.start, end: fact.body?.start ?? fact.end })
    : module.file.slice(fact.outputSpan ?? { start: 0, end: 0 });
}

function ownSignatureOf({ signature, outer }: Part): string {
  return outer
    ? signature.slice(signature.indexOf(" { ", outer.kind === "impl" ? outer.signature.length : 0))
    : signature;
}

/** False where each path in the part that ends in the item's name leads to another. */
function mayMean(part: Part, def: TypeDef | TraitDef): boolean {
  const paths = pathsWrittenIn(part).filter(({ segments }) => segments.includes(def.fact.name));
  return paths.some(({ segments }) => {
    const meanings = resolveInCrate(part.module, segments.slice(0, segments.indexOf(def.fact.name) + 1));
    const isAnother = (other: Def): boolean =>
      other.kind === "std" || ((other.kind === "type" || other.kind === "trait") && other.fact !== def.fact);
    return !meanings.length || !meanings.every(isAnother);
  });
}
