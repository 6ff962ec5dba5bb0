//go:build linux

package main

import "testing"

func TestBusyShareLeavesOutRampUpAndTail(t *testing.T) {
	// From 10 to 30, slot 1 works for 5 + 10 and slot 2 for 15.
	spells := []spell{{1, 0, 15}, {2, 10, 15}, {1, 20, 100}, {2, 30, 7}}
	if got := busyShare(spells, 2); got != 0.75 {
		t.Errorf("got %g, want 0.75", got)
	}
}
