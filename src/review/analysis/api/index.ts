// What a change does to the public API of the workspace's libraries. touched.ts says where to look, library.ts drives
// the comparisons, and the files named `*-table.ts` hold them.

import { compareTexts } from "../../../collections.js";
import { code } from "../../../rules/wording.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import { isHidden, isOutsideApi } from "../../../rust/api/stability.js";
import { isTestOnly } from "../../../rust/cargo/builds.js";
import type { Manifest } from "../../../rust/cargo/manifest.js";
import { cfgOf } from "../../../rust/load/declared.js";
import type { Package } from "../../../rust/load/package.js";
import type { FunctionFact } from "../../../rust/syntax/facts.js";
import { type Impl, subjectOf } from "../../../rust/types/impls.js";
import { isInTestFolder } from "../../libraries.js";
import type { ApiPlace, ImplChange } from "../../report.js";
import type { PartialReport } from "../../task.js";
import type { Change } from "../change.js";
import type { PartChange } from "../difference.js";
import type { Pacer } from "../pacer.js";
import { Crossing, isInApi } from "./crossing.js";
import { compareFeatures } from "./features.js";
import { compareLibrary, selectAll } from "./library.js";
import { declaredChanges, Touched } from "./touched.js";
import { isApiImpl } from "./trait-impls.js";
import { ADDED, Entries, nowNamed, removal, type Shown } from "./verdict.js";

export type ApiReport = Required<Pick<PartialReport, "api" | "apiNotChecked">>;

/** Nothing is read for this. */
function hasApi(pkg: Package | undefined): pkg is Package & { manifest: Manifest } {
  const { manifest, libraryPath } = pkg ?? {};
  return (
    !!manifest?.isPublished &&
    manifest.isRustLibrary &&
    libraryPath !== undefined &&
    !isInTestFolder(manifest.dir)
  );
}

export async function compareApi(
  difference: readonly PartChange[],
  change: Change,
  pacer: Pacer,
): Promise<ApiReport> {
  const { head, base, task } = change;
  if (!base) {
    return { api: [], apiNotChecked: [] };
  }
  const crossing = new Crossing(
    { workspace: base, changed: task.changed.base },
    { workspace: head, changed: task.changed.head },
  );
  const parts = declaredChanges(difference);
  const isWhole = task.exhaustive || !!task.apiOf;
  const lists = new Map<string, Entries>();
  const entriesOf = ({ name }: Manifest): Entries => {
    const entries = new Entries(name);
    lists.set(name, entries);
    return entries;
  };

  for (const pkg of [...change.reviewed].filter(hasApi)) {
    const old = crossing.back.packageFor(pkg);
    const entries = entriesOf(pkg.manifest);
    if (!hasApi(old)) {
      entries.add(
        pkg.manifest.name,
        { after: showLibrary(pkg) },
        ADDED,
        `The library ${code(pkg.manifest.name)}`,
      );
      continue;
    }
    const { name, libName } = old.manifest;
    if (name === pkg.manifest.name && libName !== pkg.manifest.libName) {
      const sides = { before: showLibrary(old), after: showLibrary(pkg) };
      entries.add(
        name,
        sides,
        { kind: "renamed", ...nowNamed(pkg.manifest.libName) },
        `The library ${code(libName)}`,
      );
    }
    if (old.manifest !== pkg.manifest) {
      compareFeatures(
        { base: old.manifest, head: pkg.manifest },
        (side, path) => change.textAt(side, path),
        entries,
      );
    }
    const isTouched =
      isWhole || parts.some(({ module }) => module.crate.pkg === pkg || module.crate.pkg === old);
    const [before, after] = isTouched ? [old.library, pkg.library] : [];
    if (before && after) {
      const context = { crates: { base: before, head: after }, crossing, entries };
      const selection = isWhole
        ? await selectAll(context.crates, pacer)
        : new Touched(context, difference).select(parts);
      await compareLibrary(selection, context, !!task.apiOf, pacer);
    }
  }
  for (const old of [...new Set(change.paths.base.map((path) => base.packageOf(path)))].filter(hasApi)) {
    const { name } = old.manifest;
    if (crossing.packageFor(old)?.libraryPath === undefined && (task.apiOf?.includes(name) ?? true)) {
      entriesOf(old.manifest).add(name, { before: showLibrary(old) }, removal(), `The library ${code(name)}`);
    }
  }

  const isListed = ({ path }: ApiPlace): boolean =>
    !!task.apiOf || (change.isAskedFor(path) && !task.exclusions.has(path));
  const inOrder = [...lists].sort(([a], [b]) => compareTexts(a, b)).map(([, entries]) => entries);
  return {
    api: inOrder.flatMap(({ api }) => api).filter(isListed),
    apiNotChecked: inOrder.flatMap(({ notChecked }) => notChecked).filter(isListed),
  };
}

function showLibrary({ libraryPath = "" }: Package): Shown {
  return { path: libraryPath, line: 1, signature: "" };
}

/** How an entry of the report's `changes` stands to the API. `fn` is a function of an inherent impl. */
export function standingOf(impl: Impl, fn?: FunctionFact): Pick<ImplChange, "isApi" | "isTest"> {
  const { crate } = impl.module;
  const cfg = [...cfgOf(impl), ...(fn?.cfg ?? [])];
  if (isTestOnly(cfg)) {
    return { isTest: true };
  }
  const isApiMethod = (): boolean => {
    const owner = fn && isPublic(fn) && !isHidden(impl.fact) ? subjectOf(impl) : undefined;
    return !!owner && isInApi(owner);
  };
  const isApi =
    crate.kind === "lib" && hasApi(crate.pkg) && !isOutsideApi(cfg) && (fn ? isApiMethod() : isApiImpl(impl));
  return isApi ? { isApi } : {};
}
