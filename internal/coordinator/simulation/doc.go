// Package simulation drives the real search and scheduler through seeded
// schedules of faults, on a simulated clock, disk and network. It holds only tests.
package simulation
