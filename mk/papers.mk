.PHONY: papers

# Regenerates docs/internals/papers.md and its plots from examples/papers.
papers:
	go run ./benchmarks/papers
