.PHONY: bench-auto

# Prints the tables on auto in docs/internals/measurements.md. AUTO='-seeds 3 found' makes a part of them.
bench-auto:
	GOMAXPROCS=1 go run ./benchmarks/auto $(AUTO)
