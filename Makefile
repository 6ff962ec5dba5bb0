VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
LDFLAGS := -s -w -X github.com/manyfront/manyfront/internal/version.release=$(VERSION)

# The tools take minutes to build, so each pinned version is kept outside the checkout.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/manyfront-tools

# A virtualenv is named after its requirements, so that checkouts can share it: $(call venv-path,NAME,REQUIREMENTS)
venv-path = $(TOOLS)/$1-$(firstword $(shell cksum $2))
# $(call install-venv,PATH,PIP ARGUMENTS)
install-venv = test -e $1/complete || { python3 -m venv --clear $1 && $1/bin/pip install --quiet $2 && touch $1/complete; }

.PHONY: build demo test test-go test-system lint clean

build:
	CGO_ENABLED=0 go build -ldflags '$(LDFLAGS)' -o bin/manyfront ./cmd/manyfront

demo: build
	@sh examples/district-heating/demo.sh bin/manyfront

test: test-go

# The race detector needs a C compiler.
RACE := $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

# testkit.Shared lists in TESTKIT_SKIPPED the tests that it skips.
test-go:
	@export TESTKIT_SKIPPED=$$(mktemp) && trap 'rm -f "$$TESTKIT_SKIPPED"' EXIT; \
		(set -x; go test $(RACE) -count=1 $(or $(PACKAGES),./...)); status=$$?; \
		if [ -s "$$TESTKIT_SKIPPED" ]; then echo 'Skipped for lack of outside data:'; sort -u "$$TESTKIT_SKIPPED" | sed 's/^/  /'; \
		else echo 'No test was skipped for lack of outside data.'; fi; \
		exit $$status

test-system:
	go test -tags system -count=1 -parallel 6 -timeout 20m ./test/system/...

clean:
	rm -rf bin dist

include mk/*.mk
