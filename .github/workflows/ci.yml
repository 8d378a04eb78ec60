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

  hosts:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm start
      - run: npm test

  # Runs bfsim's cases on a real CPU, which skips those of the instructions and vector lengths that it lacks.
  hardware:
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run setup
      - run: lscpu
      # The runners have a Neoverse N2, of which neoverse-v2 is the nearest named CPU. Its vectors have 128 bits.
      - run: npx bfsim vectors --bfloat16 --cpu neoverse-v2 --vl 128 --count 100 --program -o cases.s
      - run: clang --target=aarch64-linux-gnu -nostdlib -static cases.s -o cases
      - run: ./cases
