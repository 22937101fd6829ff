name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, command: .ci/run }
          - { os: macos-latest, command: ./test }
          - { os: windows-latest, command: .ci/windows }
    runs-on: ${{ matrix.os }}
    steps:
      # The licences in each package's folder are symbolic links, and the fixtures must keep their line ends.
      - run: git config --global core.symlinks true && git config --global core.autocrlf false
        shell: bash
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: ${{ matrix.command }}
        shell: bash

  linux-packages:
    if: startsWith(github.ref, 'refs/tags/')
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: ./dist
      - uses: actions/upload-artifact@v6
        with:
          name: packages-linux
          path: target/dist/

  other-wheels:
    if: startsWith(github.ref, 'refs/tags/')
    needs: test
    strategy:
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.symlinks true && git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: |
          pip install "maturin>=1.9,<2"
          packaging/notices python/Cargo.toml python
          maturin build --release --locked --manifest-path python/Cargo.toml --out target/dist
          pip install "$(echo target/dist/*.whl)[test]"
          pytest python/tests
      - uses: actions/upload-artifact@v6
        with:
          name: wheel-${{ matrix.os }}
          path: target/dist/
