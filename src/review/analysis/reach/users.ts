// Finds the code at the head that may use a name, a type or a member. Words say which files to parse. Then the resolver
// rules out namesakes, and the declarations rule out code that cannot come by a value of the type.

import { closure } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import type { Crate } from "../../../rust/load/crate.js";
import { filesSeeing } from "../../../rust/load/mentions.js";
import type { Module } from "../../../rust/load/module.js";
import type { Package } from "../../../rust/load/package.js";
import { hasWord, mentions, offsetsOfWord, WordSearch } from "../../../rust/load/word-search.js";
import { type Binding, type Def, isStd } from "../../../rust/names/defs.js";
import { resolveInCrate, resolverFor } from "../../../rust/names/names.js";

import type { PathRef } from "../../../rust/syntax/facts.js";
import type { SourceFile } from "../../../rust/syntax/source-file.js";
import { lastSegment, pathsIn } from "../../../rust/syntax/type-refs.js";
import { type Change, crateAtHead, modulesWithWordsAt } from "../change.js";
import { codeSpanOf, headOfPart, ownItemsOf, type Part, partsOf } from "../parts.js";
import { atHead, type ItemDef } from "./at-head.js";
import { pathsWrittenIn } from "./named.js";

/** Where something is declared, on either side, and who may see it. */
type Home = Pick<Part, "module" | "visibility">;

/**
 * Whether the files with a member's name are best parsed whole. Ruling some out parses those that lead to its type,
 * which pays only for a name as common as `new`, or where far fewer files have the type's.
 */
function isFew(withMember: number, withType: () => number): boolean {
  return withMember <= 15 || (withMember <= 50 && withMember <= 3 * withType());
}

/** What these declare holds no code. */
const TYPE_KEYWORDS = new Set(["struct", "enum", "union"]);

export class Users {
  /** `keywords`: a file has one of them if it declares a subject that some rule is about. */
  constructor(
    private readonly change: Change,
    private readonly keywords: readonly string[],
  ) {}

  /** The parts with the word, among those that can see it. */
  of(word: string, home: Home): Part[] {
    return this.partsIn(this.filesWith(word, home), word);
  }

  /** Whether code that the base had too may have the word. Changed code is reached for its own sake. */
  mayBeUntouched(word: string, home: Home): boolean {
    const { base } = this.change;
    return this.filesWith(word, home).some((file) => {
      const old = this.change.isChanged(file.path) ? base?.file(file.path) : file;
      return !!old && spellingsOf(word, home.module.crate).some((spelling) => mentions(old, spelling));
    });
  }

  /** The functions and constants that use a free one of either side, by its own name or by another. */
  ofValue(value: Part): Part[] {
    const named = (home: Part): Part[] =>
      this.of(home.name, home).filter((part) => mayMeanValue(part, home.name, value));
    const found = closure(named(value), (user) =>
      user.kind === "import" && givesAnotherName(user) ? named(user) : [],
    );
    return found.filter((user) => user !== value && codeSpanOf(user));
  }

  /**
   * The functions and constants that have the member's name: at least those that may come by its type. A member without
   * a receiver is used by a `path` alone, and any other on a `value` too.
   */
  ofMember(name: string, def: ItemDef, visibility: string, by: "path" | "value"): Part[] {
    // A private member is seen in the module of its impl, which may be any.
    const home = { module: def.module, visibility: visibility || "pub(crate)" };
    if (!this.mayBeUntouched(name, home)) {
      return [];
    }
    const files = this.filesWith(name, home).filter((file) => this.mayHoldSubject(file, "code"));
    if (isFew(files.length, () => this.filesWith(def.fact.name, home).length)) {
      return this.partsIn(files, name).filter(codeSpanOf);
    }
    const mayComeBy = (has: (word: string) => boolean): boolean =>
      by === "path" ? this.namesOf(def).some(has) : this.mayHaveValue(def, has);
    const possible = files.filter((file) => mayComeBy((word) => mentions(file, word)));
    return this.partsIn(possible, name).filter(
      (part) =>
        codeSpanOf(part) && mayComeBy((word) => mentions(part, word) || hasWord(part.signature, word)),
    );
  }

  /** What a path may call the type, and the macros that write one of those names. */
  private readonly namesOf = memoize((def: ItemDef): string[] => {
    const declarations = this.declarationsWith(def);
    const names = [def.fact.name, ...declarations.filter(givesAnotherName).map(({ name }) => name)];
    const associated = declarations.flatMap((part) =>
      (part.kind === "impl" ? part.fact.associatedTypes : []).filter((member) =>
        ["Self", ...names].some((name) => hasWord(part.module.file.slice(member), name)),
      ),
    );
    return [...names, ...associated.map(({ name }) => name)].flatMap((name) =>
      spellingsOf(name, def.module.crate),
    );
  });

  /** The parts whose signature has the type or trait, by its own name or by another. */
  readonly declarationsWith = memoize((def: ItemDef): Part[] => {
    const naming = (name: string, home: Home): Part[] =>
      this.of(name, home).filter((part) => hasWord(headOfPart(part), name));
    const direct = naming(def.fact.name, { module: def.module, visibility: def.fact.visibility });
    return closure(
      direct.filter((part) => mayMean(part, def)),
      (part) => (givesAnotherName(part) ? naming(part.name, part) : []),
    );
  });

  /**
   * Code comes by a value by its type's name, or by a field, function or constant that gives one, for which it needs a
   * value of the type that has that member in turn.
   */
  private mayHaveValue(def: ItemDef, has: (word: string) => boolean): boolean {
    const types = new Set([def]);
    for (const type of types) {
      if (has(type.fact.name)) {
        return true;
      }
      for (const { word, holders } of this.waysTo(type)) {
        if (word === undefined || has(word)) {
          if (!holders.length) {
            return true;
          }
          holders.forEach((holder) => types.add(holder));
        }
      }
    }
    return false;
  }

