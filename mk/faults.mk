.PHONY: test-faults

# The long forms of two tests that `make test` runs in brief.
test-faults:
	go test -count=1 -v ./internal/coordinator/simulation -timeout 1h -schedules 100000
	go test -count=1 -v ./test/e2e -run TestCoordinatorKilledAtRandomMoments -kills 200
