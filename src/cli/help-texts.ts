// What --help prints after each command's options.

const EXIT_CODES = `
Exit codes:
  0  the gate passed
  1  the gate failed: a finding reached the fail-on level, or fail-on-skipped applies
  2  the review could not be done; the cause is on standard error`;

export const OVERVIEW = `
Examples:
  impl-review replay                      what it would have said on the last 100 commits
  impl-review check                       what this branch and its edits introduce
  impl-review check --all                 everything, with or without git
  impl-review api                         the version that each library needs for its next release
  impl-review explain consuming-receiver  what a rule finds, and why
  impl-review pr https://github.com/OWNER/REPO/pull/7
${EXIT_CODES}`;

export const CHECK_EXAMPLES = `
Examples:
  impl-review check --base HEAD            only what is not yet committed
  impl-review check --base HEAD --staged   only what the next commit would introduce
  impl-review check --base v1.2 --head v2  what a release introduced
  impl-review check crates/core src/a.rs   only what lies in these paths
  impl-review check -p jobs                only what lies in this package
  impl-review check --fix                  apply the fixes, then show what remains
  impl-review check --diff | git apply     the same, through a patch
  impl-review check --format sarif --output impl-review.sarif
${EXIT_CODES}`;

export const API_EXAMPLES = `
Examples:
  impl-review api                              before a release: is each version high enough?
  impl-review api -p jobs --format markdown    release notes for one library
  impl-review api --base v1.2.0 --head v2.0.0  what changed between two releases

Exit codes:
  0  each version is high enough for the changes
  1  a library's version is too low
  2  the comparison could not be done, as with no tag; the cause is on standard error`;

export const REPLAY_EXAMPLES = `
Examples:
  impl-review replay --last 500
  impl-review replay crates/core --strict
  impl-review replay --config trial.yml --format json

Exit codes:
  0  each commit was reviewed, whatever its gate said
  2  the history or a commit could not be reviewed`;

export const PR_EXAMPLES = `
Environment:
  GITHUB_TOKEN    needed for --post and for a private repository
  GH_TOKEN        used if GITHUB_TOKEN is not set
  GITHUB_API_URL  the API to use, and the only one that gets the token
                  (default: https://api.github.com)
  https_proxy     a proxy to go through; http_proxy and no_proxy are read too

Examples:
  impl-review pr https://github.com/OWNER/REPO/pull/7
  GH_TOKEN=$(gh auth token) impl-review pr --post github.com/OWNER/REPO/pull/7
${EXIT_CODES}`;
