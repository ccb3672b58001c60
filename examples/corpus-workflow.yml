# A GitHub Actions workflow that runs the corpus in the folder `cases` in four shards.
# Copy it to .github/workflows/ and set the repository variables SEMIDET_GIT and SEMIDET_REV.
name: corpus
on: [push, pull_request]
jobs:
  corpus:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        id: cache
        with:
          path: ~/.cargo/bin/semidet
          key: semidet-${{ runner.os }}-${{ vars.SEMIDET_REV }}
      - if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install --locked --git "${{ vars.SEMIDET_GIT }}" --rev "${{ vars.SEMIDET_REV }}" semidet
      - run: semidet corpus cases --shard ${{ matrix.shard }}/${{ strategy.job-total }} --junit report.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: corpus-${{ matrix.shard }}
          path: report.xml
