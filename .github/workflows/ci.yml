name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    container:
      # Debian 12 with git and npm, as root.
      image: node:22-bookworm
      # The deployment checks start containers of their own. Others kill a parent, whose children an init must reap.
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
        with:
          # The release checks build commit 328c48c.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Let root use the runner's checkout
        run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
