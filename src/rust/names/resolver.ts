// Follows a path through modules, imports, globs and preludes, in the same way for types, values and macros.

import { groupBy } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import { cfgOf, type TypeDef, variantsOf } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isUnsummarised } from "../summaries/summary.js";
import type { ImportFact } from "../syntax/facts.js";
import { isCapitalised } from "../syntax/tokens.js";
import { declaresCopyFlags } from "./bitflags.js";
import {
  always,
  type Binding,
  externalMember,
  type Resolution,
  stdDef,
  under,
  unresolvedDef,
} from "./defs.js";
import { throughGlobs } from "./globs.js";
import { macrosInText } from "./macro-scope.js";
import {
  importsNamed,
  isBeforeExpansion,
  itemsNamed,
  type Namespace,
  namespaceOfPrefix,
} from "./namespaces.js";
import {
  externalCrate,
  fromPrelude,
  isCrateInEveryBuild,
  isCrateName,
  isPreludeTrait,
  isPrimitive,
  isStandardCrate,
  packageNamed,
} from "./preludes.js";

/** Is told where an answer rests on the absence of a name. */
export interface Observer {
  /** `found` is what the scope itself declares or imports under the name. */
  onScope(scope: Module, name: string, found: readonly Binding[]): void;
  /** A glob was passed whose names we cannot list. */
  onUnlistedGlob(): void;
}

export const MOST_MEANINGS = 16;
const MOST_NESTED_IMPORTS = 200;

/** One value for each namespace, made when it is first needed. */
function perNamespace<Value>(make: () => Value): (namespace: Namespace) => Value {
  const values: Partial<Record<Namespace, Value>> = {};
  return (namespace) => (values[namespace] ??= make());
}

const answersByModule = (): ((module: Module) => Map<string | ImportFact, Binding[]>) =>
  memoize<Module, Map<string | ImportFact, Binding[]>>(() => new Map());

export class Resolver {
  private readonly paths = perNamespace(answersByModule);
  private readonly members = perNamespace(answersByModule);
  private readonly imports = perNamespace(answersByModule);
  /** For each import that is being followed, whether it was met again, and taken to bring nothing. */
  private readonly following = perNamespace(() => new Map<ImportFact, boolean>());
  private depth = 0;
  /** Each forgets a "not found" that may rest on such an assumption. */
  private readonly doubtful: (() => void)[] = [];

  readonly observer?: Observer;
  /** It takes the workspace's other crates for unknown ones, and so has none of them read. */
  readonly inOwnCrate: Resolver;

  constructor({ observer, staysInCrate = false }: { observer?: Observer; staysInCrate?: boolean } = {}) {
    this.observer = observer;
    this.inOwnCrate = staysInCrate ? this : new Resolver({ staysInCrate: true });
  }

  path(module: Module, segments: readonly string[], namespace: Namespace): Binding[] {
    return this.remember(this.paths(namespace)(module), segments.join("::"), () =>
      this.walk(module, segments, namespace),
    );
  }

  /** What an import brings. For a glob, that is where its names come from. */
  follow(module: Module, fact: ImportFact, namespace: Namespace): Binding[] {
    const following = this.following(namespace);
    if (following.has(fact)) {
      following.set(fact, true);
      return [];
    }
    return this.remember(this.imports(namespace)(module), fact, () => {
      const firstDoubtful = this.doubtful.length;
      following.set(fact, false);
      const found = this.depth++ < MOST_NESTED_IMPORTS ? this.walk(module, fact.path, namespace, fact) : [];
      if (found.length && following.get(fact)) {
        this.doubtful.splice(firstDoubtful).forEach((forget) => forget());
      }
      following.delete(fact);
      if (--this.depth === 0) {
        this.doubtful.length = 0;
      }
      return found.map((binding) => under(cfgOf({ fact, module }), binding));
    });
  }

  remember<Key>(answers: Map<Key, Binding[]>, key: Key, find: () => Binding[]): Binding[] {
    return getOrMake(answers, key, () => {
      const found = find();
      if (!found.length && this.depth > 0) {
        this.doubtful.push(() => answers.delete(key));
      }
      return found;
    });
  }

  /** A module's own items and imports, which hide what its globs bring. `undefined` if it has none of the name. */
  declaredIn(module: Module, name: string, namespace: Namespace, viewer: Module): Binding[] | undefined {
    const isSeen = ({ visibility }: { visibility: string }): boolean => isVisible(visibility, module, viewer);
    const imports = importsNamed(module, name, namespace).filter(isSeen);
    const found: Binding[] = itemsNamed(module, name, namespace).filter(isSeen);
    // Beside `mod error;`, what `use log::error;` brings must be in another namespace.
    const isSettled = namespace !== "macro" && found.some(({ cfg }) => cfg.length <= module.cfg.length);
    for (const fact of isSettled ? [] : imports) {
      found.push(...this.follow(module, fact, namespace));
    }
    this.observer?.onScope(module, name, found);
    if (found.length || namespace !== "type" || !isCapitalised(name)) {
      return found.length ? found : undefined;
    }
    // An import that we cannot follow still hides the prelude's `Result` or `Option`.
    if (imports.some((fact) => !this.following(namespace).has(fact))) {
      return always(unresolvedDef(name));
    }
    return declaresCopyFlags(module, name) ? always({ ...unresolvedDef(name), isCopy: true }) : undefined;
  }

