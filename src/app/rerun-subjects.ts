import type { RepositoryApi } from "../github/api/repository-api.js";
import { type Subject, subjectKey } from "../github/external-id.js";
import type { Account } from "../github/api/account.js";
import { readCheckRuns } from "../github/read/check-runs.js";
import { listOpenPulls } from "../github/read/proposal.js";

/**
 * What "Re-run all checks" on a commit means. A fork's payload names no pull request, so our earlier check runs
 * have to; where there are none, the open pull requests with this head are meant.
 */
export async function rerunSubjects(api: RepositoryApi, self: Account, headSha: string): Promise<Subject[]> {
  const subjects = (await readCheckRuns(api, self, headSha)).flatMap(({ subject }) => subject ?? []);
  if (subjects.length > 0) {
    return [...new Map(subjects.map((subject) => [subjectKey(subject), subject])).values()];
  }
  for await (const proposal of listOpenPulls(api)) {
    if (proposal.headSha === headSha) {
      subjects.push({ kind: "pull", number: proposal.pull.number });
    }
  }
  return subjects;
}
