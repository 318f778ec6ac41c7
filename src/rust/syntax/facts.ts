// What we keep of a parsed file: its declarations, and no tree. Facts depend on the file's text alone, so they can
// be cached by blob. Whatever needs another file, such as the meaning of a name or of a macro, is left to later layers.

import type { Cfg } from "./cfg.js";

/** UTF-16 offsets into a file's text, which has no BOM and `\n` line ends. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** All that is kept of a parsed file. It depends on the file's text alone. */
export interface FileFacts {
  items: Items;
  suppressions: Suppression[];
  /** Where the first syntax error is. */
  syntaxErrorAt?: number;
}

/** The contents of a file, an inline module or a block. */
export interface Items {
  /** From `#![..]`. */
  inner: Attributes;
  modules: ModuleFact[];
  imports: ImportFact[];
  types: TypeFact[];
  aliases: AliasFact[];
  traits: TraitFact[];
  impls: ImplFact[];
  /** `impl !Send for T`, which implements nothing. */
  negativeImpls: ImplFact[];
  functions: FunctionFact[];
  constants: ConstantFact[];
  /** Items declared inside function bodies and constants. */
  blocks: (Span & Attributes & Pick<ItemFact, "inMacro"> & { items: Items })[];
  opaque: OpaqueFact[];
}

export interface Attribute extends Span {
  /** The whole path, such as `tokio::main`. */
  name: string;
  /** What follows the path, without the outer parentheses or the `=`. */
  input: string;
  /** The condition of the `cfg_attr` around it. */
  cfg: readonly Cfg[];
}

export interface Attributes {
  attributes: readonly Attribute[];
  /** All must hold. */
  cfg: readonly Cfg[];
}

export interface ItemFact extends Span, Attributes {
  /** Where its attributes and comments begin. */
  leadStart: number;
  /** As written, or empty for a private item. */
  visibility: string;
  /** Set by the model: it stands in the input of this macro, which we cannot expand and which may rewrite it. */
  inMacro?: string;
}

export interface NamedFact extends ItemFact {
  /** Without `r#`. */
  name: string;
  nameSpan: Span;
}

export interface ModuleFact extends NamedFact {
  /** Absent for `mod name;`. */
  items?: Items;
}

export interface ImportFact extends ItemFact {
  /** A leading `::` is an empty first segment. */
  path: string[];
  /** The name that it binds, or `*`. */
  name: string;
}

export interface GenericParam extends Span {
  kind: "type" | "lifetime" | "const";
  name: string;
  /** Where the declaration ends, before any default. */
  declarationEnd: number;
  /** Of a const parameter. */
  type?: TypeRef;
  default?: TypeRef;
}

/** What stands after a colon, `dyn` or `impl`. */
export interface Bounds {
  traits: PathRef[];
  lifetimes: readonly string[];
  /** `?Sized`. */
  relaxed: readonly PathRef[];
  /** The names in `use<..>`. */
  captures?: readonly string[];
}

export interface Bound extends Bounds {
  /** A lifetime is a path of one segment. */
  subject: TypeRef;
  /** The lifetimes of a `for<..>` before the subject. */
  binder?: readonly string[];
}

export interface Generics {
  params: readonly GenericParam[];
  /** From the parameter list and the where clause alike. */
  bounds: readonly Bound[];
  whereClause?: Span & { predicates: Span[] };
}

/** A tuple field has its index as name, and its type as `nameSpan`. */
export interface FieldFact extends NamedFact {
  type: TypeRef;
  typeSpan: Span;
}

export interface VariantFact extends NamedFact {
  shape: "named" | "tuple" | "unit";
  fields: FieldFact[];
  discriminant?: Span;
}

export interface TypeFact extends NamedFact {
  kind: "struct" | "enum" | "union";
  generics: Generics;
  /** A struct or union has one, under its own name. */
  variants: VariantFact[];
}

export interface AliasFact extends NamedFact {
  generics: Generics;
  target: TypeRef;
}

export interface ConstantFact extends NamedFact {
  isStatic: boolean;
  /** `static mut`. */
  isMutable: boolean;
  /** For a static in an `extern` block. */
  external?: { abi: string; isSafe: boolean };
  type: TypeRef;
  value?: Span;
}

export interface AssociatedTypeFact extends NamedFact {
  generics: Generics;
  bounds: Bounds;
  value?: TypeRef;
}

/** What stands between the braces of a trait or an impl. */
export interface Members {
  functions: FunctionFact[];
  constants: ConstantFact[];
  associatedTypes: AssociatedTypeFact[];
  /** A syntax error may hide further members. In the model, so may a macro call that cannot be expanded. */
  partial: boolean;
}

