.PHONY: test-cluster

test-system: test-cluster

# Adds the tests that wait out keepalive timers, and one with a hundred nodes.
test-cluster:
	go test -tags system -count=1 -parallel 8 ./internal/coordinator/fleet
