// Which methods the receiver rules look at.

import { isStub } from "../../rust/body/body-tokens.js";
import type { ReceiverKind } from "../../rust/facts.js";
import type { Method } from "../../rust/model/impls.js";
import type { MethodWithReceiver } from "./methods.js";

/** It has one of these receivers, and a body that is written and can be read. */
export function takesReceiver(method: Method, ...kinds: ReceiverKind[]): method is MethodWithReceiver {
  return kinds.some((kind) => kind === method.fact.receiver?.kind) && !method.fact.damaged && !isStub(method);
}
