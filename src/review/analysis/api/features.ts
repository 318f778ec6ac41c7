// What a change does to the features of a package.

import { closure } from "../../../collections.js";
import { code } from "../../../rules/wording.js";
import { isUnstableName } from "../../../rust/api/stability.js";
import { crateName } from "../../../rust/cargo/dependencies.js";
import type { Manifest } from "../../../rust/cargo/manifest.js";
import { joinPath } from "../../../rust/cargo/paths.js";
import type { BySide, Side } from "../../task.js";
import { ADDED, breaks, type Entries, type Judgement, type Shown } from "./verdict.js";

/** An optional dependency is a feature too, unless some feature names it with `dep:`. */
function hasFeature({ features, dependencies }: Manifest, wanted: string): boolean {
  const isImplicit =
    dependencies.some(({ name, packageName }) => name === crateName(wanted) || packageName === wanted) &&
    !features.some(({ enables }) => enables.includes(`dep:${wanted}`));
  return isImplicit || features.some(({ name }) => name === wanted);
}

function stableFeatures({ features }: Manifest): string[] {
  return features.map(({ name }) => name).filter((name) => name !== "default" && !isUnstableName(name));
}

export function removedFeatures(before: Manifest, after: Manifest): string[] {
  return stableFeatures(before).filter((name) => !hasFeature(after, name));
}

/** The new ones that no old one switches on. */
export function optInFeatures(before: Manifest, after: Manifest): string[] {
  const enabled = ["default", ...stableFeatures(before)].flatMap((name) => enabledBy(after, name));
  return removedFeatures(after, before).filter((name) => !enabled.includes(name));
}

function enabledBy({ features }: Manifest, feature: string): string[] {
  const direct = (wanted: string): string[] =>
    (features.find(({ name }) => name === wanted)?.enables ?? []).map((other) => other.replace(/\/.*/, ""));
  return closure([feature], direct);
}

/** `textAt` gives a manifest's text, for the line of an entry. */
export function compareFeatures(
  manifests: BySide<Manifest>,
  textAt: (side: Side, path: string) => string,
  entries: Entries,
): void {
  const { base, head } = manifests;
  const show = (side: Side, name: string): Shown => {
    const path = joinPath(manifests[side].dir, "Cargo.toml");
    const lines = textAt(side, path).split("\n");
    const table = lines.findIndex((line) => line.trim().startsWith("[features]"));
    const index = lines.findIndex(
      (line, at) => at > table && line.split("=")[0]?.trim().replaceAll('"', "") === name,
    );
    const enables = manifests[side].features.find((feature) => feature.name === name)?.enables ?? [];
    return {
      path,
      line: Math.max(index, 0) + 1,
      signature: `${name} = [${enables.map((other) => `"${other}"`).join(", ")}]`,
    };
  };
  const add = (name: string, sides: { before?: Shown; after?: Shown }, judgement: Judgement): void =>
    entries.add(name, sides, judgement, `Feature ${code(name)}`);

  for (const name of removedFeatures(base, head)) {
    add(
      name,
      { before: show("base", name) },
      { kind: "feature-removed", ...breaks("is removed, so manifests that ask for it stop resolving") },
    );
  }
  for (const name of removedFeatures(head, base)) {
    add(name, { after: show("head", name) }, ADDED);
  }
  const atHead = new Set(stableFeatures(head));
  const kept = stableFeatures(base).filter((name) => atHead.has(name));
  for (const name of ["default", ...kept]) {
    const still = enabledBy(head, name);
    const lost = enabledBy(base, name).filter((other) => kept.includes(other) && !still.includes(other));
    if (name === "default") {
      const text = "is no longer on by default, so users who relied on that must ask for it";
      lost.forEach((other) =>
        add(
          other,
          { before: show("base", name), after: show("head", name) },
          { kind: "feature-not-default", ...breaks(text) },
        ),
      );
    } else if (lost.length) {
      const text = `no longer enables ${lost.map((other) => code(other)).join(", ")}, so users who relied on that must ask for it`;
      add(
        name,
        { before: show("base", name), after: show("head", name) },
        { kind: "feature-enables-less", ...breaks(text) },
      );
    }
  }
}
