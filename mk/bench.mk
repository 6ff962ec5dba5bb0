.PHONY: bench bench-scale

BENCH_VENV = $(call venv-path,bench,benchmarks/speed/requirements.txt)

# ONLY is a pattern for the groups in benchmarks/speed/main.go. Run it on an idle machine.
bench: build
	$(call install-venv,$(BENCH_VENV),-r benchmarks/speed/requirements.txt)
	CGO_ENABLED=0 go run ./benchmarks/speed -python $(BENCH_VENV)/bin/python -only '$(ONLY)'

bench-scale:
	go test ./internal/coordinator/simulation -run '^$$' -bench Scale -benchtime 1x
