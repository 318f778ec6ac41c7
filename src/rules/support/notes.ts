// Notes of the further rules. The three main rules give an `excuse` instead, which `strict` overrides.

import type { Diagnosis } from "../rule.js";

/** With a reason, the finding is a note that says why. The reason completes "only a note, as ...". */
export function noteIf(reason: string | undefined, message: string): Pick<Diagnosis, "level" | "message"> {
  return reason ? { level: "note", message: `${message}; only a note, as ${reason}` } : { message };
}
