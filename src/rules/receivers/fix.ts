// Changes a receiver to `&self`, but only when that is shown safe: every use of the method in the workspace must be of
// a form that is known to compile and to behave the same afterwards. A use of any other form withholds the fix.

import {
  blanketImplsOf,
  type Crate,
  directImplementations,
  isExportedMethod,
  isGuessed,
  isUnsummarised,
  mayIncludeDocs,
  type Method,
  type Owner,
  type TraitDef,
  traitFunctionsNamed,
  traitName,
  type Use,
  usesOf,
} from "../../rust/index.js";
import { deniesLintAt } from "../fixes/lints.js";
import type { Edit, FixProposal } from "../rule.js";
import { code } from "../wording.js";
import { type Hazard, hazardOfForm, hazardOfSharing, type MethodCall } from "./hazards.js";
import type { MethodWithReceiver } from "./methods.js";

/** Each completes "`src/lib.rs:3` ...". */
const HAZARDS: Record<Hazard | "rival-trait" | "denied-lint", string> = {
  "by-path": "names it by path",
  unreadable: "uses it in a macro, or in other code that cannot be checked",
  captured: "calls it in a closure or async block",
  "later-drop": "may rely on the drop",
  "needs-sync": "may need a `Send` future",
  "custom-deref": "calls it through a custom pointer or index",
  packed: "may call it on a packed field",
  "rival-trait": "could switch to a trait's method",
  "denied-lint": "would break a denied lint",
};

/** From `&mut self` to `&self`. */
export function shareFix(method: MethodWithReceiver, owner: Owner): FixProposal {
  const { start, end, type } = method.fact.receiver;
  const text = type.kind === "ref" && type.lifetime ? `&${type.lifetime} self` : "&self";
  return proposeReceiver(method, owner, [{ start, end, text }], {
    hazardAt: hazardOfSharing,
    lintsAt: () => ["unused_mut", "clippy::needless_pass_by_ref_mut"],
  });
}

/** What the change of the receiver may do to one call. */
interface Risks {
  hazardAt(call: MethodCall, method: Method): Hazard | undefined;
  lintsAt(call: MethodCall): string[];
}

export function proposeReceiver(method: Method, owner: Owner, edits: Edit[], risks: Risks): FixProposal {
  if (owner.def && traitFunctionsNamed(owner.def, method.fact.name).length) {
    return { obstacle: "calls could switch to a trait's method" };
  }
  const mayHaveRival = hasUnseenTraitMethods(owner);
  for (const use of usesOf(method)) {
    const maySwitch = use.kind === "call" && (mayHaveRival || hasBlanketRival(use, method));
    const hazard = maySwitch ? "rival-trait" : hazardOf(use, method, risks);
    if (hazard) {
      const { file, span } = use;
      const place = code(`${file.path}:${file.position(span.start).line}`);
      return { obstacle: `${place} ${HAZARDS[hazard]}` };
    }
  }
  if (mayBeUsedInIncludedDocs(method)) {
    return { obstacle: "a doc test in an included file may use it" };
  }
  return { fix: { description: "Take `&self`", module: method.module, edits } };
}

function hazardOf(use: Use, method: Method, risks: Risks): keyof typeof HAZARDS | undefined {
  const { node, module, span } = use;
  if (!module || node?.kind !== "method-call" || isGuessed(node)) {
    return hazardOfForm(use, method);
  }
  const breaksLint = deniesLintAt({ module, span }, ...risks.lintsAt(node));
  return risks.hazardAt(node, method) ?? (breaksLint ? "denied-lint" : undefined);
}

/** We do not read the Markdown that `#[doc = include_str!(..)]` brings in. Its examples can use only what is exported. */
function mayBeUsedInIncludedDocs(method: Method): boolean {
  const { pkg } = method.module.crate;
  return (
    method.fact.visibility === "pub" &&
    [pkg, ...pkg.dependents()].some(mayIncludeDocs) &&
    isExportedMethod(method)
  );
}

/** A dependency's trait may provide a method of any name, and one that takes `self` is tried before `&self`. */
function hasUnseenTraitMethods({ def }: Owner): boolean {
  const traits = def ? directImplementations(def).map(({ trait }) => trait) : [];
  return traits.some((trait) => isUnsummarised(trait) && !/^(Serialize|Deserialize)$/.test(traitName(trait)));
}

/** A blanket impl may cover the type under bounds that we cannot check. */
function hasBlanketRival(use: Use, method: Method): boolean {
  const { name } = method.fact;
  const traitsIn = (crate?: Crate): readonly TraitDef[] => crate?.traitsWithFunction(name) ?? [];
  return [...traitsIn(method.module.crate), ...traitsIn(use.module?.crate)].some(
    (trait) => blanketImplsOf(trait).length > 0,
  );
}
