package main

import "runtime"

// heapFloor is what the collector is made to count as in use, and so the least garbage that it waits for.
const heapFloor = 32 << 20

// spareTheCollector holds a block that is never touched, until release is called. A short run keeps
// a few megabytes and allocates hundreds, and would else be collected dozens of times. A higher GOGC
// would do the same, but multiply the memory of a long run.
func spareTheCollector() (release func()) {
	block := make([]byte, heapFloor)
	return func() { runtime.KeepAlive(block) }
}
