name: Wrong finding
description: A comment is untrue or unwelcome, or its fix breaks the code.
title: "Wrong finding: "
body:
  - type: textarea
    id: finding
    attributes:
      label: The finding
      description: Paste the comment or the output, with its rule id.
      render: text
    validations:
      required: true
  - type: dropdown
    id: fault
    attributes:
      label: What is wrong with it?
      options:
        - It is untrue
        - It is true, but the code is meant that way
        - Its fix does not compile, or changes behaviour
        - The change did not introduce it
        - It was posted more than once
    validations:
      required: true
  - type: textarea
    id: code
    attributes:
      label: The code
      description: >-
        Link to a public pull request or commit, or paste the type, its impl blocks and a caller. Check that
        `impl-review check --all` gives the finding on what you paste.
    validations:
      required: true
  - type: textarea
    id: reason
    attributes:
      label: Why the code is right
      description: For a fix that does not compile, paste what rustc says.
  - type: input
    id: version
    attributes:
      label: Version
      description: The output of `impl-review --version`, or the ref of the Action.
    validations:
      required: true
  - type: textarea
    id: config
    attributes:
      label: Configuration
      description: Your `.github/impl-review.yml`, if you have one.
      render: yaml
