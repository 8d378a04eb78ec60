name: CI

on:
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian 12 has the versions of LLVM and QEMU that the checks expect.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The check of installation from git clones this checkout.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
