.PHONY: bench-options

# Prints the figures on near-optimal options in docs/internals/measurements.md.
bench-options: build venv
	go run ./benchmarks/options
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && $(VENV)/bin/python -W ignore benchmarks/options/mga.py bin/manyfront "$$folder"
