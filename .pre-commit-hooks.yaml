- id: impl-review
  name: impl-review
  description: Reviews the impl blocks that a commit changes.
  language: node
  entry: impl-review check --pre-commit
  args: [--fail-on, warning]
  files: (\.rs|(^|/)Cargo\.toml)$
  pass_filenames: false
