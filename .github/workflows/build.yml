# Tests on three systems. A tag such as v1.0 also makes a release, and publishes the page.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  program:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, built: nomstep, name: nomstep-linux-x86_64 }
          - { os: macos-latest, built: nomstep, name: nomstep-macos-arm64 }
          - { os: windows-latest, built: nomstep.exe, name: nomstep-windows-x86_64.exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      # The tests compare files byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked
      - run: cargo build --locked --release && cp target/release/${{ matrix.built }} ${{ matrix.name }}
      - uses: actions/upload-artifact@v4
        with:
          name: nomstep-${{ matrix.os }}
          path: ${{ matrix.name }}

  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install 1.95 --profile minimal --component rust-src && rustup default 1.95
      - run: web/build
      - uses: actions/upload-artifact@v4
        with:
          name: nomstep-page
          path: web/dist/nomstep.html
      - run: mkdir site && cp web/dist/nomstep.html site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  release:
    if: github.ref_type == 'tag'
    needs: [program, page]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: nomstep-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes nomstep*
        env:
          GH_TOKEN: ${{ github.token }}

  publish:
    if: github.ref_type == 'tag'
    needs: [program, page]
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
