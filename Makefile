VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
LDFLAGS := -s -w -X github.com/manyfront/manyfront/internal/version.release=$(VERSION)

.PHONY: build demo test test-go test-system lint clean

build:
	CGO_ENABLED=0 go build -ldflags '$(LDFLAGS)' -o bin/manyfront ./cmd/manyfront

demo: build
	@sh examples/district-heating/demo.sh bin/manyfront

test: test-go

# The race detector needs a C compiler.
RACE := $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

test-go:
	go test $(RACE) -count=1 ./...

test-system:
	go test -tags system -count=1 -parallel 6 -timeout 20m ./test/system/...

clean:
	rm -rf bin dist

include mk/*.mk