  private walk(
    module: Module,
    segments: readonly string[],
    namespace: Namespace,
    use?: ImportFact,
  ): Binding[] {
    const [first = "", ...rest] = segments;
    const global = first === "" ? (rest.shift() ?? "") : undefined;
    const namespaceBefore = (left: number): Namespace => (left ? namespaceOfPrefix(namespace) : namespace);
    let bindings =
      global === undefined
        ? this.start(module, first, namespaceBefore(rest.length), rest.length > 0, use)
        : this.global(module, global, namespaceBefore(rest.length));
    rest.forEach((name, index) => {
      const next = namespaceBefore(rest.length - index - 1);
      bindings = bindings
        .flatMap(({ def, cfg }) => this.member(def, name, next).map((inner) => under(cfg, inner)))
        .slice(0, MOST_MEANINGS);
    });
    return bindings;
  }

  private global({ crate }: Module, name: string, namespace: Namespace): Binding[] {
    const atRoot = crate.edition === 2015 ? this.member(crate.root, name, namespace) : [];
    const isOfTypes = namespace === namespaceOfPrefix(namespace);
    return atRoot.length || !isOfTypes ? atRoot : this.externCrate(crate, name, namespace);
  }

  private start(
    module: Module,
    name: string,
    namespace: Namespace,
    hasMore: boolean,
    use?: ImportFact,
  ): Binding[] {
    const { crate } = module;
    if (name === "crate") {
      return crate.kind === "loose" && crate.pkg.manifest ? [] : always(crate.root);
    }
    if (name === "self" || name === "super") {
      return this.member(module.named, name, namespace);
    }
    const inText = namespace === "macro" && use ? macrosInText(module, name, use) : [];
    if (inText.length) {
      return inText;
    }
    if (use && crate.edition === 2015) {
      return this.global(module, name, namespace);
    }

    const mayBeModule = hasMore || !!use;
    // A glob may lead through a whole workspace, and no crate exports these names with a meaning of its own.
    const isReserved =
      isPreludeTrait(name) || (mayBeModule && crate.edition !== 2015 && isCrateName(crate, name));
    // In an import or a macro's path, rustc refuses a name that is both a crate's and one that a glob brings.
    const skipsGlobs =
      isReserved && hasMore && (!!use || isBeforeExpansion(namespace)) && isCrateInEveryBuild(module, name);
    for (const scope of namespacesAround(module)) {
      const meanings = isReserved
        ? (this.declaredIn(scope, name, namespace, scope) ??
          (skipsGlobs ? [] : throughGlobs(this.inOwnCrate, scope, name, namespace)))
        : this.member(scope, name, namespace);
      // After `use std::str;`, the type `str` is still the primitive.
      const found = mayBeModule || !isPrimitive(name) ? meanings : meanings.filter(({ def }) => isItem(def));
      if (found.length) {
        return found;
      }
    }

    const primitive = namespace === "type" && !hasMore && isPrimitive(name) ? stdDef(name) : undefined;
    const standard = fromPrelude(name, namespace) ?? primitive;
    if (standard || !mayBeModule || isCapitalised(name) || namespace !== namespaceOfPrefix(namespace)) {
      return always(standard);
    }
    // `extern crate` at the root gives its name to every module.
    const atRoot = module.namespace === crate.root ? [] : importsNamed(crate.root, name, namespace);
    const externItem = atRoot.find(({ path }) => path[0] === "" || path.join() === "crate");
    if (externItem) {
      return this.follow(crate.root, externItem, namespace);
    }
    this.observer?.onScope(crate.root, name, []);
    return this.externCrate(crate, name, namespace);
  }

  /** Other crates' macros are not expanded, so a path to one need not have that crate read. */
  private externCrate(crate: Crate, name: string, namespace: Namespace): Binding[] {
    if (isStandardCrate(name)) {
      return always(stdDef(""));
    }
    const isEntered = this.inOwnCrate !== this && !isBeforeExpansion(namespace);
    const library = isEntered ? packageNamed(crate, name)?.library : undefined;
    return always(library?.root ?? externalCrate(crate, name));
  }

  member(def: Resolution, name: string, namespace: Namespace): Binding[] {
    switch (def.kind) {
      case "external":
        return always(externalMember(def, name));
      case "type":
        return namespace === "value" ? variantsByName(def).get(name).flatMap(always) : [];
      case "module":
        if (name === "self" || name === "super") {
          return always(name === "self" ? def : def.parent?.named);
        }
        return this.remember(
          this.members(namespace)(def),
          name,
          () => this.declaredIn(def, name, namespace, def) ?? throughGlobs(this, def, name, namespace),
        );
      default:
        return [];
    }
  }
}

const variantsByName = memoize((def: TypeDef) => groupBy(variantsOf(def), ({ fact }) => fact.name));

function isItem(def: Resolution): boolean {
  return def.kind !== "module" && !isUnsummarised(def);
}

/** Where a name is looked for: the blocks around a place, innermost first, and then their module. */
export function namespacesAround(module: Module): Module[] {
  const scopes = [module.namespace];
  for (const { placement, parent } of scopes) {
    if (placement.block && parent) {
      scopes.push(parent.namespace);
    }
  }
  return scopes;
}

export function isVisible(visibility: string, module: Module, viewer: Module): boolean {
  return visibility !== "" || viewer.isWithin(module);
}
