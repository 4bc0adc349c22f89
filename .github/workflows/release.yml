name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  sources:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Check that the manifest names this version and this repository
        run: |
          for line in "version = \"${GITHUB_REF_NAME#v}\"" "repository = \"$GITHUB_SERVER_URL/$GITHUB_REPOSITORY\""; do
            grep -qxF "$line" Cargo.toml || { echo "::error::Cargo.toml must have the line $line"; exit 1; }
          done
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo xtask licences --check
      - run: cargo publish --locked --workspace --dry-run
      - run: python -m pip install --constraint .ci/requirements.txt maturin
      - run: .ci/sdist dist
      - run: .ci/try-installed python python dist/*.tar.gz --config-settings build-args=--locked
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist

  packages:
    needs: sources
    strategy:
      fail-fast: false
      matrix:
        # The oldest Python and NumPy that each system has.
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu, python: "3.10", numpy: "1.23.0" }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, python: "3.10", numpy: "1.23.0" }
          - { os: macos-15-intel, target: x86_64-apple-darwin, python: "3.10", numpy: "1.23.0" }
          - { os: macos-15, target: aarch64-apple-darwin, python: "3.10", numpy: "1.23.0" }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, python: "3.10", numpy: "1.23.0" }
          - { os: windows-11-arm, target: aarch64-pc-windows-msvc, python: "3.11", numpy: "2.3.0" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: rustup target add "$TARGET"
      - run: python -m pip install --constraint .ci/requirements.txt maturin ziglang
      - run: .ci/package "$TARGET" dist
      - run: .ci/try-installed program "target/$TARGET/release/fts"
      - run: .ci/try-installed python python dist/*.whl numpy==${{ matrix.numpy }}
      - uses: actions/setup-python@v5
        with:
          python-version: "3.x"
      - run: .ci/try-installed python python dist/*.whl
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  draft:
    needs: packages
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: cd dist && sha256sum -- * > ../SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" dist/* SHA256SUMS --draft --verify-tag --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
