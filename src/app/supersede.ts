import type { RepositoryApi } from "../github/api/repository-api.js";
import { changeBetween, type Proposal, readPull } from "../github/read/proposal.js";
import type { JobControl } from "./queue/queue.js";

/**
 * Aborts a review once its pull request has changed or closed. Events come late, twice and out of order, so a newer
 * job is only a reason to look. Returns the function that takes what is being reviewed, once that is known.
 */
export function abortWhenSuperseded(api: RepositoryApi, control: JobControl): (proposal: Proposal) => void {
  let reviewed: Proposal | undefined;
  let hasNewerJob = false;
  let isLooking = false;

  const look = async (): Promise<void> => {
    if (isLooking) {
      return;
    }
    isLooking = true;
    while (hasNewerJob && reviewed?.pull && !control.signal.aborted) {
      hasNewerJob = false;
      try {
        const how = changeBetween(reviewed, await readPull(api, reviewed.pull.number));
        if (how) {
          control.abort(how);
        }
      } catch {
        // Only time is lost: the review looks again before it posts.
      }
    }
    isLooking = false;
  };

  control.onNewerJob = () => {
    hasNewerJob = true;
    void look();
  };
  return (proposal) => {
    reviewed = proposal;
    void look();
  };
}
