// The tree that a body is lowered into. It holds what is written, with locals bound and macros read. What needs other
// files, such as a type or the meaning of a path, is asked of typing.ts.

import type { Code } from "./code.js";
import type { Module } from "../../load/module.js";
import type { Cfg } from "../../syntax/cfg.js";
import type { PathRef, Span, TypeRef } from "../../syntax/facts.js";

export interface Body {
  code: Code;
  /** `self` is the first, if the function has one. */
  params: Parameter[];
  self?: Local;
  value: Expression;
  /** Parameters first, and each node before its children. */
  nodes: Node[];
  /** Each path or part of one in the output and the body, outside macros. With `isValue`, it may mean no type. */
  spellings: (Span & { isValue: boolean })[];
  /** Some block has an item, an import or a macro's definition, which may give a name another meaning. */
  declaresItems: boolean;
}

/** What decides the meaning of the names in a stretch of a body. */
export interface Region {
  code: Code;
  /** The innermost block that the facts list, or the module of the code. */
  module: Module;
  /** With the conditions on the statements and arms around. */
  cfg: readonly Cfg[];
}

/** The span is in the module's file. What a macro's definition writes has the span of the outermost call. */
export interface NodeBase extends Span {
  region: Region;
  /** Absent for a function's parameters and for the value of the body. */
  parent?: Node;
  /** In the order in which they are written. */
  children: Node[];
  /** From the attributes on this statement, arm, field or element. */
  cfg?: readonly Cfg[];
}

type Kind<Name extends string, Parts = object> = Name extends unknown
  ? NodeBase & { kind: Name } & Parts
  : never;

/** Without `r#`, and in normal form. */
export interface Named {
  name: string;
  nameSpan: Span;
}

/** A parameter or a variable. The alternatives of an or-pattern share one. */
export interface Local {
  name: string;
  binding: NodeOf<"binding">;
  uses: NodeOf<"local">[];
}

export interface Path extends Named {
  /** Without generic arguments. Empty for a path that starts with `<Type>::`. */
  segments: string[];
  /** What stands before the name, read as a type. It may be a module. */
  qualifier?: TypeRef;
  /** In `<Type as Trait>::name`. */
  trait?: PathRef;
  /** After the name. */
  typeArgs: readonly TypeRef[];
}

/** `operand` is borrowed and compared. `sink` is the first argument of `write!`. */
export type ArgumentRole = "value" | "borrowed" | "operand" | "sink" | "format";

/** Text, or a placeholder. Its `value` is that of one of the macro's arguments; `style` follows the colon. */
export type FormatPiece = string | { value?: Expression; style: string };

/** Code that we cannot read: another crate's macro, a macro's definition, or syntax that we do not know. */
export type Opaque = Kind<
  "opaque",
  {
    /** Of the macro; `macro_rules` for a definition, and empty for unknown syntax. */
    name: string;
    /** Each token that it is given, or the local that the token names. */
    input: (string | Local)[];
    words: ReadonlySet<string>;
    /** Those that it is given, also inside a format string. */
    locals: Local[];
    /** The input, if it is a list of expressions. The macro may do anything with them. */
    guesses: Expression[];
  }
>;

