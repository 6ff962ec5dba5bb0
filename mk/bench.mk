.PHONY: bench bench-scale

BENCH_VENV = $(TOOLS)/bench-$(firstword $(shell cksum benchmarks/speed/requirements.txt))

# ONLY is a pattern for the groups in benchmarks/speed/main.go. Run it on an idle machine.
bench: build
	test -f $(BENCH_VENV)/ready || { python3 -m venv $(BENCH_VENV) && \
		$(BENCH_VENV)/bin/pip install -q -r benchmarks/speed/requirements.txt && touch $(BENCH_VENV)/ready; }
	CGO_ENABLED=0 go run ./benchmarks/speed -python $(BENCH_VENV)/bin/python -only '$(ONLY)'

bench-scale:
	go test ./internal/simulation -run '^$$' -bench Scale -benchtime 1x