  /** A tuple field and an associated type, such as that of `Deref`, are used without a word. */
  private readonly waysTo = memoize((def: ItemDef): { word?: string; holders: ItemDef[] }[] =>
    this.declarationsWith(def).flatMap((part) => {
      const holders = ownItemsOf(part);
      const isWordless =
        part.kind === "impl"
          ? part.fact.associatedTypes.length > 0
          : part.kind === "field" && /^\d/.test(part.name);
      if (isWordless) {
        return holders.length ? [{ holders }] : [];
      }
      const gives =
        part.kind === "function" ? givesType(part, def) : part.kind === "field" || part.kind === "constant";
      return gives || givesAnotherName(part) ? [{ word: part.name, holders }] : [];
    }),
  );

  private filesWith(word: string, { module, visibility }: Home): SourceFile[] {
    if (word === "_") {
      return [];
    }
    const crate = crateAtHead(module, this.change);
    const [within = crate?.root] = visibility ? [] : atHead(module.namespace, this.change);
    const own = within
      ? spellingsOf(word, within.crate).flatMap((spelling) => filesSeeing(within, spelling))
      : [];
    const outside = this.packagesSeeing(module, visibility)
      .flatMap((pkg) => pkg.searchUnder("").filesMentioning(word))
      .filter((file) => this.mayHoldSubject(file, "any"));
    return [...new Set([...own, ...outside])];
  }

  private partsIn(files: readonly SourceFile[], word: string): Part[] {
    return files
      .flatMap(({ path }) => modulesWithWordsAt(this.change.head, path, [word]))
      .flatMap((module) => {
        const spellings = spellingsOf(word, module.crate).filter((spelling) =>
          mentions(module.file, spelling),
        );
        return [...new Set(spellings.flatMap((spelling) => searchOfParts(module).filesMentioning(spelling)))];
      });
  }

  /** Most tests and examples are one file of free functions, which no other file can call. */
  private mayHoldSubject(file: SourceFile, kind: "any" | "code"): boolean {
    const standsAlone =
      !!this.change.head.packageOf(file.path)?.isRootOfProgram(file.path) && !mentions(file, "mod");
    return (
      !standsAlone ||
      this.keywords.some(
        (keyword) => (kind === "any" || !TYPE_KEYWORDS.has(keyword)) && mentions(file, keyword),
      )
    );
  }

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

const searchOfParts = memoize((module: Module) => new WordSearch(partsOf(module)));

/** Code has a word also by a macro that writes it. */
function spellingsOf(word: string, { definitions }: Crate): string[] {
  return [word, ...definitions.writing(word)];
}

/** An alias, or an import with `as`. */
export function givesAnotherName(part: Part): boolean {
  return (
    part.kind === "alias" ||
    (part.kind === "import" && !["*", "_", part.fact.path.at(-1)].includes(part.name))
  );
}

/** False where each path in the part that has the item's name leads to another. */
function mayMean(part: Part, { fact }: ItemDef): boolean {
  const isAnother = (other: Def): boolean =>
    isStd(other) || ((other.kind === "type" || other.kind === "trait") && other.fact !== fact);
  return pathsWrittenIn(part).some(({ segments, use }) => {
    const end = segments.indexOf(fact.name) + 1;
    // An associated type of that name is not the item. If it stands for it, its impl names it too.
    const isAssociated = segments[0] === "Self" || use.startsWith("type ");
    const meanings = end && !isAssociated ? resolveInCrate(part.module, segments.slice(0, end)) : undefined;
    return meanings && (!meanings.length || !meanings.every(isAnother));
  });
}

/** As its result, or to a callback. A function that only takes one, also as an `Option` or an `impl AsRef`, does not. */
function givesType(part: Part & { kind: "function" }, def: ItemDef): boolean {
  const head = headOfPart(part);
  const isIt = (path: PathRef): boolean => lastSegment(path) === def.fact.name;
  const isWrapper = ({ segments }: PathRef): boolean =>
    !segments.some((segment) => segment.includes("Fn")) &&
    resolveInCrate(part.module, segments).some((meaning) => isStd(meaning));
  const takesPointerToFunction = offsetsOfWord(head, "fn").length > 1;
  const taken = part.fact.params
    .map(({ type }) => pathsIn(type))
    .filter((paths) => paths.some(isIt) && paths.every((path) => isIt(path) || isWrapper(path)))
    .flatMap((paths) => paths.filter(isIt));
  const mentionCount = offsetsOfWord(head, def.fact.name).length;
  return !mentionCount || takesPointerToFunction || mentionCount > taken.length;
}

/** False where each path in the part that ends in the name leads to another function or constant, or to none. */
function mayMeanValue(part: Part, name: string, value: Part): boolean {
  const { module } = part;
  if (part.kind === "import" || !mentions(part, name) || part.text.includes(`{${name}`)) {
    return true;
  }
  const isIt = ({ def }: Binding): boolean =>
    (def.kind === "external" && !def.declared) ||
    ("fact" in def && def.fact.name === value.name && def.module.file.path === value.module.file.path);
  const hasOwnNames = hasWord(part.text, "use") || module.crate !== value.module.crate;
  return pathsWrittenIn(part).some(
    ({ segments }) =>
      segments.at(-1) === name &&
      (hasOwnNames || resolverFor(module).inOwnCrate.path(module, segments, "value").some(isIt)),
  );
}
