name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test-and-package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Debian, because the tests drive its Chromium, Firefox, Sway and Wine. Sway needs a user namespace.
          - target: linux-x64
            runner: ubuntu-latest
            image: node:20-bookworm
          - target: windows-x64
            runner: windows-latest
            tests: core/naming core/query core/settings core/window core/layout/ desktop/formats desktop/windows
          - target: macos-arm64
            runner: macos-latest
            tests: core/naming core/query core/settings core/window core/layout/ desktop/formats desktop/macos
    runs-on: ${{ matrix.runner }}
    # With no image, the job runs on the runner itself.
    container:
      image: ${{ matrix.image }}
      options: --init --privileged
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - if: matrix.tests
        uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Fetch the Neutralino runtime
        run: |
          curl --fail --location --output "$RUNNER_TEMP/neutralino.zip" https://github.com/neutralinojs/neutralinojs/releases/download/v6.9.0/neutralinojs-v6.9.0.zip
          node -e 'process.exit(+(crypto.hash("sha256", fs.readFileSync(0)) !== process.argv[1]))' ff33dd68979cffc36e4e7e73d1bab4cbcdf2c036aad72ca32876fde51a32df14 < "$RUNNER_TEMP/neutralino.zip" || {
            echo "::error::The runtime does not have the pinned checksum, which was never compared with the release. If Neutralino's release page shows another, correct it here and in window.runtimeUrl."
            exit 1
          }
          unzip -q "$RUNNER_TEMP/neutralino.zip" -d "$RUNNER_TEMP/neutralino"
          chmod +x "$RUNNER_TEMP"/neutralino/neutralino-*
      - name: Lint, check types and test
        if: ${{ !matrix.tests }}
        run: |
          apt-get update -qq && apt-get install -qq --no-install-recommends libwebkit2gtk-4.1-0 libayatana-appindicator3-1
          NEUTRALINO_BIN="$RUNNER_TEMP/neutralino/neutralino-linux_x64" .ci/run
      - name: Test
        if: matrix.tests
        run: |
          npm ci
          node tests/run.ts ${{ matrix.tests }}
      - name: Package
        run: npm run package -- ${{ matrix.target }} --runtimes "$RUNNER_TEMP/neutralino"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: release/*
          compression-level: 0
          if-no-files-found: error
