import { rules } from "../../src/rules/index.js";
import { inherentFunctions, placeOf } from "./inventory.js";
import { findingsIn } from "./receivers.js";
import type { ScratchCrate } from "./scratch-crate.js";

/** Inherent functions, by who reports them. */
export interface Agreement {
  rule: string;
  both: string[];
  onlyOurs: string[];
  onlyClippy: string[];
}

const TWINS: Record<string, string[]> = {
  "shadowed-trait-method": ["same_name_method", "inherent_to_string_shadow_display"],
  "constructor-shape": ["new_ret_no_self"],
  "needless-mut-receiver": ["needless_pass_by_ref_mut"],
  "unused-receiver": ["unused_self"],
  "receiver-name-mismatch": ["wrong_self_convention"],
  "std-trait-lookalike": ["should_implement_trait", "inherent_to_string"],
  "prefer-self-type": ["use_self"],
};

export async function compareWithClippy(crate: ScratchCrate): Promise<Agreement[]> {
  const functions = inherentFunctions(crate.sources);
  const functionsAt = (places: readonly { path: string; line: number }[]): Set<string> =>
    new Set(
      places.flatMap(({ path, line }) =>
        functions
          .filter(
            ({ fact, module: { file } }) =>
              file.path === path &&
              file.position(fact.start).line <= line &&
              line <= file.position(fact.end).line,
          )
          .map(placeOf),
      ),
    );
  const messages = crate.clippy(Object.values(TWINS).flat());
  const findings = await findingsIn(crate.sources);
  return rules.flatMap(({ id: rule }) => {
    const lints = TWINS[rule]?.map((lint) => `clippy::${lint}`);
    if (!lints) {
      return [];
    }
    const theirs = functionsAt(messages.filter(({ code }) => lints.includes(code)));
    const ours = functionsAt(findings.filter((finding) => finding.rule === rule));
    return {
      rule,
      both: [...ours].filter((place) => theirs.has(place)),
      onlyOurs: [...ours].filter((place) => !theirs.has(place)),
      onlyClippy: [...theirs].filter((place) => !ours.has(place)),
    };
  });
}
