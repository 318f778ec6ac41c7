import { defaultRetryPolicy } from "../github/api/github-api.js";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const MIB = 1024 * 1024;

/** The App's sizes and waits. docs/operations.md explains each. */
export const appLimits = {
  /** GitHub sends no larger payload. */
  webhookBytes: 25 * MIB,
  /** Bodies are held before their signature can be checked, so all of them together have a cap too. */
  bufferedWebhookBytes: 100 * MIB,
  webhookReadMs: 30 * SECOND,
  waitingJobs: 10_000,
  runningJobs: 16,
  runningJobsPerInstallation: 8,
  /** From this attempt on, the head that GitHub gives is reviewed, even if it may be from before a push. */
  attemptsToSeePush: 3,
  /**
   * From this attempt on, a review that GitHub keeps from finishing is reported as not done. The attempts that waited
   * for a push count too, and must leave five for faults.
   */
  attemptsToReview: 7,
  /** The attempts between the two only serve to get that report through. */
  attemptsToReport: 25,
  firstRetryMs: SECOND,
  longestRetryMs: 15 * MINUTE,
  /** GitHub's rate limits reset within the hour, whatever a header says. */
  longestPauseMs: HOUR,
  requestMs: 20 * SECOND,
  /** The waits before a failed request is sent again, within one attempt. */
  readBackoffMs: defaultRetryPolicy.readBackoffMs,
  writeBackoffMs: defaultRetryPolicy.writeBackoffMs,
  postSpacingMs: SECOND,
  /** Below the 30 s after which Kubernetes and the compose file kill the process. */
  drainMs: 20 * SECOND,
  recoveryIntervalMs: 5 * MINUTE,
  /** As far as the delivery log of github.com goes. */
  recoveryReachMs: 72 * HOUR,
  mergeGroupReachMs: 6 * HOUR,
  deliveriesRead: 10_000,
  redeliveries: 3,
  /** How long a process that has gone silent keeps its claim on a pull request. */
  leaseMs: 10 * SECOND,
};

export type AppLimits = Readonly<typeof appLimits>;
