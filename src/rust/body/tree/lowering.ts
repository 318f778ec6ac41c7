// What is known while one body is lowered: the names in scope, and where the text being read comes from.

import { NONE } from "../../../collections.js";
import { definitionBehind } from "../../load/expand-call.js";
import type { ExpandedText } from "../../macros/render.js";
import { readAttributes } from "../../syntax/attributes.js";
import type { Cfg } from "../../syntax/cfg.js";
import type { Span, TypeRef } from "../../syntax/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { withoutRawPrefix } from "../../syntax/tokens.js";
import { pathsIn } from "../../syntax/type-refs.js";
import { readType } from "../../syntax/types.js";
import type { Code } from "./code.js";
import type { Body, Local, Named, Node, NodeBase, NodeOf, Region } from "./nodes.js";

/** The text of one expansion. Its offsets are not those of the file. */
export interface Expanding {
  text: ExpandedText;
  /** Where the call's input starts, in the text that the call is in. */
  inputStart: number;
  /** The outermost call, in the file. */
  call: Span;
  outer?: Expanding;
  /** How many more calls may be expanded inside the outermost. */
  allowance: { calls: number };
}

/** Put before the name of an item that the facts do not list, so that it is not taken for one further out. */
export const UNLISTED = "{block}";

type Parts<Name extends Node["kind"]> =
  NodeOf<Name> extends infer Each
    ? Each extends unknown
      ? Omit<Each, keyof NodeBase | "kind">
      : never
    : never;

/** `writer` is the expansion whose definition spells the name. By hygiene, only that one can see it. */
interface Declaration {
  local: Local;
  writer?: Expanding;
}

export class Lowering {
  region: Region;
  expanding?: Expanding;
  /** How many macro calls the text being read is inside. */
  macroDepth = 0;
  /** The full paths of the names that are declared or imported by blocks which the facts do not list. */
  unlisted: ReadonlyMap<string, string[]>;
  readonly spellings = new Map<SyntaxNode, Body["spellings"][number]>();
  declaresItems = false;
  private readonly visible = new Map<string, Declaration[]>();
  private readonly declared: string[] = [];

  constructor(readonly code: Code) {
    this.region = { code, module: code.module, cfg: code.cfg };
    this.unlisted = code.unlisted ?? new Map();
  }

  /** The nodes among the parts become its children. */
  make<Name extends Node["kind"]>(kind: Name, at: Span, parts: Parts<Name>): NodeOf<Name> {
    const { start, end } = this.spanOf(at);
    const children: Node[] = [];
    const node = { kind, start, end, region: this.region, parent: undefined, children, ...parts };
    const adopt = (part: unknown): void => {
      if (Array.isArray(part)) {
        part.forEach(adopt);
      } else if (isNode(part)) {
        part.parent = node as Node;
        children.push(part);
      }
    };
    adopt(Object.values(parts));
    return node as unknown as NodeOf<Name>;
  }

  named(name: SyntaxNode): Named {
    return { name: withoutRawPrefix(name.text), nameSpan: this.spanOf(name) };
  }

  spanOf({ start, end }: Span): Span {
    if (!this.expanding) {
      return { start, end };
    }
    const [first, last] = [this.trace(start), this.trace(end - 1)];
    return first.writer || last.writer || first.offset > last.offset
      ? this.expanding.call
      : { start: first.offset, end: last.offset + 1 };
  }

  /** Lowers something whose names end with it. */
  scoped<Result>(lower: () => Result): Result {
    const { region, unlisted } = this;
    const { length } = this.declared;
    const result = lower();
    this.declared.splice(length).forEach((name) => this.visible.get(name)?.pop());
    Object.assign(this, { region, unlisted });
    return result;
  }

  /** Lowers a list in which attributes stand before the entries, each under its `cfg`. */
  each<Result extends Node>(list: readonly SyntaxNode[], lower: (entry: SyntaxNode) => Result): Result[] {
    const nodes: Result[] = [];
    let attributes: SyntaxNode[] = [];
    for (const entry of list) {
      if (isAttribute(entry)) {
        attributes.push(entry);
        continue;
      }
      const own = MARKED_INSIDE.test(entry.type)
        ? attributes.concat(entry.children.filter(isAttribute))
        : attributes;
      const cfg = own.length ? readAttributes(own).cfg : NONE;
      nodes.push(cfg.length ? this.under(cfg, () => lower(entry)) : lower(entry));
      attributes = [];
    }
    return nodes;
  }

  private under<Result extends Node>(cfg: readonly Cfg[], lower: () => Result): Result {
    const { region } = this;
    this.region = { ...region, cfg: [...region.cfg, ...cfg] };
    const node = Object.assign(lower(), { cfg });
    this.region = region;
    return node;
  }

  declare(local: Local, at: number): void {
    const declarations = this.visible.get(local.name) ?? [];
    declarations.push({ local, writer: this.trace(at).writer });
    this.visible.set(local.name, declarations);
    this.declared.push(local.name);
  }

  localNamed(name: string, at: number): Local | undefined {
    const declarations = this.visible.get(name);
    if (!declarations) {
      return undefined;
    }
    const { writer, offset } = this.trace(at);
    const own = declarations.findLast((declaration) => declaration.writer === writer);
    // A macro that the body defines sees the locals before its definition.
    const source = writer?.text.copyAt(offset)?.source;
    const definition = source && definitionBehind(source);
    const seesUpTo = definition?.file === this.code.module.file ? definition.start : -1;
    const isSeen = (declaration: Declaration): boolean =>
      !declaration.writer && declaration.local.binding.start < seesUpTo && seesUpTo < this.code.span.end;
    return (own ?? declarations.findLast(isSeen))?.local;
  }

  /** Notes where a path or a type is written, and those inside it. */
  spell(node: SyntaxNode | undefined, isValue = false): void {
    if (!node || this.macroDepth) {
      return;
    }
    if (/identifier$|^generic_type/.test(node.type)) {
      this.spellings.set(node, { start: node.start, end: node.end, isValue });
    }
    // Only the whole of `a::Name` or `Name<T>` is a type.
    const head = node.child(node.type.startsWith("generic") ? "type" : "name");
    const parts = node.type === "macro_invocation" ? [] : node.children;
    parts.forEach((child) => child !== head && this.spell(child));
  }

  type(node: SyntaxNode | undefined): TypeRef {
    this.spell(node);
    const type = readType(node);
    for (const path of this.unlisted.size ? pathsIn(type) : []) {
      path.segments = this.fullPath(path.segments);
    }
    return type;
  }

  fullPath(segments: string[]): string[] {
    const known = this.unlisted.get(segments[0] ?? "");
    return known ? [...known, ...segments.slice(1)] : segments;
  }

  /** Where a character comes from: an offset in the file, or one in the expansion whose definition wrote it. */
  private trace(at: number): { offset: number; writer?: Expanding } {
    let offset = at;
    for (let writer = this.expanding; writer; writer = writer.outer) {
      const inInput = writer.text.inputOffsetOf(offset);
      if (inInput === undefined) {
        return { offset, writer };
      }
      offset = writer.inputStart + inInput;
    }
    return { offset };
  }
}

function isNode(part: unknown): part is Node {
  return typeof part === "object" && part !== null && "region" in part;
}

const MARKED_INSIDE = /^(match_arm|(shorthand_)?field_initializer)$/;

function isAttribute({ type }: SyntaxNode): boolean {
  return type === "attribute_item";
}
