- id: impl-review-light
  name: impl-review
  description: Reviews the impl blocks that a commit changes. Needs Node and npm on the PATH.
  language: script
  entry: tools/light-hook.js check --pre-commit
  args: [--fail-on, warning]
  files: (\.rs|(^|/)Cargo\.toml)$
  pass_filenames: false

- id: impl-review
  name: impl-review
  description: The same where there is no Node. Its installation is larger, and less reliable.
  language: node
  entry: impl-review check --pre-commit
  args: [--fail-on, warning]
  files: (\.rs|(^|/)Cargo\.toml)$
  pass_filenames: false
