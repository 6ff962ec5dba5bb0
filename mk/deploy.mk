.PHONY: test-deploy lint-deploy

test-system: test-deploy

# The checks of the manifests and the Compose file are a module of their own.
test-deploy:
	go -C deploy/check test -count=1 ./...

lint: lint-deploy

# The tools' variables are defined in a later file, so they cannot be prerequisites here.
lint-deploy:
	$(MAKE) --no-print-directory $(GOLANGCI)
	cd deploy/check && $(GOLANGCI) run
	shellcheck deploy/slurm/manyfront-slurm
