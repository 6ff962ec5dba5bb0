.PHONY: papers

# Regenerates docs/papers.md and its plots from examples/papers.
papers:
	go run ./benchmarks/papers
