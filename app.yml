# The GitHub App's manifest. It is read once, by the registration page: to change an App that exists, edit
# its settings on GitHub. docs/hosting.md has the steps.

# Unique on GitHub; the registration page lets you change it.
name: impl-review
description: Reviews the impl blocks of Rust pull requests without building them.
url: https://github.com/OWNER/impl-review
# Only the account that registers the App can install it.
public: false

default_permissions:
  # Create and complete the check run, and hear its Re-run buttons.
  checks: write
  # Read the Rust sources and the configuration.
  contents: read
  # Hear of merge groups, so that a merge queue gets its required check.
  merge_queues: read
  # GitHub requires it of every App.
  metadata: read
  # Post the review, and edit or delete its own comments, and answer a reply or a label.
  pull_requests: write

default_events:
  - check_run
  - check_suite
  - merge_group
  - pull_request
  # Hear of a reply that accepts a finding.
  - pull_request_review_comment
