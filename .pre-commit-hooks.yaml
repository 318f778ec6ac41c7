- id: impl-review
  name: impl-review
  description: Reviews the impl blocks that a commit changes.
  language: node
  entry: impl-review check --pre-commit
  args: [--fail-on, warning]
  files: (\.rs|(^|/)Cargo\.toml)$
  pass_filenames: false

- id: impl-review-light
  name: impl-review
  description: The same, with a much smaller installation. Needs Node and npm on the PATH.
  language: script
  entry: tools/light-hook.js check --pre-commit
  args: [--fail-on, warning]
  files: (\.rs|(^|/)Cargo\.toml)$
  pass_filenames: false
