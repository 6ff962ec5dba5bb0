.PHONY: generate-docs

generate: generate-docs

# Rewrites docs/reference/commands.md from the commands' help texts.
generate-docs: generate-go
	go test ./cmd/manyfront -count=1 -run TestCommandReferenceIsCurrent -update
