//go:build !unix

package main

import "time"

var started = time.Now()

// cpuSeconds returns the time since the start, which is processor time on an idle machine.
func cpuSeconds() float64 { return time.Since(started).Seconds() }
