AUTO_PEERS := benchmarks/auto/peers
AUTO_PEERS_VENV = $(call venv-path,auto-peers,$(AUTO_PEERS)/requirements.txt)
AUTO_PEERS_PYTHON = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 $(AUTO_PEERS_VENV)/bin/python
GP_SEEDS ?= 1

.PHONY: bench-auto-peers

# Runs only what results.csv lacks. A forced OpenBLAS kernel would slow the peers unfairly.
bench-auto-peers:
	$(call install-venv,$(AUTO_PEERS_VENV),-r $(AUTO_PEERS)/requirements.txt)
	unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE && \
		$(AUTO_PEERS_PYTHON) $(AUTO_PEERS)/run.py pymoo-nsga2 optuna-tpe && \
		$(AUTO_PEERS_PYTHON) $(AUTO_PEERS)/run.py optuna-gp --seeds $(GP_SEEDS)
