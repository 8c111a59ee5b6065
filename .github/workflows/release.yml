# Packs the tarball on Linux, and tests its binaries on real machines. A v* tag also publishes it.
# npm must list this file as the package's trusted publisher, which it allows once a first version is published by hand.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  pack:
    runs-on: ubuntu-24.04
    container:
      # Debian 12, because a newer compiler would ask for a newer C++ library than the oldest supported system has.
      image: mambaorg/micromamba:debian12-slim
      options: --user root
    steps:
      - run: apt-get update && apt-get install --yes git && git config --global --add safe.directory '*'
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 20, package-manager-cache: false }
      - run: bash .ci/run
      - run: bash .ci/platforms
      # Trusted publishing refuses a manifest that does not name the repository.
      - run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm run build:release && npm pack
      - uses: actions/upload-artifact@v7
        with: { name: tarball, path: ordkit-*.tgz, if-no-files-found: error }

  test:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04-arm }
          - { runner: ubuntu-24.04, image: 'node:20-alpine' }
          - { runner: ubuntu-24.04-arm, image: 'node:20-alpine' }
          - { runner: macos-15 }
          - { runner: macos-15-intel }
          - { runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run: { shell: bash }
    env:
      # The library's tests. Those of the command need GNU's tools.
      TESTS: >-
        npm ci --ignore-scripts && npx mocha test/addon.test.js test/async.test.js test/backend.test.js
        test/lifetime.test.js test/selection.test.js test/typed-arrays.test.js test/values.test.js
        test/files/json.test.js test/files/tables.test.js
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 20, package-manager-cache: false }
      - uses: actions/download-artifact@v8
        with: { name: tarball }
      - run: tar --extract --file ordkit-*.tgz --strip-components=1 package/dist package/prebuilds
      - if: ${{ !matrix.image }}
        run: sh -c "$TESTS"
      - if: matrix.image
        run: docker run --rm --volume "$PWD:/ordkit" --workdir /ordkit ${{ matrix.image }} sh -c "$TESTS"

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      id-token: write
    steps:
      # Trusted publishing needs npm 11.5.1 or later, which comes with Node.js 24.
      - uses: actions/setup-node@v6
        with: { node-version: 24, package-manager-cache: false }
      - uses: actions/download-artifact@v8
        with: { name: tarball }
      - run: npm publish ./ordkit-*.tgz
