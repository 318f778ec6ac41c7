name: Missed finding
description: A rule should have commented and did not, or valid Rust was read only in part.
title: "Missed finding: "
body:
  - type: markdown
    attributes:
      value: >-
        `impl-review explain RULE` says which cases a rule passes over on purpose, and which are only notes.
  - type: input
    id: rule
    attributes:
      label: Rule
      description: Leave it empty if no rule fits.
      placeholder: consuming-receiver
  - type: textarea
    id: code
    attributes:
      label: The code
      description: Link to a public pull request or commit, or paste the type, its impl blocks and a caller.
    validations:
      required: true
  - type: textarea
    id: expected
    attributes:
      label: What should have been said, and what would you have changed?
    validations:
      required: true
  - type: textarea
    id: output
    attributes:
      label: Output of `impl-review check --all`
      description: Include the notes and the skipped files. A skipped file can hold back findings in other files.
      render: text
  - type: input
    id: version
    attributes:
      label: Version
      description: The output of `impl-review --version`, or the ref of the Action.
    validations:
      required: true
