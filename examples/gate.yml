# A GitHub Actions workflow that gates a 3ecc program. Copy it to .github/workflows/, and commit a
# wheel of aux3ecc, which `pip wheel --no-deps -w tools PATH_OF_ITS_CLONE` builds.
# It needs no variable and no secret, so it works for pull requests from forks too.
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
      - run: pip install tools/aux3ecc-*.whl
      - run: cc -O2 -o three_ecc three_ecc.c
      - run: aux3ecc gate --aux --report gate.json --junit gate.xml -- ./three_ecc
      # Commit the cases that this uploads, and every later run tries them first.
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: aux3ecc-failures
          path: |
            aux3ecc-cases/
            gate.json
            gate.xml
