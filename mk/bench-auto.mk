.PHONY: bench-auto bench-auto-ablation

AUTO_LIVE ?= -rough-peers optuna-tpe -long-peers pymoo-nsga2,pymoo-nsga3,pymoo-sms-emoa
AUTO_RUN = unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE && OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 GOMAXPROCS=1 \
	go run ./benchmarks/auto -python $(AUTO_PEERS_VENV)/bin/python

# Prints the tables on auto in docs/internals/measurements.md, with COCO and the peers live, which takes hours.
# AUTO='-seeds 3 found' makes a part of them, and AUTO_LIVE= leaves the peers out.
bench-auto: $(if $(AUTO),,bench-auto-ablation bench-auto-peers)
	$(call install-venv,$(AUTO_PEERS_VENV),-r benchmarks/auto/peers/requirements.txt)
	$(AUTO_RUN) $(AUTO_LIVE) $(AUTO)
	$(if $(AUTO),,$(AUTO_RUN) -rough-peers qlognehvi -peer-seeds 4 -only 'noise.*funnel' rough)

# Prints what each mechanism earns. ABLATION='-seeds 3' is quicker.
bench-auto-ablation:
	GOMAXPROCS=1 go test ./algorithms/auto -run '^$$' -bench Ablation -benchtime 1x -timeout 0 $(ABLATION)
