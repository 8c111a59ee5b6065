# Builds and tests a binary for each platform, and packs them all in one tarball. A v* tag also publishes it.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

env:
  # The library's tests. Those of the command need GNU sort and a POSIX shell, and run on Linux with glibc.
  PORTABLE_TESTS: >-
    test/addon.test.js test/async.test.js test/backend.test.js test/lifetime.test.js test/selection.test.js
    test/typed-arrays.test.js test/values.test.js test/files/json.test.js test/files/tables.test.js

jobs:
  glibc:
    # Debian 12, because a newer compiler would ask for a newer C++ library than the oldest supported system has.
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        with: { name: prebuilds-glibc, path: prebuilds }

  glibc-arm64:
    # The cross-compiled binary, on real hardware.
    needs: glibc
    runs-on: ubuntu-24.04-arm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { name: prebuilds-glibc, path: prebuilds }
      - run: npm ci --ignore-scripts && npm run build:js && npm test

  musl:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - run: >-
          docker run --rm --volume "$PWD:/ordkit" --workdir /ordkit node:20-alpine
          sh -c "apk add g++ make python3 && npm ci && npx mocha $PORTABLE_TESTS"
      - uses: actions/upload-artifact@v4
        with: { name: 'prebuilds-musl-${{ matrix.runner }}', path: prebuilds }

  macos-and-windows:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - run: npx mocha ${{ env.PORTABLE_TESTS }}
      - uses: actions/upload-artifact@v4
        with: { name: 'prebuilds-${{ matrix.runner }}', path: prebuilds }

  pack:
    needs: [glibc-arm64, musl, macos-and-windows]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { pattern: prebuilds-*, path: prebuilds, merge-multiple: true }
      - run: npm ci --ignore-scripts && npm run build:js
      # Without its hooks, so that packing cannot replace the binaries that were tested.
      - run: npm pkg delete scripts.prepare scripts.prepack && npm pack
      - run: ORDKIT_TEST_TARBALL="$(realpath ordkit-*.tgz)" npm run test:package
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: ordkit-*.tgz }
      - if: startsWith(github.ref, 'refs/tags/v')
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          npm publish ./ordkit-*.tgz
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
