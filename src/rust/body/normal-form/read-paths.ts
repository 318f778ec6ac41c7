// Reads paths in a body by what they name, so that `Self::A`, `Kind::A` and `crate::Kind::A` give one term. A
// constant of the workspace gives its value.

import type { Declared, Module, TypeDef } from "../../load/module.js";
import type { Def } from "../../names/defs.js";
import { resolveImport, resolvePath } from "../../names/names.js";
import type { ConstantFact, FunctionFact } from "../../syntax/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { isCapitalised, withoutRawPrefix } from "../../syntax/tokens.js";
import { plainName } from "../../syntax/type-refs.js";
import { readPath, readType } from "../../syntax/types.js";
import { implsOf } from "../../types/impls.js";
import { isStd, resolveType, type Type, typeName } from "../../types/types.js";
import { parseBody } from "../parse.js";
import { type BodyReader, mayGoDeeper } from "./reader.js";
import { type Term, term } from "./term.js";

const PRELUDE_VARIANTS = new Map(
  Object.entries({ Some: "Option", None: "Option", Ok: "Result", Err: "Result" }),
);

export function lastName(path: SyntaxNode): string {
  const generic = path.type.startsWith("generic_") ? path.children[0] : undefined;
  return generic ? lastName(generic) : withoutRawPrefix((path.child("name") ?? path).text);
}

/** The type before the last `::`, if that is no module. */
export function qualifierType(path: SyntaxNode, { scope }: BodyReader): Type | undefined {
  const qualifier = path.child("path");
  if (!qualifier) {
    return undefined;
  }
  const type = resolveType(readType(qualifier), scope);
  const isPrimitive =
    type.kind === "std" && !type.path.includes("::") && /\d|^(str|.size|char|bool)$/.test(type.path);
  return type.kind === "adt" ||
    qualifier.type === "bracketed_type" ||
    isCapitalised(lastName(qualifier)) ||
    isPrimitive
    ? type
    : undefined;
}

/** A generic parameter is named by its place in the impl's type, as two impls may call it differently. */
export function qualifierName(type: Type): string {
  if (type.kind !== "param") {
    return typeName(type);
  }
  const [head, ...rest] = type.name.split("::");
  const selfType = type.declaredIn?.impl?.selfType;
  const position = selfType?.kind === "path" ? selfType.args.findIndex((arg) => plainName(arg) === head) : -1;
  return [position < 0 ? head : position, ...rest].join("::");
}

/** The name of a struct, or `Enum::Variant`; `undefined` if by Rust's naming conventions the path is neither. */
export function constructorOf(
  path: SyntaxNode,
  reader: BodyReader,
): { name: string; type?: Type } | undefined {
  const name = lastName(path);
  const qualifier = qualifierType(path, reader);
  const isVariant = qualifier?.kind === "adt" && qualifier.def.fact.variants.some((own) => own.name === name);
  const type = qualifier ? undefined : resolveType(readType(path), reader.scope);
  if (type?.kind === "adt") {
    return { name: typeName(type), type };
  }
  if (!isVariant && (!isCapitalised(name) || name === name.toUpperCase())) {
    return undefined;
  }
  // Which ordering an atomic access asks for does not show in its result.
  if (isStd(qualifier, "sync::atomic::Ordering")) {
    return { name: "Ordering" };
  }
  const parent = qualifier ? typeName(qualifier) : (PRELUDE_VARIANTS.get(name) ?? enumInScope(name, reader));
  return { name: parent ? `${parent}::${name}` : name };
}

/** For a variant that a `use` brings in. */
function enumInScope(variant: string, { scope }: BodyReader): string | undefined {
  const { module } = scope;
  const hasVariant = (def: Def): def is TypeDef =>
    def.kind === "type" && def.fact.kind === "enum" && def.fact.variants.some(({ name }) => name === variant);
  const scopes = [module, module.named];
  const globbed = scopes.flatMap((own) => own.importsNamed("*").flatMap((glob) => resolveImport(own, glob)));
  return (
    scopes.flatMap((own) => own.importsNamed(variant))[0]?.path.at(-2) ?? globbed.find(hasVariant)?.fact.name
  );
}

/** A path that is used as a value. */
export function readValuePath(path: SyntaxNode, reader: BodyReader): Term {
  const name = lastName(path);
  const local = path.child("path") ? undefined : reader.names.get(name);
  if (local) {
    return local;
  }
  const built = constructorOf(path, reader);
  if (built) {
    return term("build", built.name);
  }
  const qualifier = qualifierType(path, reader);
  if (!isCapitalised(name)) {
    return term("path", name);
  }
  const constant = qualifier
    ? associatedConstant(qualifier, name)
    : findItem(reader.scope.module, readPath(path) ?? [], "constants");
  const value =
    constant?.fact.value && mayGoDeeper(reader) && parseBody(constant.module.file, constant.fact.value);
  if (value) {
    const scope = { module: constant.module, cfg: reader.scope.cfg, generics: [], self: qualifier };
    return reader.read(value, { ...reader, scope, names: new Map(), depth: reader.depth - 1 });
  }
  return term("path", qualifier ? `${qualifierName(qualifier)}::${name}` : name);
}

function associatedConstant(type: Type, name: string): Declared<ConstantFact> | undefined {
  const found = (type.kind === "adt" ? implsOf(type.def) : []).flatMap(({ fact, module }) =>
    fact.constants
      .filter((constant) => constant.name === name)
      .map((constant) => ({ fact: constant, module })),
  );
  return found.length === 1 ? found[0] : undefined;
}

interface ValueItems {
  constants: ConstantFact;
  functions: FunctionFact;
}

const MOST_IMPORT_STEPS = 3;

/** The free function or constant that a path names, unless a `cfg` chooses between several. */
export function findItem<Kind extends keyof ValueItems>(
  from: Module,
  path: readonly string[],
  kind: Kind,
  steps = 0,
): Declared<ValueItems[Kind]> | undefined {
  const name = path.at(-1) ?? "";
  const isInBlock = from.items[kind].some((item) => item.name === name) || from.importsNamed(name).length > 0;
  const [module, ...others] =
    path.length > 1 ? resolvePath(from, path.slice(0, -1)) : [isInBlock ? from : from.named];
  if (module?.kind !== "module" || others.length || steps > MOST_IMPORT_STEPS) {
    return undefined;
  }
  const [fact, ...namesakes] = (module.items[kind] as ValueItems[Kind][]).filter(
    (item) => item.name === name,
  );
  if (fact) {
    return namesakes.length ? undefined : { fact, module };
  }
  const imports = module.importsNamed(name);
  const paths = imports.length
    ? imports.map((imported) => imported.path)
    : module.importsNamed("*").map((glob) => [...glob.path, name]);
  const found = paths.flatMap((next) => findItem(module, next, kind, steps + 1) ?? []);
  return imports.length > 1 ? undefined : found[0];
}
