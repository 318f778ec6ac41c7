// A reply accepts the findings that its thread showed. Nothing records that, as a thread with a command takes in no
// further finding: see `identitiesOf`.
import { GitHubError } from "../api/github-error.js";
import type { Author } from "../api/account.js";
import { identitiesOf, type OwnComment } from "../read/own-comments.js";
import { showsError } from "../text/settled-body.js";
import type { Access } from "./access.js";
import { accessUnknown, type Answers } from "./answers.js";

/** A command that changes nothing, for its author to be told. */
export interface Refusal {
  threadId: string;
  login: string;
  cause: "no-access" | "no-reason";
}

export interface ReplyAnswers extends Answers {
  refusals: Refusal[];
  /** The ids of the threads with a command that holds, or may. */
  acceptedThreads: Set<string>;
}

export async function readReplyWaivers(
  threads: readonly OwnComment[],
  accessOf: (user: Author) => Promise<Access>,
): Promise<ReplyAnswers> {
  const answers: ReplyAnswers = { waivers: [], notices: [], refusals: [], acceptedThreads: new Set() };
  for (const thread of threads) {
    for (const { user, reason } of thread.commands) {
      const { login } = user;
      const access = await accessOf(user);
      if (access === "other" || !reason) {
        answers.refusals.push({
          threadId: thread.id,
          login,
          cause: access === "other" ? "no-access" : "no-reason",
        });
        continue;
      }
      answers.acceptedThreads.add(thread.id);
      if (access instanceof GitHubError) {
        answers.notices.push(accessUnknown(login, access));
        answers.isIncomplete = true;
      } else {
        const identities = identitiesOf(thread);
        const errors = showsError(thread.body) ? identities.length : 0;
        answers.waivers.push({ login, why: { reason }, identities, errors });
      }
    }
  }
  return answers;
}
