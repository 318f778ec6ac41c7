// What the attributes and derives on an item may do to it. Procedural macros are never run, so those that we know are
// listed here, and any other may do anything.

import { memoize } from "../../memo.js";
import type { Attribute, Attributes, ItemFact, TypeFact } from "../syntax/facts.js";
import { splitAtCommas, tokenize } from "../syntax/tokens.js";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const INERT_ATTRIBUTES =
  words(`allow expect warn deny forbid cfg doc derive repr non_exhaustive must_use inline cold
  deprecated track_caller automatically_derived no_mangle export_name target_feature stable unstable test bench
  instability::unstable instrument tracing::instrument pin_project pin_project::pin_project serde serde_as`);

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

/** Attributes that export an item to another language. They add glue code, and leave the item itself as it is. */
export const BINDING_ATTRIBUTE =
  /^(?:(?:\w+::)*(?:wasm_bindgen|napi|pyclass|pymethods|gen_stub_pyclass|gen_stub_pymethods|extendr)|pyo3|uniffi::\w+)$/;
/** What `#[pymethods]` reads on a function. */
const PYTHON_METHOD_ATTRIBUTES = words("new getter setter staticmethod classmethod classattr");

/** Whether an attribute macro may add code about the item, such as a constructor or an impl of `Copy`. */
export function hasAttributeMacro(fact: ItemFact): boolean {
  return attributeMacrosOf(fact).length > 0;
}

/** Whether an attribute macro may change the item's own text. `impl` is the block around a function. */
export function mayBeRewritten(fact: ItemFact, impl?: ItemFact): boolean {
  const isInPython = !!impl?.attributes.some(({ name }) => /(^|::)pymethods$/.test(name));
  return attributeMacrosOf(fact).some(
    ({ name }) => !BINDING_ATTRIBUTE.test(name) && !(isInPython && PYTHON_METHOD_ATTRIBUTES.has(name)),
  );
}

function attributeMacrosOf(fact: ItemFact): Attribute[] {
  const unknown = fact.attributes.filter(
    ({ name }) => !INERT_ATTRIBUTES.has(name) && !/^(rustfmt::|clippy::|diagnostic::|rustc_)/.test(name),
  );
  const firstCustomDerive = unknown.length
    ? derivesOf(fact).find(({ name }) => !/^(Debug|Clone|Copy|Default|Hash|(Partial)?(Eq|Ord))$/.test(name))
    : undefined;
  // What follows a custom derive is that derive's own option.
  const isDeriveHelper = ({ name, start }: Attribute): boolean =>
    !!firstCustomDerive && start >= firstCustomDerive.attribute.start && !name.includes("::");
  return unknown.filter((attribute) => !isDeriveHelper(attribute) || BINDING_ATTRIBUTE.test(attribute.name));
}

export function hasUnknownDerive(fact: ItemFact): boolean {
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

export function isDocHidden({ attributes }: Attributes): boolean {
  return attributes.some(
    ({ name, input }) => name === "doc" && tokenize(input).some(({ text }) => text === "hidden"),
  );
}

/** A derive asks its trait of each type parameter, but for an enum's `Default`, which is a variant without fields. */
export function boundsParameters(derive: string, { kind }: TypeFact): boolean {
  return derive !== "Default" || kind !== "enum";
}
