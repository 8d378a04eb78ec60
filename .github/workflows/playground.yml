name: Playground

on:
  push:
    branches: [main]
  workflow_dispatch:

concurrency: playground

permissions:
  contents: read

jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: pnpm install --frozen-lockfile
      - run: pnpm --filter @bfsim/playground build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: packages/playground/dist
      - id: deployment
        uses: actions/deploy-pages@v4
