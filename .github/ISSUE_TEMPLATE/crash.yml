name: Crash
description: impl-review stopped with an internal error, or did not finish.
title: "Crash: "
body:
  - type: markdown
    attributes:
      value: >-
        Remove tokens, keys and private code from what you paste. If the crash could be used against a hosted App,
        follow SECURITY.md instead.
  - type: dropdown
    id: entry
    attributes:
      label: How did you run it?
      options:
        - Command line
        - pre-commit hook
        - GitHub Action
        - GitHub App
        - As a library
    validations:
      required: true
  - type: textarea
    id: output
    attributes:
      label: The command and all of its output
      description: For the App, paste the log lines of that delivery.
      render: text
    validations:
      required: true
  - type: textarea
    id: input
    attributes:
      label: The input
      description: Link to a public pull request or commit, or paste the smallest file that still causes it.
  - type: input
    id: version
    attributes:
      label: Version
      description: The output of `impl-review --version`, or the ref of the Action.
    validations:
      required: true
  - type: input
    id: platform
    attributes:
      label: Node version and operating system
      placeholder: Node 22, Debian 12, x86-64
