name: impl-review
description: Reviews the impl blocks of a Rust pull request without building it
branding:
  icon: check-circle
  color: orange

inputs:
  token:
    description: Reads the pull request, and posts the review and the check run where it may.
    default: ${{ github.token }}

# The parser is a native module, so the Action is built from its lockfile and not shipped as one script.
runs:
  using: composite
  steps:
    - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
      with:
        node-version: 24
        package-manager-cache: false
    - name: Install impl-review
      id: install
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && node tools/install-light.js && node --import tsx tools/bundle.ts
    - name: Review
      id: review
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
      run: exec node "$GITHUB_ACTION_PATH/dist/action/main.js"
