name: Packages

on:
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-22.04, ubuntu-22.04-arm, macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 35
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: runner.os == 'Linux'
        run: sudo apt-get update -qq && sudo apt-get install -y -qq groff-base postgresql zsh
      - run: packaging/build
      - run: tests/packages/run
      - name: Run the launcher's tests under Apple's bash
        if: runner.os == 'macOS'
        env:
          WAKE_TEST_BASH: /bin/bash
        run: >-
          mvn --batch-mode --no-transfer-progress verify -Dquick -pl wake-cli -am
          -Dtest=none -Dsurefire.failIfNoSpecifiedTests=false
          -Dit.test=BridgeIT,HookIT,LaunchIT,McpIT,PipesIT -Dfailsafe.failIfNoSpecifiedTests=false
      - name: Keep what fits any platform only once
        if: matrix.runner != 'ubuntu-22.04'
        run: find dist -type f ! -name '*-linux-*' ! -name '*-darwin-*' ! -name '*-win32-*' -delete
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: dist/wake-*
          compression-level: 0
          if-no-files-found: error
