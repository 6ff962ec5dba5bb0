.PHONY: bench-auto

# Prints the tables of docs/auto.md. AUTO='-seeds 3 found' makes a part of them.
bench-auto:
	GOMAXPROCS=1 go run ./benchmarks/auto $(AUTO)