export type Expression =
  /** `text` is as written. `value` is without quotes and escapes, or without the `_` and suffix of a number. */
  | Kind<"literal", { type: "integer" | "float" | "bool" | "char" | "string"; text: string; value: string }>
  | Kind<"local", { local: Local }>
  | Kind<"path", { path: Path }>
  | Kind<"field", Named & { base: Expression }>
  | Kind<"index", { base: Expression; index: Expression }>
  | Kind<"call", { callee: Expression; args: Expression[] }>
  | Kind<"method-call", Named & { receiver: Expression; typeArgs: readonly TypeRef[]; args: Expression[] }>
  | Kind<"unary", { operator: "-" | "!"; operand: Expression }>
  | Kind<"deref" | "try" | "await", { operand: Expression }>
  | Kind<"borrow", { operatorStart: number; isMutable: boolean; isRaw: boolean; operand: Expression }>
  /** A let chain is made of `&&`. */
  | Kind<"binary", { operator: string; left: Expression; right: Expression }>
  /** `operator` is `+` for `+=`, and empty for `=`. */
  | Kind<"assign", { operator: string; target: Expression; value: Expression }>
  | Kind<"cast", { operand: Expression; type: TypeRef }>
  | Kind<"range", { from?: Expression; to?: Expression; isInclusive: boolean }>
  | Kind<"tuple" | "array", { elements: Expression[] }>
  | Kind<"repeat", { value: Expression; length: Expression }>
  | Kind<"struct", { path: Path; fields: NodeOf<"field-value">[]; base?: Expression }>
  | Kind<
      "closure",
      { isMove: boolean; isAsync: boolean; params: Parameter[]; output?: TypeRef; body: Expression }
    >
  | Block
  | Kind<"if", { condition: Expression; consequence: Expression; alternative?: Expression }>
  /** `let pattern = value` in a condition. */
  | Kind<"let-test", { pattern: Pattern; value: Expression }>
  /** Also `matches!`, with the arms `true` and `false`. */
  | Kind<"match", { value: Expression; arms: NodeOf<"arm">[] }>
  /** `while` has a condition. */
  | Kind<"loop", { label?: string; condition?: Expression; body: Expression }>
  | Kind<"for", { label?: string; pattern: Pattern; value: Expression; body: Expression }>
  | Kind<"return" | "break" | "continue" | "yield", { label?: string; value?: Expression }>
  /** One of known-macros.ts. The names that a format string captures are further arguments, and `vec!` has one array. */
  | Kind<"macro", { name: string; args: NodeOf<"argument">[]; format?: FormatPiece[] }>
  /** Of one of the crate's own macros: a block for each definition that a `cfg` may choose. */
  | Kind<"expansion", { name: string; locals: Local[]; blocks: Block[] }>
  | Opaque;

export type Block = Kind<
  "block",
  {
    modifier?: "unsafe" | "async" | "gen" | "const" | "try";
    isMove: boolean;
    label?: string;
    statements: Statement[];
    tail?: Expression;
  }
>;

export type Statement =
  | Kind<"let", { pattern: Pattern; type?: TypeRef; value?: Expression; otherwise?: Expression }>
  | Kind<"statement", { value: Expression }>
  /** Imports are left out. Of an item that the facts do not list, it has the code, or else the words. */
  | Kind<"item", { inner?: Code; words: ReadonlySet<string> }>;

export type Pattern =
  | Kind<"wildcard" | "rest">
  /** `inner` follows an `@`. */
  | Kind<"binding", { local: Local; isRef: boolean; isMutable: boolean; inner?: Pattern }>
  /** A literal, a constant, a unit variant or a range of them. */
  | Kind<"value-pattern", { value: Expression }>
  | Kind<"ref-pattern", { inner: Pattern }>
  | Kind<"tuple-pattern" | "slice-pattern" | "or-pattern", { elements: Pattern[] }>
  | Kind<"tuple-struct-pattern", { path: Path; elements: Pattern[] }>
  | Kind<"struct-pattern", { path: Path; fields: NodeOf<"field-pattern">[]; hasRest: boolean }>
  /** A macro. Each name in it may be bound. */
  | Kind<"opaque-pattern", { source: Opaque; elements: Pattern[] }>;

export type Parameter = Kind<"parameter", { pattern: Pattern; type?: TypeRef }>;

export type Node =
  | Expression
  | Statement
  | Pattern
  | Parameter
  | Kind<"arm", { pattern: Pattern; guard?: Expression; value: Expression }>
  | Kind<"field-value", Named & { value: Expression }>
  | Kind<"field-pattern", Named & { pattern: Pattern }>
  | Kind<"argument", { role: ArgumentRole; name?: string; value: Expression }>;

export type NodeOf<Name extends Node["kind"]> = Node & { kind: Name };
