# For a tag such as v0.2.0: builds everything, and attaches it to a draft release. Each step is a script that runs anywhere.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  programs-and-wheels:
    strategy:
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup update stable --no-self-update
      - run: python scripts/release.py tag "$GITHUB_REF_NAME"
      - run: python -m pip install maturin wheel
      - run: python scripts/release.py program
      - run: python scripts/release.py wheel
      - run: python scripts/try_wheel.py target/dist/*.whl
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.system }}
          path: target/dist

  crate-and-page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup update stable --no-self-update
      - run: python3 scripts/release.py crate
      - run: python3 scripts/release.py page
      - uses: actions/upload-artifact@v6
        with:
          name: crate-and-page
          path: target/dist

  draft:
    needs: [programs-and-wheels, crate-and-page]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --repo "$GITHUB_REPOSITORY" dist/*
        env:
          GH_TOKEN: ${{ github.token }}
