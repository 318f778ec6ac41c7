import { CONFIG, LIB, rustType } from "../support/flow.js";

export const ALLOW = "/impl-review allow the cart ends here";
export const LABEL = "impl-review: allow";
export const cart = { [LIB]: rustType("Cart") };
export const cartAndStock = { [LIB]: rustType("Cart") + rustType("Stock") };

/** A repository in which a warning fails the gate. `ana` may write to it, and `tom` may only triage. */
export function strictRepository(flow) {
  const repository = flow.repository({ [CONFIG]: "strict: true\nfail-on: warning\n" });
  repository.roles.set("ana", "write").set("tom", "triage");
  return repository;
}

export async function failingPull(flow, files = cart, options = {}) {
  const pull = strictRepository(flow).openPull(files, options);
  expect((await flow.settle(pull, "opened")).conclusion).toBe("failure");
  return pull;
}

export async function queued(flow, { repository, number }, files = cart) {
  const head = await repository.deliverMergeGroup(files, number);
  await flow.app.idle();
  return repository.checksOn(head).at(-1);
}
