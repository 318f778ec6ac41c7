// Which lints fail the build at a place. A fix must not cause one of those.
// Levels apply as in rustc: the manifest first, then each attribute from the crate's root inwards.

import { memoize } from "../../memo.js";
import { type Attribute, itemsAt, metaOf, type Module } from "../../rust/index.js";
import type { Site } from "../rule.js";
import { groupsOf, isAllowedByDefault } from "./lint-groups.js";

const LEVELS = ["allow", "warn", "deny", "forbid"] as const;
type LintLevel = (typeof LEVELS)[number];

export interface LintSetting {
  /** A lint or a group. */
  name: string;
  level: LintLevel;
  /** It stands in a `cfg_attr`, so some builds lack it. */
  isConditional: boolean;
}

/** Whether one of these lints fails some build of the module's own items. */
export function deniesLint(module: Module, ...lints: string[]): boolean {
  return lints.some((lint) => isDenied(lint, settingsOfModule(module)));
}

/** The same at one place, where the attributes of the impl, trait, type and function around it count too. */
export function deniesLintAt({ module, span }: Site, ...lints: string[]): boolean {
  const settings = settingsAt({ module: module.scopeAt(span.start), span });
  return lints.some((lint) => isDenied(lint, settings));
}

/** What `#[allow(..)]`, `#[deny(..)]` and the like say. `expect` counts as `allow`. */
export function lintSettings(
  attributes: readonly Pick<Attribute, "name" | "input" | "cfg">[],
): LintSetting[] {
  return attributes.flatMap(({ name, input, cfg }) => {
    const level = asLevel(name === "expect" ? "allow" : name);
    if (!level) {
      return [];
    }
    const lints = metaOf({ input }).filter(({ value }) => !value);
    return lints.map((lint) => ({ name: lint.name, level, isConditional: cfg.length > 0 }));
  });
}

function asLevel(name: string): LintLevel | undefined {
  return LEVELS.find((level) => level === name);
}

function isDenied(lint: string, settings: readonly LintSetting[]): boolean {
  const level = levelOf(lint, settings);
  const effective = level === "warn" ? levelOf("warnings", settings) : level;
  return effective === "deny" || effective === "forbid";
}

/** The highest level that the lint has in any build. */
function levelOf(lint: string, settings: readonly LintSetting[]): LintLevel {
  const names = [lint, ...groupsOf(lint)];
  let current: LintLevel = isAllowedByDefault(lint) ? "allow" : "warn";
  for (const { level, isConditional } of settings.filter(({ name }) => names.includes(name))) {
    const isHigher = LEVELS.indexOf(level) > LEVELS.indexOf(current);
    if (isHigher || (!isConditional && current !== "forbid")) {
      current = level;
    }
  }
  return current;
}

function settingsAt(site: Site): LintSetting[] {
  const around = itemsAt(site).flatMap(({ attributes }) => attributes);
  return [...settingsOfModule(site.module), ...lintSettings(around)];
}

const settingsOfModule = memoize((module: Module): LintSetting[] => {
  const { parent, placement, items } = module;
  const { block, declaration } = placement;
  const outer = parent && (block ? settingsAt({ module: parent, span: block }) : settingsOfModule(parent));
  const own = [...(declaration?.attributes ?? []), ...items.inner.attributes];
  return [...(outer ?? settingsOfManifest(module)), ...lintSettings(own)];
});

function settingsOfManifest({ crate }: Module): LintSetting[] {
  return (crate.pkg.manifest?.lints ?? []).flatMap((lint) => {
    const level = asLevel(lint.level);
    return level ? [{ name: lint.name, level, isConditional: false }] : [];
  });
}
