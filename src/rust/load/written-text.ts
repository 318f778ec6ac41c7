// Traces a stretch of an expansion back to the text that somebody wrote: the input of a call, or a macro's definition.

import type { Span } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsOffset } from "../syntax/spans.js";
import { definitionBehind } from "./expand-call.js";
import { ExpansionFile } from "./item-calls.js";
import type { DefinitionText } from "./macro-definitions.js";
import type { Module } from "./module.js";

/** A stretch of a file of the repository. */
export interface WrittenText {
  module: Module;
  span: Span;
  /** The definition that it is in, if a macro wrote the code. */
  definition?: DefinitionText;
}

/** By where the span starts. A span that goes on in other text is cut where that begins. */
export function writtenText(module: Module, span: Span): WrittenText {
  const { file } = module;
  if (!(file instanceof ExpansionFile)) {
    return { module, span };
  }
  const copy = file.expanded.copyAt(span.start);
  const definition = copy && definitionBehind(copy.source);
  if (!copy || !containsOffset(copy, span.start) || (copy.source.role === "definition" && !definition)) {
    return outermostCall(module);
  }
  const shift = copy.origin - copy.start;
  const origin = { start: span.start + shift, end: Math.min(span.end, copy.end) + shift };
  if (!definition) {
    return writtenText(file.call.module, origin);
  }
  const home = moduleAt(module, definition.file, origin.start);
  return home ? { definition, ...writtenText(home, origin) } : outermostCall(module);
}

/** The name of the macro in the call that the module comes from. */
export function outermostCall(module: Module): WrittenText {
  const { expansion } = module;
  if (!expansion) {
    return { module, span: { start: 0, end: 0 } };
  }
  const { start, input } = expansion.fact;
  const isWritten = !expansion.module.expansion;
  return isWritten
    ? { module: expansion.module, span: { start, end: input.start - 1 } }
    : outermostCall(expansion.module);
}

function moduleAt({ crate }: Module, file: SourceFile, offset: number): Module | undefined {
  if (file instanceof ExpansionFile) {
    return file.call.expansions?.find((expansion) => expansion.file === file);
  }
  const modules = crate.tree.modulesIn(file);
  const inline = modules.findLast(
    ({ placement }) =>
      placement.items && placement.declaration && containsOffset(placement.declaration, offset),
  );
  return inline ?? modules[0];
}

/**
 * Where an item is in the repository, if the macros took it as one `$item:item` and used it once. Only then can it be
 * edited freely: a macro that takes it apart may no longer match.
 */
export function soleCopyOf(module: Module, span: Span): WrittenText | undefined {
  const { file } = module;
  if (!(file instanceof ExpansionFile)) {
    return { module, span };
  }
  const { expanded, call } = file;
  const holdsIt = (item: Span): boolean => item.start <= span.start && span.end <= item.end;
  const start = expanded.inputOffsetOf(span.start);
  if (start === undefined || call.expansions?.length !== 1 || !expanded.wholeItems.some(holdsIt)) {
    return undefined;
  }
  const origin = { start, end: start + span.end - span.start };
  const isSoleCopy =
    !isRepeatedInput(module, span.start) && call.module.file.slice(origin) === file.slice(span);
  return isSoleCopy && !call.module.expansion ? { module: call.module, span: origin } : undefined;
}

/** Whether the text at the offset is input that the expansion has more than once, as for each of several types. */
export function isRepeatedInput({ file }: Module, offset: number): boolean {
  const start = file instanceof ExpansionFile ? file.expanded.inputOffsetOf(offset) : undefined;
  if (!(file instanceof ExpansionFile) || start === undefined) {
    return false;
  }
  const copies = file.expanded.copies.filter(
    (copy) =>
      copy.source.role === "input" && copy.origin <= start && start < copy.origin + copy.end - copy.start,
  );
  return copies.length > 1;
}
