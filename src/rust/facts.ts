import type { Cfg } from "./cfg.js";

/** UTF-16 offsets into a file's text, which has no BOM and `\n` line ends. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** All that is kept of a parsed file. It is plain data and depends on the file's text alone. */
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
  functions: FunctionFact[];
  constants: ConstantFact[];
  /** Items declared inside function bodies and constants. */
  blocks: (Span & Attributes & { items: Items })[];
  opaque: OpaqueFact[];
}

export interface Attribute extends Span {
  /** The whole path, such as `tokio::main`. */
  name: string;
  /** What follows the path, without the outer parentheses or the `=`. */
  input: string;
  /** The condition of the `cfg_attr` around it. */
  cfg: Cfg[];
}

export interface Attributes {
  attributes: Attribute[];
  /** All must hold. */
  cfg: Cfg[];
}

export interface ItemFact extends Span, Attributes {
  /** Where its attributes and comments begin. */
  leadStart: number;
  /** As written, or empty for a private item. */
  visibility: string;
  /** The macro call that it is written in. */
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
  default?: TypeRef;
}

export interface Generics {
  params: GenericParam[];
  /** From the parameter list and the where clause alike. */
  bounds: { subject: TypeRef; traits: PathRef[] }[];
  whereClause?: Span;
}

export interface FieldFact {
  /** The index, for a tuple field. */
  name: string;
  visibility: string;
  type: TypeRef;
  typeSpan: Span;
  cfg: Cfg[];
}

export interface VariantFact {
  name: string;
  shape: "named" | "tuple" | "unit";
  fields: FieldFact[];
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
  type: TypeRef;
  value?: Span;
}

/** What stands between the braces of a trait or an impl. */
export interface Members {
  functions: FunctionFact[];
  constants: ConstantFact[];
  associatedTypes: { name: string; bounds: PathRef[]; value?: TypeRef }[];
  /** A macro call or a syntax error may hide further members. */
  partial: boolean;
}

export interface TraitFact extends NamedFact, Members {
  /** Supertraits are bounds on `Self`. */
  generics: Generics;
}

export interface ImplFact extends ItemFact, Members {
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
}

export interface FunctionFact extends NamedFact {
  isAsync: boolean;
  isUnsafe: boolean;
  generics: Generics;
  receiver?: Receiver;
  params: { pattern: string; type: TypeRef }[];
  output?: TypeRef;
  outputSpan?: Span;
  /** Bodies stay text, and are parsed only when a rule asks about one. */
  body?: Span;
  /** The body has a syntax error. */
  damaged: boolean;
}

/** Text that may declare items which we cannot see. */
export interface OpaqueFact extends Span {
  kind: "macro-call" | "macro-definition" | "syntax-error";
  name: string;
  cfg: Cfg[];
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

export interface PathRef {
  kind: "path";
  segments: string[];
  args: TypeRef[];
  lifetimes: string[];
  /** Types in `Item = T` and in `Fn(A) -> B`. */
  constraints: TypeRef[];
}

/** A type as written. */
export type TypeRef =
  | PathRef
  | { kind: "ref"; mutable: boolean; lifetime?: string; inner: TypeRef }
  | { kind: "tuple" | "array" | "slice" | "pointer" | "fn" | "never"; args: TypeRef[] }
  | { kind: "dyn" | "impl"; traits: PathRef[] }
  | { kind: "projection"; base: TypeRef; name: string }
  | { kind: "other"; text: string };
