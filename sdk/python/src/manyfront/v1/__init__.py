"""The messages of evaluator.proto. `make generate` writes them."""