export interface MembersAndCalls extends Members {
  macroCalls: MacroCallFact[];
}

export interface TraitFact extends NamedFact, MembersAndCalls {
  isUnsafe: boolean;
  isAuto: boolean;
  /** Supertraits are bounds on `Self`. */
  generics: Generics;
}

export interface ImplFact extends ItemFact, MembersAndCalls {
  isUnsafe: boolean;
  generics: Generics;
  trait?: PathRef;
  selfType: TypeRef;
  selfTypeSpan: Span;
  /** From `impl` to the end of the type. */
  header: Span;
  /** The braces and what is in them. */
  body: Span;
}

/** `pointer` stands for `Box<Self>`, `Pin<&mut Self>` and the like. */
export type ReceiverKind = "ref" | "mut" | "value" | "pointer";

export interface Receiver extends Span {
  kind: ReceiverKind;
  /** `mut self`. */
  mutableBinding: boolean;
  /** `&'a self` has the type `&'a Self`. */
  type: TypeRef;
}

export interface Parameter extends Span {
  pattern: string;
  type: TypeRef;
  typeSpan: Span;
  cfg: readonly Cfg[];
}

export interface FunctionFact extends NamedFact {
  isAsync: boolean;
  isConst: boolean;
  /** Also in an `extern` block, unless it is marked `safe`. */
  isUnsafe: boolean;
  /** Without quotes. Absent for Rust's own. */
  abi?: string;
  /** It stands in an `extern` block. */
  isExternal: boolean;
  /** `...` follows the parameters. */
  isVariadic: boolean;
  generics: Generics;
  receiver?: Receiver;
  params: Parameter[];
  output?: TypeRef;
  outputSpan?: Span;
  /** Bodies stay text, and are parsed only when a rule asks about one. */
  body?: Span;
  /** The body has a syntax error. */
  damaged: boolean;
}

/** Text that may declare items which the file's facts do not list. */
export type OpaqueFact = MacroCallFact | MacroDefinitionFact | (OpaqueText & { kind: "syntax-error" });

interface OpaqueText extends Span {
  name: string;
  cfg: readonly Cfg[];
}

export interface MacroDefinitionFact extends OpaqueText {
  kind: "macro-definition";
  attributes: readonly Attribute[];
  /** `#[macro_export]`. */
  isExported: boolean;
}

export interface MacroCallFact extends OpaqueText {
  kind: "macro-call";
  /** Ends with the name. */
  path: string[];
  /** Without the brackets around it. */
  input: Span;
  /** The input as items, in case the macro passes them on. `cfg_if!` has one group for each branch. */
  groups: InputGroup[];
}

export interface InputGroup {
  cfg: readonly Cfg[];
  /** Parses on first use, as most inputs are never needed as items. */
  read: () => { items: Items; hasError: boolean };
}

export interface Suppression {
  /** A rule id, or a lint such as `clippy::same_name_method`. */
  name: string;
  reason: string;
  at: number;
  covers: Span;
  /** The name of what it stands above, or empty. */
  target: string;
}

/** `Fn(A) -> B` is kept as what it stands for, `Fn<(A,), Output = B>`. */
export interface PathRef {
  kind: "path";
  segments: string[];
  /** Types and constants. A constant that is a bare name is a path. */
  args: readonly TypeRef[];
  lifetimes: readonly string[];
  constraints: readonly Constraint[];
  /** The lifetimes of a `for<..>` before a trait. */
  binder?: readonly string[];
}

/** `Item = T` or `Item: Trait`. */
export interface Constraint {
  /** The associated type, with any arguments of its own. */
  member: PathRef;
  type?: TypeRef;
  bounds?: Bounds;
}

export interface FnPointerRef {
  kind: "fn";
  /** The inputs, and then the output. */
  args: TypeRef[];
  isUnsafe: boolean;
  isVariadic: boolean;
  abi?: string;
  binder?: readonly string[];
}

/** A type as written, or a constant where a type may stand. It has no spans, so equal types are equal data. */
export type TypeRef =
  | PathRef
  | FnPointerRef
  | { kind: "ref"; mutable: boolean; lifetime?: string; inner: TypeRef }
  | { kind: "pointer"; mutable: boolean; args: TypeRef[] }
  | { kind: "array"; args: TypeRef[]; length: TypeRef }
  | { kind: "tuple" | "slice" | "never"; args: TypeRef[] }
  | ({ kind: "dyn" | "impl" } & Bounds)
  /** `<Base as Trait>::Name<Args>`. */
  | { kind: "projection"; base: TypeRef; trait?: PathRef; member: PathRef }
  /** The tokens of a literal or an expression, joined by spaces. */
  | { kind: "const"; text: string }
  | { kind: "other"; text: string };
