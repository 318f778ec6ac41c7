// The registry of rules.

import { ambiguousFunction } from "./ambiguous-function.js";
import { breakingChange } from "./breaking-change.js";
import { constructorShape } from "./constructor-shape.js";
import { consumingReceiver } from "./consuming-receiver/index.js";
import { foreignInherentImpl } from "./foreign-inherent-impl.js";
import { forgottenVariant } from "./forgotten-variant/index.js";
import { missingNew } from "./missing-new/index.js";
import { needlessMutReceiver } from "./needless-mut-receiver.js";
import { preferSelfType } from "./prefer-self-type/index.js";
import { receiverNameMismatch } from "./receiver-name-mismatch.js";
import { receiverTightened } from "./receiver-tightened/index.js";
import type { Rule } from "./rule.js";
import { shadowedTraitMethod } from "./shadowed-trait-method/index.js";
import { stdTraitLookalike } from "./std-trait-lookalike/index.js";
import { unforwardedMethod } from "./unforwarded-method/index.js";
import { unusedReceiver } from "./unused-receiver.js";
import { wrongField } from "./wrong-field.js";

/** The more specific first: where two would speak about one item at one level, the earlier one does. */
export const rules: readonly Rule[] = [
  foreignInherentImpl,
  constructorShape,
  shadowedTraitMethod,
  consumingReceiver,
  receiverTightened,
  breakingChange,
  missingNew,
  receiverNameMismatch,
  unusedReceiver,
  needlessMutReceiver,
  stdTraitLookalike,
  ambiguousFunction,
  preferSelfType,
  unforwardedMethod,
  wrongField,
  forgottenVariant,
];

export const ruleIds: readonly string[] = rules.map(({ id }) => id);
