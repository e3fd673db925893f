# A GitHub Actions workflow that tests your program with `aux3ecc gate`. To use it:
#
# 1. Copy this file to .github/workflows/ in your repository.
# 2. Build a wheel of aux3ecc there, and commit it:
#      pip wheel --no-deps -w tools PATH_OF_THE_AUX3ECC_CLONE
# 3. Call your program three_ecc.c or three_ecc.cpp, or else change the steps "Build" and "Gate".
#
# It needs no variable and no secret, so it also works for pull requests from forks.
name: 3ecc gate
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install aux3ecc
        run: pip install tools/aux3ecc-*.whl
      - name: Build
        run: make three_ecc CFLAGS=-O2 CXXFLAGS="-O2 -std=c++20"
      # As on Library Checker, every graph has an edge and the stack is large. Leave out those two
      # options if your program must do without. Add --aux if it must print the subgraph edges too.
      - name: Gate
        run: aux3ecc gate --assume nonempty --stack unlimited --report gate.json --junit gate.xml -- ./three_ecc
      # aux3ecc-cases/ holds the failing graphs. Commit them, and every later run tries them first.
      - name: Upload the failures
        if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: aux3ecc-failures
          path: |
            aux3ecc-cases/
            gate.json
            gate.xml
