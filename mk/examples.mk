RECIPES := energyplus calculix epanet
RECIPE_REQUIREMENTS := examples/requirements.txt
RECIPE_VENV = $(call venv-path,recipes,$(RECIPE_REQUIREMENTS))
RECIPE_SEEDS ?= 4
# NSGA-II's default population of 100 would spend these budgets on its first, random generations.
RECIPE_POPULATION = 10
example-epanet: RECIPE_POPULATION = 20
# The studies call python3, which must be the one with the engines.
WITH_ENGINES = PATH="$(RECIPE_VENV)/bin:$$PATH" PYTHONPATH="$(CURDIR)/sdk/python/src" PYTHONDONTWRITEBYTECODE= bin/manyfront

.PHONY: examples $(RECIPES:%=example-%) recipe-venv print-recipe-venv install-ccx

# Measures what docs/guide/recipes.md reports.
examples: $(RECIPES:%=example-%)

# The comparison is of fronts, so it spends nothing on near-optimal options.
$(RECIPES:%=example-%): example-%: build recipe-venv
	rm -rf runs/recipes/$*
	$(WITH_ENGINES) run examples/$*/study.yaml --out runs/recipes/$* --seed 1 --window 2
	$(WITH_ENGINES) bench examples/$*/study.yaml --algorithm auto,nsga2:population=$(RECIPE_POPULATION) \
		--seeds $(RECIPE_SEEDS) --window 2 --set alternatives=

example-calculix: install-ccx

recipe-venv:
	@$(call install-venv,$(RECIPE_VENV),--no-compile --no-deps -r $(RECIPE_REQUIREMENTS))

print-recipe-venv: recipe-venv
	@echo $(RECIPE_VENV)

install-ccx:
	@command -v ccx >/dev/null || { [ "$$(id -u)" = 0 ] && apt-get update -q && apt-get install -q -y --no-install-recommends calculix-ccx; } || \
		{ echo 'CalculiX is missing. On Debian or Ubuntu: sudo apt-get install calculix-ccx' >&2; exit 1; }
