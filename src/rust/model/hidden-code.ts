import { isTestOnly } from "../cfg.js";
import type { Attribute, ItemFact, OpaqueFact } from "../facts.js";
import { folderOf } from "../paths.js";
import { memoize } from "../memo.js";
import { containsWord, depthChange, splitAtCommas, tokenize } from "../tokens.js";
import type { Crate } from "./crate.js";
import { unresolvedImplsNamed } from "./impls.js";
import { macroExpansion } from "./macros.js";
import type { Declared, TypeDef } from "./module.js";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const INERT_ATTRIBUTES =
  words(`allow expect warn deny forbid cfg doc derive repr non_exhaustive must_use inline cold
  deprecated track_caller automatically_derived no_mangle export_name target_feature stable unstable test bench
  instrument tracing::instrument pin_project pin_project::pin_project serde serde_as`);

/** Derives from other crates that are known to add neither `Copy`, `Drop` nor a way to build the type. */
const INERT_DERIVES = words(`Debug Clone PartialEq Eq PartialOrd Ord Hash Serialize Display JsonSchema`);
/** These may build the type, but leave the rest alone. */
const BUILDING_DERIVES =
  words(`Default Deserialize Error Parser Args Subcommand ValueEnum StructOpt Arbitrary From
  FromRow Builder TypedBuilder Encode Decode Constructor new`);

export interface Derive {
  /** The last segment of its path. */
  name: string;
  attribute: Attribute;
}

export const derivesOf = memoize((fact: ItemFact): Derive[] =>
  fact.attributes
    .filter(({ name }) => name === "derive")
    .flatMap((attribute) =>
      splitAtCommas(tokenize(attribute.input)).map((path) => ({ name: path.at(-1)?.text ?? "", attribute })),
    ),
);

/** An attribute macro may rewrite the item into anything. */
export function hasAttributeMacro(fact: ItemFact): boolean {
  if (fact.attributes.every(({ name }) => INERT_ATTRIBUTES.has(name))) {
    return false;
  }
  const firstCustomDerive = derivesOf(fact).find(
    ({ name }) => !/^(Debug|Clone|Copy|Default|Hash|(Partial)?(Eq|Ord))$/.test(name),
  );
  return fact.attributes.some(({ name, start }) => {
    // What follows a custom derive is that derive's own option.
    const isDeriveHelper =
      firstCustomDerive && start >= firstCustomDerive.attribute.start && !name.includes("::");
    return (
      !isDeriveHelper &&
      !INERT_ATTRIBUTES.has(name) &&
      !/^(rustfmt::|clippy::|diagnostic::|rustc_)/.test(name)
    );
  });
}

function hasUnknownDerive(fact: ItemFact): boolean {
  return derivesOf(fact).some(
    ({ name }) => !INERT_DERIVES.has(name) && !BUILDING_DERIVES.has(name) && name !== "Copy",
  );
}

/** The derives that may give the type a constructor. */
export function buildingDerives(fact: ItemFact): string[] {
  return derivesOf(fact)
    .map(({ name }) => name)
    .filter((name) => !INERT_DERIVES.has(name) && name !== "Copy");
}

/** Code about a type that we cannot read as items. */
export interface HiddenCode {
  /** Macros, broken code and unmounted files that name the type. */
  texts: string[];
  /** There is more, of which we do not even have the text. */
  unseen: boolean;
}

export const hiddenCodeAbout = memoize((def: TypeDef): HiddenCode => {
  const { crate } = def.module;
  const { name } = def.fact;
  const texts = [
    ...crate.opaqueMentioning(name).flatMap((opaque) => opaqueTexts(opaque, crate.namesFor(name))),
    ...unresolvedImplsNamed(def).map(({ fact, module }) => module.file.slice(fact)),
    ...strayFiles(crate).filter(
      (text) => containsWord(text, name) && !new RegExp(`\\b(struct|enum|union)\\s+${name}\\b`).test(text),
    ),
  ];
  const includesGeneratedCode = def.module.items.opaque.some(
    (fact) => /^include(_proto)?$/.test(fact.name) && !/^include!\s*\(\s*"/.test(def.module.file.slice(fact)),
  );
  const lacksModule = crate.missingModules.length > 0;
  return {
    texts: texts.filter((text) => text !== undefined),
    unseen: texts.includes(undefined) || includesGeneratedCode || lacksModule || hasUnreadFile(crate),
  };
});

const hasUnreadFile = memoize((crate: Crate) => crate.files.some((file) => file.isUnread));

/** `undefined` stands for the expansion of another crate's macro that is handed the type as an argument. */
function opaqueTexts(
  { fact, module }: Declared<OpaqueFact>,
  names: readonly string[],
): (string | undefined)[] {
  const text = module.file.slice(fact);
  if (fact.kind === "syntax-error") {
    return [text];
  }
  const tokens = tokenize(text);
  let depth = 0;
  const depths = tokens.flatMap((token) => {
    depth += depthChange(token);
    return token.kind === "word" && names.includes(token.text) ? [depth] : [];
  });
  if (!depths.length || (fact.kind === "macro-call" && isTestOnly([...module.cfg, ...fact.cfg]))) {
    return [];
  }
  const expansion = fact.kind === "macro-call" ? macroExpansion(module.crate, fact.name)?.text : "";
  const isArgument =
    Math.min(...depths) <= 2 && !tokens.some((token) => token.text === "fn" || token.text === "->");
  // A derive in a macro is on a type that the macro declares, and a bound implements nothing.
  const implementing = (code: string): string => code.replace(/\bderive\([^)]*\)|(?<!:)[:+]\s*Copy\b/g, "");
  return [
    implementing(text),
    expansion === undefined && isArgument ? undefined : implementing(expansion ?? ""),
  ];
}

/** Files beside the crate's sources that no target mounts; a macro may. */
const strayFiles = memoize((crate: Crate): string[] => {
  const folder = folderOf(crate.root.file.path);
  const isBeside = (path: string): boolean =>
    crate.kind === "loose" || !folder || path.startsWith(`${folder}/`);
  return crate.pkg.files
    .filter(
      (file) =>
        isBeside(file.path) && !crate.has(file) && (crate.kind === "loose" || !crate.pkg.targetCrateOf(file)),
    )
    .map((file) => file.text);
});

/** Whether code that we cannot read as items may implement the trait for the type. */
export function mayHideImpl(def: TypeDef, trait: string): boolean {
  const { texts, unseen } = hiddenCodeAbout(def);
  return unseen || hasUnknownDerive(def.fact) || texts.some((text) => containsWord(text, trait));
}
