.PHONY: papers test-papers

# Regenerates docs/internals/papers.md and its plots from examples/papers.
papers:
	go run ./benchmarks/papers

test-system: test-papers

# Too slow for `make test`, which runs under the race detector.
test-papers:
	go test -count=1 ./algorithms/cpea -run '^TestZDT3$$' -full
