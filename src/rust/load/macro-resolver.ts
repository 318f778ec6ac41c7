// What loading needs to know of names: which definition a macro call means. Macros decide what a module holds, and
// modules decide what a name means, so a workspace is handed this when it is opened.

import type { Cfg } from "../syntax/cfg.js";
import type { DefinitionText } from "./macro-definitions.js";
import type { Module } from "./module.js";
import { mentions } from "./word-search.js";

/** One meaning of a macro's name, and the conditions under which the call has it. */
export interface MacroDefinition {
  text: DefinitionText;
  cfg: readonly Cfg[];
}

/** Where a call stands: its offset in the module's file, and the conditions on it beside those of the module. */
export interface CallPlace {
  start: number;
  cfg: readonly Cfg[];
}

/** Gives nothing for a macro of another crate, and where we cannot tell. */
export type MacroResolver = (module: Module, path: readonly string[], place: CallPlace) => MacroDefinition[];

export function isMacroUse({ name }: { name: string }): boolean {
  return name === "macro_use";
}

/** Whether its macros stay in scope after it. */
export function hasMacroUse(module: Module): boolean {
  const { declaration, items } = module.placement;
  const mayBeMarkedInside = items !== undefined || mentions(module.file, "macro_use");
  return (
    !!declaration?.attributes.some(isMacroUse) ||
    (mayBeMarkedInside && module.written.inner.attributes.some(isMacroUse))
  );
}
