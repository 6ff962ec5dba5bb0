.PHONY: bench-insight

# Prints the tables on the models of a run's evaluations in docs/internals/measurements.md.
bench-insight:
	go run ./benchmarks/insight importance coverage doubts
