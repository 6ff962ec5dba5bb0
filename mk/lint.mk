APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
BUF_VERSION := v1.75.0
GOLANGCI_VERSION := v2.15.0
GEN_GO_VERSION := v1.36.12
GEN_GRPC_VERSION := v1.6.2

APIDIFF := $(TOOLS)/apidiff-$(APIDIFF_VERSION)/apidiff
BUF := $(TOOLS)/buf-$(BUF_VERSION)/buf
GOLANGCI := $(TOOLS)/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
GEN_GO := $(TOOLS)/protoc-gen-go-$(GEN_GO_VERSION)/protoc-gen-go
GEN_GRPC := $(TOOLS)/protoc-gen-go-grpc-$(GEN_GRPC_VERSION)/protoc-gen-go-grpc
GENERATE := PATH="$(dir $(GEN_GO)):$(dir $(GEN_GRPC)):$$PATH" $(BUF) generate

$(APIDIFF):
	GOBIN=$(@D) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
$(BUF):
	GOBIN=$(@D) go install github.com/bufbuild/buf/cmd/buf@$(BUF_VERSION)
$(GOLANGCI):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
$(GEN_GO):
	GOBIN=$(@D) go install google.golang.org/protobuf/cmd/protoc-gen-go@$(GEN_GO_VERSION)
$(GEN_GRPC):
	GOBIN=$(@D) go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@$(GEN_GRPC_VERSION)

RELEASED_PROTO := test/compatibility/released.binpb
RELEASED_COMMIT := 3f0d9893a97fb533a2759d820f74e466681ab0fc
# `manyfront init` embeds this copy, and go:embed follows no link.
PROTO_COPY := examples/typescript/evaluator.proto

.PHONY: generate generate-go release-proto lint-api lint-go lint-proto

generate: generate-go

generate-go: $(BUF) $(GEN_GO) $(GEN_GRPC)
	$(GENERATE)
	cp proto/manyfront/v1/evaluator.proto $(PROTO_COPY)

# Run it at each release. A change that breaks the last release is refused.
release-proto: $(BUF)
	$(BUF) breaking --against $(RELEASED_PROTO)
	$(BUF) build --exclude-source-info --output $(RELEASED_PROTO)

lint: lint-go lint-api lint-proto

lint-go: $(GOLANGCI)
	$(GOLANGCI) run $(PACKAGES)

lint-api: $(APIDIFF)
	shellcheck test/compatibility/apidiff.sh
	sh test/compatibility/apidiff.sh $(APIDIFF) $(RELEASED_COMMIT)

# The last two steps fail if the copy or the committed Go code is not what the .proto files give.
lint-proto: $(BUF) $(GEN_GO) $(GEN_GRPC)
	$(BUF) lint
	$(BUF) breaking --against $(RELEASED_PROTO)
	$(BUF) format --diff --exit-code
	diff proto/manyfront/v1/evaluator.proto $(PROTO_COPY)
	fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && \
		$(GENERATE) --output "$$fresh" && diff -r -x '*.proto' "$$fresh/proto" proto
